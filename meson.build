project('servobench', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.64',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')
app_id = 'org.servobench.Servobench'

# The version macros hold every system to the API of Debian 12.
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DG_LOG_DOMAIN="servobench"',
  '-DGETTEXT_PACKAGE="servobench"',
  '-DSB_APP_ID="@0@"'.format(app_id),
  '-DSB_VERSION="@0@"'.format(meson.project_version()),
  '-DSB_LIBEXECDIR="@0@"'.format(get_option('prefix') / get_option('libexecdir')),
  '-DSB_LOCALEDIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  cc.get_supported_arguments(
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Werror=implicit-function-declaration',
    '-Werror=int-conversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

top_inc = include_directories('.')
math_dep = cc.find_library('m')
glib_dep = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio_dep = dependency('gio-2.0', include_type: 'system')
json_dep = dependency('json-glib-1.0', include_type: 'system')
sqlite_dep = dependency('sqlite3', version: '>= 3.37')
serialport_dep = dependency('libserialport')
socketcan_dep = dependency('libsocketcan')
if get_option('gui')
  gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
  adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
endif

subdir('proto')
subdir('data')
if get_option('gui')
  subdir('widgets')
endif
subdir('app')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
