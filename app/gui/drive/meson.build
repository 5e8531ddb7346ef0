gui_sources += files(
  'arm-button.c',
  'command-form.c',
  'consent.c',
  'drive-page.c',
  'envelope-dialog.c',
  'experiment.c',
  'fields.c',
  'jog-button.c',
  'pilot.c',
  'run-item.c',
  'run-log.c',
  'run-plot.c',
  'run-shelf.c',
  'run-table.c',
  'run-words.c',
  'step-bar.c',
)
gui_sources += gnome.compile_resources('drive-resources', 'drive.gresource.xml', c_name: 'sb_drive')
