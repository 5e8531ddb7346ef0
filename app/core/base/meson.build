core_sources += files(
  'installation.c',
  'output.c',
  'storage.c',
  'text-file.c',
  'text.c',
  'work-queue.c',
  'write-cache.c',
)
