executable('bench-draw', 'draw.c', dependencies: widgets_dep)
executable('bench-session', 'session.c', dependencies: core_dep)
executable('bench-gap', 'gap.c', dependencies: real_rig_dep, export_dynamic: true)
