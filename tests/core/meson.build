rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [core_dep, frames_dep]),
  dependencies: [core_dep, frames_dep],
)

foreach name : ['backup', 'drive', 'envelope', 'polling', 'ram', 'rom', 'scan', 'session', 'step', 'stop', 'text']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: rig_dep),
    suite: 'core',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 60,
  )
endforeach
