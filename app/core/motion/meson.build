core_sources += files(
  'move.c',
)
