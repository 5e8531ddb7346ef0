link_lib = static_library('link', 'address.c', 'link.c',
  dependencies: [base_dep, serialport_dep, socketcan_dep],
)
link_dep = declare_dependency(link_with: link_lib, dependencies: base_dep)
