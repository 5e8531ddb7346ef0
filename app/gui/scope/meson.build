gui_sources += files(
  'analysis-view.c',
  'analysis-words.c',
  'backlog.c',
  'channel-button.c',
  'channel-choice.c',
  'lanes.c',
  'poll-rate.c',
  'scope-panel.c',
  'transport.c',
  'trigger-button.c',
)
