/* Every unit that this computer has met, and where it was last. Several programs may share it. */
#pragma once

#include "app/core/base/work-queue.h"
#include "app/core/model/fingerprint.h"
#include "app/core/model/motor.h"

typedef struct SbRegistry SbRegistry;

/* Text is empty where there is none. */
typedef struct
{
  SbUnitInfo unit;
  const SbProtocol *protocol;
  char serial[G_SIZEOF_MEMBER (SbIdentity, serial)];
  char adapter[SB_ADAPTER_BYTES];
  guint id;
  gboolean is_fitted;          /* no other unit has been seen in its place since */
  char replaced[SB_KEY_BYTES]; /* the unit that it took over from */

  guint next_id;             /* that it has been sent for its next restart; 0 for none */
  gboolean replaces_profile; /* the user wants its profile there, even if another is stored */

  char profile_key[SB_KEY_BYTES];
  gboolean has_own_name; /* the name in that profile is another unit's */
  char name[G_SIZEOF_MEMBER (SbProfile, name)];
} SbUnitRecord;

/* One that is not stored lasts until it is freed, as does one that turns out to be unwritable. */
SbRegistry *sb_registry_new (gboolean is_stored);
void sb_registry_free (SbRegistry *self);
/* From now on a commit leaves its sync to that queue, which must be idle when this is freed. Other
 * programs are kept out until it is done. */
void sb_registry_set_write_queue (SbRegistry *self, SbWorkQueue *queue);

/* SbUnitRecord, the oldest first. Never waits for another program. */
const GPtrArray *sb_registry_read (SbRegistry *self);
/* Keeps other programs out until the commit. Returns the same, which may be changed meanwhile. */
const GPtrArray *sb_registry_begin (SbRegistry *self);
/* Fails once, when it is first found that nothing can be stored. */
gboolean sb_registry_commit (SbRegistry *self, GError **error);

/* The rest is for between those two. */

/* NULL for none. */
SbUnitRecord *sb_registry_find (SbRegistry *self, const char *key);
/* Its key begins with `stem`, and is the stem itself if no unit has had that. `is_own`
 * says that no other unit can have that stem. */
SbUnitRecord *sb_registry_add (SbRegistry *self, const char *stem, gboolean is_own);
/* For the functions of fingerprint.h, in which a unit goes by its key. */
GKeyFile *sb_registry_get_file (SbRegistry *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbRegistry, sb_registry_free)
