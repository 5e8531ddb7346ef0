sim_sources += files('haitai.c')
