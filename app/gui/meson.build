gui_sources = files(
  'application.c',
  'bench.c',
  'bus-dialog.c',
  'bus-list.c',
  'bus-row.c',
  'connection.c',
  'drawer.c',
  'event-list.c',
  'lanes.c',
  'main.c',
  'motor-item.c',
  'motor-list.c',
  'motor-row.c',
  'notice.c',
  'notices.c',
  'other-row.c',
  'page.c',
  'profile-dialog.c',
  'recording-button.c',
  'scan-page.c',
  'scanner.c',
  'scope-panel.c',
  'scope-tools.c',
  'side-panel.c',
  'start-page.c',
  'status-bar.c',
  'summary-dialog.c',
  'trigger-button.c',
  'util.c',
  'window-actions.c',
  'window-leave.c',
  'window.c',
)
gui_sources += gnome.compile_resources('gui-resources', 'gui.gresource.xml', c_name: 'sb_gui')

subdir('drive')
subdir('tune')

gui_exe = executable('servobench', gui_sources, data_resources,
  dependencies: [core_dep, widgets_dep, adwaita_dep],
  install: true,
)
