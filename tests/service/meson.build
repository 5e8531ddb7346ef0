foreach name : [
  'scheduler',
]
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: rig_dep),
    suite: 'service',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 60,
  )
endforeach
