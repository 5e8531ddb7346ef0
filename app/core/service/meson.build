core_sources += files(
  'mailbox.c',
  'scheduler.c',
  'worker.c',
)
