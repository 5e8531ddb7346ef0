/* One change to a unit's record, as plain data, so that it can be made on another thread. */
#pragma once

#include "app/core/inventory/registry.h"

typedef enum
{
  SB_UNIT_NOTE_WRITTEN,     /* its `marks` in `store` may have these values from now on */
  SB_UNIT_NOTE_PROVEN,      /* its `marks` in ROM have these values, and no others */
  SB_UNIT_NOTE_NEXT_ID,     /* it is expected on `next_id` */
  SB_UNIT_NOTE_OWN_PROFILE, /* which goes with it there, even if another is stored */
} SbUnitNoteKind;

typedef struct
{
  SbUnitNoteKind kind;
  SbFingerprint marks;
  SbStore store;
  guint next_id;
  guint id; /* its present one */
  char key[SB_KEY_BYTES];
} SbUnitNote;

/* Does nothing for a unit that has no record. */
void sb_unit_note_apply (const SbUnitNote *self, SbRegistry *registry);
