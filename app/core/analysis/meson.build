analysis_lib = static_library('analysis',
  'cubic.c',
  'noise.c',
  'step-doubts.c',
  'step-response.c',
  include_directories: top_inc,
  dependencies: [glib_dep, math_dep],
)
analysis_dep = declare_dependency(
  link_with: analysis_lib,
  include_directories: top_inc,
  dependencies: [glib_dep, math_dep],
)
