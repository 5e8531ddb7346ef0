core_sources += files(
  'device.c',
  'envelope.c',
  'fingerprint.c',
  'motor.c',
  'profile.c',
  'run.c',
  'sample.c',
  'step-words.c',
  'sweep-words.c',
  'unit.c',
  'vitals.c',
)
