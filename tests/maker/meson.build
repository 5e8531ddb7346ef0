# The product's own objects with one more maker: these two lists take the place of its libraries'.
example_dep = declare_dependency(
  link_whole: static_library('example',
    'firmware.c',
    'protocol.c',
    meson.project_source_root() / 'proto/makers.c',
    meson.project_source_root() / 'proto/sim/makers.c',
    c_args: makers_flag + 'MAKER(example)',
    dependencies: base_dep,
  ),
)

test('maker', executable('test-maker', 'test-maker.c', dependencies: [example_dep, rig_dep]),
  suite: 'core',
  env: test_env,
  protocol: 'tap',
  args: ['--tap'],
  timeout: 60,
)

example_cli = executable('servobench-cli',
  objects: cli.extract_all_objects(recursive: false),
  dependencies: [example_dep, core_dep, json_dep],
)
test('maker-cli', python,
  args: files('test_maker.py'),
  depends: [example_cli, guard],
  env: {
    'DBUS_SYSTEM_BUS_ADDRESS': 'disabled:',
    'LC_ALL': 'C.UTF-8',
    'PYTHONDONTWRITEBYTECODE': '1',
    'PYTHONPATH': ':'.join([meson.current_source_dir() / '../cli', meson.current_source_dir() / '../support']),
    'SERVOBENCH_CLI': example_cli.full_path(),
    'SERVOBENCH_GUARD': guard.full_path(),
  },
  protocol: 'tap',
  suite: 'cli',
  timeout: 300,
)

if get_option('gui')
  # To look at by hand.
  executable('servobench',
    objects: gui_exe.extract_all_objects(recursive: false),
    dependencies: [example_dep, core_dep, widgets_dep, adwaita_dep],
    build_by_default: false,
  )
endif
