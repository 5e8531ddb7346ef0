core_sources += files(
  'arm.c',
  'autotune.c',
  'command.c',
  'file-executor.c',
  'motion.c',
  'move.c',
  'operation.c',
  'position.c',
  'step.c',
  'sweep.c',
  'switch.c',
)
