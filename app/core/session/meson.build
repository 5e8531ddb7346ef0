core_sources += files(
  'recorder.c',
  'schema.c',
  'summary.c',
  'writer.c',
)
