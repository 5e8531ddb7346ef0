proto_sources += files('haitai.c', 'parameters.c')
