core_sources += files(
  'envelope.c',
  'motor.c',
  'profile.c',
  'run.c',
  'sample.c',
  'sampler.c',
  'sweep-words.c',
  'vitals.c',
)
