core_sources += files(
  'connection.c',
  'listener.c',
  'live-source.c',
  'mailbox.c',
  'manual-control.c',
  'motor-item.c',
  'replay.c',
  'scanner.c',
  'scheduler.c',
  'source.c',
  'workbench.c',
  'worker.c',
)
