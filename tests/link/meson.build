link_support_dep = declare_dependency(
  link_with: static_library('link-support', 'support.c', dependencies: [link_dep, frames_dep]),
  dependencies: [link_dep, frames_dep],
)

foreach name : ['adapters', 'address', 'port', 'rs485', 'slcan', 'slcan-codec', 'socketcan']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: link_support_dep),
    suite: 'link',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
  )
endforeach

test('suspend',
  executable('test-suspend', 'test-suspend.c', dependencies: [link_support_dep, core_dep]),
  depends: [cli, guard],
  suite: 'link',
  env: {'LC_ALL': 'C.UTF-8', 'SERVOBENCH_CLI': cli.full_path()},
  protocol: 'tap',
  args: ['--tap'],
)

# Built but not registered: tests/kernel/run starts these in a virtual machine.
foreach name : ['can', 'serial']
  executable('kernel-' + name, '../kernel/' + name + '.c', '../kernel/guest.c',
    dependencies: link_support_dep,
  )
endforeach
