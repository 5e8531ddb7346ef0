test_env = environment({
  'DBUS_SYSTEM_BUS_ADDRESS': 'disabled:',
  'G_DEBUG': 'gc-friendly',
  'LC_ALL': 'C.UTF-8',
})

frames_dep = declare_dependency(
  link_with: static_library('frames', 'support/frames.c', dependencies: base_dep),
  dependencies: base_dep,
)

python = find_program('python3')
test('layers', python,
  args: ['-B', files('test_layers.py')],
  env: {'PYTHONPATH': meson.current_source_dir() / 'support'},
  protocol: 'tap',
)

test('reasons', python,
  args: ['-B', files('test_reasons.py')],
  env: {'PYTHONPATH': meson.current_source_dir() / 'support'},
  protocol: 'tap',
)

subdir('proto')
subdir('link')
subdir('sim')
subdir('analysis')
subdir('core')
subdir('service')
subdir('soak')
subdir('fuzz')
subdir('cli')
if get_option('gui')
  with_display = find_program(meson.project_source_root() / 'build-aux/with-display')
  test('manual', python,
    args: ['-B', files('test_manual.py')],
    depends: manual,
    env: {
      'PYTHONPATH': meson.current_source_dir() / 'support',
      'SERVOBENCH_MANUAL': manual.full_path(),
    },
    protocol: 'tap',
  )
  subdir('widgets')
  subdir('gui')
  subdir('benchmarks')
endif
subdir('maker')
