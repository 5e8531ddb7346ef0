core_sources += files(
  'device.c',
  'envelope.c',
  'fingerprint.c',
  'frequency-response.c',
  'motor.c',
  'profile.c',
  'run.c',
  'sample.c',
  'step-figures.c',
  'step-words.c',
  'unit.c',
  'vitals.c',
)
