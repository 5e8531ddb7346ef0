gui_sources += files(
  'backlog.c',
  'channel-button.c',
  'lanes.c',
  'poll-rate.c',
  'scope-panel.c',
  'transport.c',
  'trigger-button.c',
)
