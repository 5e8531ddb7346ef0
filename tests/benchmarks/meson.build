executable('bench-draw', 'draw.c', dependencies: widgets_dep)
executable('bench-session', 'session.c', dependencies: core_dep)
