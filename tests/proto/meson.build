golden_lib = static_library('golden', 'golden.c', dependencies: [proto_dep, frames_dep])

foreach name : ['can', 'framer', 'haitai', 'lk-rs485']
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name),
      link_with: golden_lib,
      dependencies: [proto_dep, frames_dep],
    ),
    env: test_env, protocol: 'tap', args: ['--tap'], suite: 'proto',
  )
endforeach
