core_sources += files(
  'decoder.c',
  'trace.c',
)
