gui_sources += files(
  'diagnose-page.c',
  'findings.c',
  'health-card.c',
  'health-page.c',
  'trace-view.c',
)
