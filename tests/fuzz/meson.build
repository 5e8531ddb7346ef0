fuzz_lib = static_library('fuzz',
  'backup.c', 'fields.c', 'framer.c', 'frames.c', 'log.c', 'profile.c', 'session.c', 'slcan.c',
  'targets.c', 'words.c',
  dependencies: core_dep,
)

test('properties',
  executable('test-properties', 'test-properties.c', link_with: fuzz_lib, dependencies: core_dep),
  suite: 'fuzz',
  env: {
    'G_DEBUG': 'gc-friendly',
    'G_TEST_SRCDIR': meson.current_source_dir(),
    'LC_ALL': 'C.UTF-8',
  },
  protocol: 'tap',
  args: ['--tap'],
  timeout: 60,
)

# Only clang can link it; tests/fuzz/run asks for it by name.
executable('fuzzer', 'libfuzzer.c',
  link_with: fuzz_lib,
  link_args: '-fsanitize=fuzzer',
  dependencies: core_dep,
  build_by_default: false,
)
