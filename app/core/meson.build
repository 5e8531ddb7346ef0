subdir('analysis')

core_sources = files('installation.c', 'storage.c', 'text.c')
subdir('bus')
subdir('formats')
subdir('motion')
subdir('motor')
subdir('parameters')
subdir('procedures')
subdir('safety')
subdir('session')
subdir('traffic')

core_deps = [proto_dep, link_dep, sim_dep, analysis_dep, gio_dep, sqlite_dep, dependency('threads')]
core_lib = static_library('core', core_sources, dependencies: core_deps)
core_dep = declare_dependency(link_with: core_lib, dependencies: core_deps)
