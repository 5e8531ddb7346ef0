gui_sources += files(
  'library-window.c',
  'note-form.c',
  'opener.c',
  'progress.c',
  'replay-page.c',
  'session-list.c',
  'session-row.c',
  'session-tasks.c',
)
