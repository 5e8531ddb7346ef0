analysis_lib = static_library('analysis',
  'cubic.c',
  'encoder.c',
  'frequency-response.c',
  'gain-search.c',
  'noise.c',
  'step-cost.c',
  'step-doubts.c',
  'step-response.c',
  'tone.c',
  include_directories: top_inc,
  dependencies: [glib_dep, math_dep],
)
analysis_dep = declare_dependency(
  link_with: analysis_lib,
  include_directories: top_inc,
  dependencies: [glib_dep, math_dep],
)
