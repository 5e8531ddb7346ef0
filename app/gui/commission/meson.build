gui_sources += files(
  'checklist.c',
  'commission-page.c',
  'step-pane.c',
  'step-status.c',
  'wizard-form.c',
  'wizard-pane.c',
)
