gui_sources += files(
  'commission-page.c',
  'wizard-pane.c',
)
