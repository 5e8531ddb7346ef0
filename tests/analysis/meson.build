foreach name : ['gain-search', 'roughness', 'spectrum', 'step-accuracy', 'step-doubts']
  test(name, executable('test-' + name, 'test-' + name + '.c', 'model.c', dependencies: core_dep),
    suite: 'analysis',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 180,
  )
endforeach
