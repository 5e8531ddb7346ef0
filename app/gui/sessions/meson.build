gui_sources += files(
  'align-dialog.c',
  'library-window.c',
  'note-form.c',
  'opener.c',
  'progress.c',
  'replay-page.c',
  'session-list.c',
  'session-row.c',
  'session-tasks.c',
)
