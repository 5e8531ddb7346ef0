gui_sources += files(
  'motor-list.c',
  'motor-row.c',
  'other-row.c',
)
