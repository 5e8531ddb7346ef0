gui_sources += files(
  'backlog.c',
  'lanes.c',
  'scope-panel.c',
  'transport.c',
  'trigger-button.c',
)
