proto_sources += files('myactuator.c')
