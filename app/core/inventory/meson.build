core_sources += files(
  'fitting.c',
  'joint.c',
  'place.c',
  'position-file.c',
  'profile-edit.c',
  'recognition.c',
  'registry.c',
  'unit-note.c',
)
