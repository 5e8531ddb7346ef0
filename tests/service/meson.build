service_rig_dep = declare_dependency(
  link_with: static_library('service-rig', 'rig.c', dependencies: rig_dep),
  dependencies: rig_dep,
)

foreach name : [
  'manual-control',
  'parameter-editor',
  'parameters',
  'scheduler',
  'wizards',
]
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: service_rig_dep),
    suite: 'service',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 60,
  )
endforeach
