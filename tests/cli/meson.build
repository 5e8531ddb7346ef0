cli_test_env = environment({
  'DBUS_SYSTEM_BUS_ADDRESS': 'disabled:',
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
  'SERVOBENCH_CLI': cli.full_path(),
  'SERVOBENCH_TEST_EVENTS': test_events.full_path(),
})
# Taking whole stacks would hold up the bus's thread.
cli_test_env.append('ASAN_OPTIONS', 'fast_unwind_on_malloc=1', separator: ':')

# With about how many seconds each takes, so that the longest start first.
foreach name, seconds : {
  'autotune': 110, 'motion': 50, 'commissioning': 45, 'writing': 30, 'reading': 20, 'sessions': 15,
  'languages': 15, 'simulate': 15, 'logging': 0,
}
  test(name, python,
    args: files('test_@0@.py'.format(name)),
    depends: [cli, guard, test_events],
    env: cli_test_env,
    priority: seconds,
    protocol: 'tap',
    suite: 'cli',
    timeout: 300,
  )
endforeach
