foreach name : ['axis-range', 'columns', 'plot', 'render', 'series', 'ticks']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: widgets_dep),
    suite: 'widgets',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
  )
endforeach

foreach name : ['scope', 'scope-tools']
  test(name, find_program(meson.project_source_root() / 'build-aux/with-display'),
    suite: 'gui',
    env: test_env,
    protocol: 'tap',
    args: [
      executable('test-' + name, 'test-' + name + '.c', 'scope-fixture.c',
        dependencies: [widgets_dep, adwaita_dep],
      ),
      '--tap',
    ],
  )
endforeach
