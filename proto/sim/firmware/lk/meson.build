sim_sources += files(
  'can.c',
  'kinds.c',
  'lk.c',
  'parameters.c',
  'rs485.c',
)
