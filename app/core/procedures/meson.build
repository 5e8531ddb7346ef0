core_sources += files(
  'autotune.c',
  'calibrate.c',
  'clear-faults.c',
  'encoder-check.c',
  'loop-gains.c',
  'loop.c',
  'readdress.c',
  'step.c',
  'sweep.c',
  'trial.c',
  'wizard.c',
  'zero.c',
)
