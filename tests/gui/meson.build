gui_test_env = environment({
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
  'SERVOBENCH': gui_exe.full_path(),
  'SERVOBENCH_CLI': cli.full_path(),
})
# GTK allocates too often for AddressSanitizer to take a whole stack each time.
gui_test_env.append('ASAN_OPTIONS', 'fast_unwind_on_malloc=1', separator: ':')

# With about how many seconds each takes, so that the longest start first.
foreach name, seconds : {
  'loops': 130, 'commission': 60, 'drive': 60, 'tune': 60, 'window': 40, 'stop': 35, 'layout': 30,
  'sessions': 20, 'plots': 20, 'analysis': 15, 'help': 5,
}
  # Debian's PyGObject belongs to the system's Python, whichever comes first on the path.
  test(name, with_display,
    args: ['/usr/bin/python3', files('test_@0@.py'.format(name))],
    depends: [gui_exe, cli, guard, manual, schemas],
    env: gui_test_env,
    priority: seconds,
    protocol: 'tap',
    suite: 'gui',
    timeout: 300,
  )
endforeach

test('can-setup',
  executable('test-can-setup', 'test-can-setup.c', '../../app/gui/connect/can-setup.c',
    dependencies: [link_dep, gio_dep],
  ),
  suite: 'gui',
  env: test_env,
  protocol: 'tap',
  args: ['--tap'],
)

benchmark('stop', with_display,
  args: ['/usr/bin/python3', files('bench_stop.py')],
  depends: [gui_exe, cli, guard, schemas],
  env: gui_test_env,
  timeout: 600,
  verbose: true,
)
