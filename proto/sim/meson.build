sim_sources = files(
  'adapter.c',
  'bench.c',
  'builtin.c',
  'bytes.c',
  'drive.c',
  'kinds.c',
  'losses.c',
  'makers.c',
  'motor.c',
  'physics.c',
  'pty-link.c',
  'sensors.c',
  'server.c',
  'sim-link.c',
  'values.c',
  'wire-time.c',
  'wire.c',
)
foreach maker : makers
  subdir('firmware' / maker)
endforeach

# Optimised in every build, since most tests spend most of their time in it.
sim_lib = static_library('sim', sim_sources,
  c_args: makers_flag,
  override_options: ['optimization=2'],
  dependencies: [base_dep, link_dep, dependency('threads')],
)
sim_dep = declare_dependency(link_with: sim_lib, dependencies: [base_dep, link_dep])
