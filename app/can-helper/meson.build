can_helper = executable('sb-can-helper', 'main.c',
  dependencies: link_dep,
  install: true,
  install_dir: get_option('libexecdir'),
)
