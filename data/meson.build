completion_dir = get_option('datadir') / 'bash-completion/completions'

install_man('man/servobench-cli.1')
install_data('completion/servobench-cli.bash', rename: 'servobench-cli', install_dir: completion_dir)
# Not libdir, where Debian adds the architecture and udev does not look.
install_data('77-servobench.rules', install_dir: 'lib/udev/rules.d')

if not get_option('gui')
  subdir_done()
endif

install_man('man/servobench.1')
install_symlink('servobench', pointing_to: 'servobench-cli', install_dir: completion_dir)

data_resources = gnome.compile_resources('data-resources', 'data.gresource.xml', c_name: 'sb_data')

manual = custom_target(
  input: ['manual/make-html.py', 'manual/page.html', 'manual/style.css'],
  output: 'manual',
  depfile: 'manual.d',
  command: [find_program('python3'), '@INPUT0@', find_program('cmark-gfm'), '@OUTPUT@', '@DEPFILE@'],
  install: true,
  install_dir: get_option('datadir') / 'servobench',
)

install_data('icons' / app_id + '.svg',
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps',
)

i18n.merge_file(
  type: 'desktop',
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  po_dir: meson.project_source_root() / 'po',
  install: true,
  install_dir: get_option('datadir') / 'applications',
)

# AppStream takes pictures only from the web. Without an address, they are left in a comment.
pictures_url = get_option('pictures_url').strip('/')
metainfo = configure_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml.in',
  configuration: {
    'pictures_url': pictures_url != '' ? pictures_url : 'manual/pictures',
    'pictures_begin': pictures_url != '' ? '' : '<!--',
    'pictures_end': pictures_url != '' ? '' : '-->',
  },
)
i18n.merge_file(
  input: metainfo,
  output: app_id + '.metainfo.xml',
  po_dir: meson.project_source_root() / 'po',
  install: true,
  install_dir: get_option('datadir') / 'metainfo',
)

install_data(app_id + '.mime.xml',
  rename: app_id + '.xml',
  install_dir: get_option('datadir') / 'mime/packages',
)

configure_file(
  input: app_id + '.policy.in',
  output: app_id + '.policy',
  configuration: {'libexecdir': get_option('prefix') / get_option('libexecdir')},
  install_dir: get_option('datadir') / 'polkit-1/actions',
)

# The window falls back on this copy in the build folder, and under a prefix that GLib does not search.
schemas = custom_target(
  input: app_id + '.gschema.xml',
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@', '@CURRENT_SOURCE_DIR@'],
  install: true,
  install_dir: get_option('datadir') / 'servobench',
)
install_data(app_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0/schemas')

# A system without one of these tools has no such cache to refresh.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
