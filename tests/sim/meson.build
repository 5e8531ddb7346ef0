sim_rig_dep = declare_dependency(
  link_with: static_library('sim-rig', 'rig.c', dependencies: [sim_dep, frames_dep]),
  dependencies: [sim_dep, frames_dep],
)

foreach name : ['adapter', 'can', 'haitai', 'joint', 'lk-rs485', 'physics', 'readings', 'server', 'wire']
  test('sim-' + name, executable('test-sim-' + name, 'test-' + name + '.c', dependencies: sim_rig_dep),
    suite: 'sim',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
  )
endforeach
