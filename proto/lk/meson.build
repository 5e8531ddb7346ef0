proto_sources += files(
  'can-identifier.c',
  'can.c',
  'common.c',
  'lk-can.c',
  'lk-rs485.c',
  'maker.c',
  'parameters.c',
  'rmd-can.c',
  'rs485-identifier.c',
)
