core_sources += files(
  'step.c',
)
