gui_sources = gnome.compile_resources('gui-resources', 'gui.gresource.xml', c_name: 'sb_gui')
subdir('common')
subdir('connect')
subdir('motors')
subdir('scope')
subdir('tune')
subdir('commission')
subdir('diagnose')
subdir('sessions')
subdir('shell')

gui_exe = executable('servobench', gui_sources, data_resources,
  dependencies: [core_dep, widgets_dep, adwaita_dep],
  install: true,
)
