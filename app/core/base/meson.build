core_sources += files(
  'debug-log.c',
  'installation.c',
  'output.c',
  'storage.c',
  'text-file.c',
  'text.c',
  'time-base.c',
  'work-queue.c',
  'write-cache.c',
)
