gui_sources += files(
  'diagnose-page.c',
  'event-list.c',
  'health-page.c',
  'trace-view.c',
)
