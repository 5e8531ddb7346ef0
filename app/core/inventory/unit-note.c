#include "app/core/inventory/unit-note.h"

static void
change (const SbUnitNote *self, SbUnitRecord *record, GKeyFile *file)
{
  switch (self->kind)
    {
    case SB_UNIT_NOTE_WRITTEN:
      sb_fingerprint_expect (&self->marks, self->store, file, self->key);
      break;
    case SB_UNIT_NOTE_PROVEN:
      sb_fingerprint_settle (&self->marks, file, self->key);
      break;
    case SB_UNIT_NOTE_NEXT_ID:
      record->replaces_profile &= record->next_id == self->next_id;
      record->next_id = self->next_id != self->id ? self->next_id : 0;
      break;
    case SB_UNIT_NOTE_OWN_PROFILE:
      record->replaces_profile = TRUE;
      break;
    }
}

void
sb_unit_note_apply (const SbUnitNote *self, SbRegistry *registry)
{
  SbUnitRecord *record;

  sb_registry_begin (registry);
  record = sb_registry_find (registry, self->key);
  if (record != NULL)
    change (self, record, sb_registry_get_file (registry));
  sb_registry_commit (registry, NULL);
}
