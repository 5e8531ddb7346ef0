gui_sources += files(
  'backups.c',
  'errand.c',
  'parameter-list.c',
  'parameter-row.c',
  'remark.c',
  'save.c',
  'slider.c',
  'tune-page.c',
  'tune-util.c',
  'tuning.c',
  'tuning-check.c',
  'tuning-edits.c',
  'tuning-ram.c',
  'value-label.c',
)
gui_sources += gnome.compile_resources('tune-resources', 'tune.gresource.xml', c_name: 'sb_tune')
