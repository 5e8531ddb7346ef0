gui_sources += files(
  'event-list.c',
  'health-page.c',
  'trace-view.c',
)
