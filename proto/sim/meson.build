sim_lib = static_library('sim', 'bytes.c', dependencies: [base_dep, link_dep])
sim_dep = declare_dependency(link_with: sim_lib, dependencies: [base_dep, link_dep])
