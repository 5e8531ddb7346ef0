gui_sources += files('tune-page.c')
