gui_test_env = environment({
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
  'SERVOBENCH': gui_exe.full_path(),
  'SERVOBENCH_CLI': cli.full_path(),
})

foreach name : ['window', 'stop', 'tune', 'drive']
  # Debian's pyatspi belongs to the system's Python, whichever comes first on the path.
  test(name, with_display,
    args: ['/usr/bin/python3', files('test_@0@.py'.format(name))],
    depends: [gui_exe, cli, guard],
    env: gui_test_env,
    protocol: 'tap',
    suite: 'gui',
    timeout: 300,
  )
endforeach

benchmark('stop', with_display,
  args: ['/usr/bin/python3', files('bench_stop.py')],
  depends: [gui_exe, cli, guard],
  env: gui_test_env,
  timeout: 600,
  verbose: true,
)
