gui_sources += files(
  'commission-page.c',
  'guide.c',
  'wizard-pane.c',
)
