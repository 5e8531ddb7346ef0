core_sources += files(
  'debug-log.c',
  'installation.c',
  'output.c',
  'storage.c',
  'text-file.c',
  'text.c',
  'work-queue.c',
  'write-cache.c',
)
