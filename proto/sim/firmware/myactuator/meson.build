sim_sources += files('myactuator.c')
