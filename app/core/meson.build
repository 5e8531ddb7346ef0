core_sources = []
subdir('base')
subdir('model')
subdir('analysis')
subdir('inventory')
subdir('bus')
subdir('safety')
subdir('parameters')
subdir('session')
subdir('formats')
subdir('procedures')
subdir('operations')
subdir('service')

core_deps = [proto_dep, link_dep, sim_dep, math_dep, gio_dep, json_dep, sqlite_dep, dependency('threads')]
# Optimised in every build, or a sanitizer's would take minutes over each autotune.
analysis_lib = static_library('analysis', analysis_sources,
  dependencies: core_deps,
  override_options: ['optimization=2'],
)
core_lib = static_library('core', core_sources, link_whole: analysis_lib, dependencies: core_deps)
core_dep = declare_dependency(link_with: core_lib, dependencies: core_deps)
