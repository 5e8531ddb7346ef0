foreach name : ['axis-range', 'columns', 'label-layout', 'plot', 'render', 'waveform', 'ticks']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: widgets_dep),
    suite: 'widgets',
    env: test_env,
    protocol: 'tap',
    args: ['--tap'],
  )
endforeach

foreach name : ['scope', 'scope-lanes', 'scope-tools']
  test(name, with_display,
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
