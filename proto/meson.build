# What links, the simulator and the protocols have in common. The simulator links only this
# and the links, so it cannot call the host's codecs.
base_lib = static_library('base', 'clock.c', 'error.c', 'frame.c',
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
