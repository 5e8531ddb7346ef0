gui_sources += files(
  'motor-cells.c',
  'motor-list.c',
  'motor-row.c',
  'motor-table.c',
  'motor-words.c',
  'other-row.c',
)
