core_sources += files(
  'ask.c',
  'bus.c',
  'drive.c',
  'exchanger.c',
  'guard.c',
  'poller.c',
  'scan.c',
  'stopper.c',
  'supervisor.c',
  'survey.c',
  'wire.c',
  'worker.c',
)
