# What links, the simulator and the protocols have in common. The simulator links only this
# and the links, so it cannot call the host's codecs.
base_lib = static_library('base', 'clock.c', 'error.c', 'frame.c', 'reasons.c',
  include_directories: top_inc,
  dependencies: glib_dep,
)
base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: top_inc,
  dependencies: [glib_dep, math_dep],
)

subdir('link')
subdir('sim')

proto_lib = static_library('proto',
  'codec.c',
  'dissect.c',
  'fault.c',
  'framer.c',
  'haitai/haitai.c',
  'haitai/parameters.c',
  'identity.c',
  'lk/can-identifier.c',
  'lk/can.c',
  'lk/common.c',
  'lk/lk-can.c',
  'lk/lk-rs485.c',
  'lk/parameters.c',
  'lk/rmd-can.c',
  'lk/rs485-identifier.c',
  'message.c',
  'number.c',
  'parameter-info.c',
  'parameter.c',
  'probe.c',
  'protocol.c',
  'sniffer.c',
  dependencies: base_dep,
)
proto_dep = declare_dependency(link_with: proto_lib, dependencies: base_dep)
