core_sources += files(
  'file-executor.c',
  'operation.c',
)
