# What links, the simulator and the protocols have in common. The simulator links only this
# and the links, so it cannot call the host's codecs.
base_lib = static_library('base', 'clock.c', 'error.c', 'frame.c', 'ids.c', 'reasons.c',
  include_directories: top_inc,
  dependencies: glib_dep,
)
base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: top_inc,
  dependencies: [glib_dep, math_dep],
)

# Each is a folder here and one in sim/firmware. A scan asks their first questions in this order.
makers = ['lk', 'haitai', 'myactuator']
makers_flag = '-DSB_MAKERS=MAKER(@0@)'.format(')MAKER('.join(makers))

subdir('link')
subdir('sim')

proto_sources = files(
  'codec.c',
  'dissect.c',
  'fault.c',
  'framer.c',
  'identity.c',
  'makers.c',
  'message.c',
  'number.c',
  'parameter-info.c',
  'parameter-label.c',
  'parameter.c',
  'probe.c',
  'protocol.c',
  'sniffer.c',
)
foreach maker : makers
  subdir(maker)
endforeach

proto_lib = static_library('proto', proto_sources, c_args: makers_flag, dependencies: base_dep)
proto_dep = declare_dependency(link_with: proto_lib, dependencies: base_dep)
