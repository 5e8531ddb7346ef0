service_rig_dep = declare_dependency(
  link_with: static_library('service-rig', 'rig.c', dependencies: rig_dep),
  dependencies: rig_dep,
)

foreach name : [
  'connection',
  'event-rows',
  'manual-control',
  'parameter-editor',
  'parameters',
  'replay',
  'runner',
  'scheduler',
  'steps',
  'wizards',
  'workbench',
]
  test(name, executable('test-' + name, 'test-' + name + '.c',
      c_args: '-DSB_FIXTURES="@0@"'.format(meson.project_source_root() / 'tests/fixtures'),
      dependencies: service_rig_dep,
    ),
    suite: 'service',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    # It tunes several times over, which takes minutes under a sanitizer.
    priority: name == 'manual-control' ? 40 : 0,
    timeout: 300,
  )
endforeach
