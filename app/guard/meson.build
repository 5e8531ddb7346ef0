guard = executable('sb-motor-guard', 'main.c',
  include_directories: top_inc,
  install: true,
  install_dir: get_option('libexecdir'),
)
