rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', 'technician.c', dependencies: [core_dep, frames_dep]),
  dependencies: [core_dep, frames_dep],
)

foreach name : [
  'analyse', 'device', 'position', 'restart', 'watch',
  'backup', 'calibrate', 'control', 'encoder', 'envelope', 'health', 'history', 'import', 'library',
  'polling', 'profile', 'ram', 'readdress', 'rom', 'scan', 'session', 'soak', 'step', 'stop', 'persistence',
  'outage', 'text', 'units', 'zero',
]
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: rig_dep),
    suite: 'core',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 60,
  )
endforeach

foreach name : ['buses', 'migrations', 'targets']
  test(name,
    executable('test-' + name, 'test-' + name + '.c',
      c_args: '-DSB_FIXTURES="@0@"'.format(meson.project_source_root() / 'tests/fixtures'),
      dependencies: rig_dep,
    ),
    suite: 'core',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 120,
  )
endforeach

# The command line's tests record a session with it too.
test_events = executable('test-events', 'test-events.c', dependencies: rig_dep)
test('events', test_events, suite: 'core', env: test_env, protocol: 'tap', args: ['--tap'])

# Minutes of motor time each, and one thread: suites of their own let the sanitizers pass them by.
foreach name, suite : {'autotune': 'loops', 'offload': 'loops', 'sweep': 'loops', 'fleet': 'fleet'}
  test(name, executable('test-' + name, 'test-' + name + '.c', 'yardstick.c', dependencies: rig_dep),
    suite: suite,
    priority: suite == 'fleet' ? 55 : 25,
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
    timeout: 600,
  )
endforeach

real_rig_dep = declare_dependency(
  sources: files('disk-spy.c', 'real-rig.c'),
  dependencies: [rig_dep, dependency('dl')],
)
held = []
foreach name : ['sb_encoder_analyse', 'sb_step_analyse', 'sb_step_score', 'sb_tone_analyse']
  held += '-Wl,--wrap=' + name
endforeach
test('realtime',
  executable('test-realtime', 'test-realtime.c',
    dependencies: real_rig_dep,
    link_args: held,
    export_dynamic: true,
  ),
  suite: 'core',
  env: test_env,
  protocol: 'tap',
  args: ['--tap'],
  timeout: 120,
)
