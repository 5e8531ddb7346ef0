core_sources += files(
  'backup-file.c',
  'text-file.c',
)
