cli_test_env = environment({
  'DBUS_SYSTEM_BUS_ADDRESS': 'disabled:',
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
  'SERVOBENCH_CLI': cli.full_path(),
  'SERVOBENCH_TEST_EVENTS': test_events.full_path(),
})

foreach name : ['motion', 'reading', 'writing', 'commissioning', 'sessions', 'languages', 'simulate']
  test(name, python,
    args: files('test_@0@.py'.format(name)),
    depends: [cli, guard, test_events],
    env: cli_test_env,
    protocol: 'tap',
    suite: 'cli',
    timeout: 300,
  )
endforeach
