test('robot',
  executable('test-robot', 'test-robot.c', 'actions.c', 'checks.c', 'world.c', dependencies: rig_dep),
  suite: 'soak',
  priority: 15,
  env: test_env,
  protocol: 'tap',
  args: ['--tap'],
  timeout: 600,
)
