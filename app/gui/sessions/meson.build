gui_sources += files(
  'file-job.c',
  'library-window.c',
  'note-form.c',
  'opener.c',
  'replay-page.c',
  'session-list.c',
  'session-row.c',
  'session-tasks.c',
)
