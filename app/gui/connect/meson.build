gui_sources += files(
  'bus-dialog.c',
  'bus-list.c',
  'bus-row.c',
  'can-setup.c',
  'scan-page.c',
)
