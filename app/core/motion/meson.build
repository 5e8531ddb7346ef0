core_sources += files(
  'move.c',
  'watch.c',
)
