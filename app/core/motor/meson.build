core_sources += files(
  'device.c',
  'envelope.c',
  'motor.c',
  'profile.c',
  'run.c',
  'sample.c',
  'sampler.c',
  'step-words.c',
  'sweep-words.c',
  'vitals.c',
)
