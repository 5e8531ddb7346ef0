core_sources += files(
  'estimator.c',
  'position-file.c',
  'position.c',
  'restart.c',
  'suspend.c',
  'travel.c',
  'watch.c',
)
