/* A joint's profile and safety envelope, as the file that this computer keeps of them. */
#pragma once

#include "app/core/model/envelope.h"
#include "app/core/model/profile.h"
#include "app/core/model/unit.h"

typedef struct
{
  SbProfile profile;
  SbEnvelope envelope;
  char adapter[SB_ADAPTER_BYTES]; /* on which it was stored; empty if the file does not say */
  /* As loaded: the file stops right after that bound's number, which a cut may have tightened. */
  gboolean ends_in_bound;
  SbBound last_bound;
} SbJoint;

/* With the usual envelope of the protocol that the key begins with. */
SbJoint sb_joint_get_default (const char *key);

char *sb_joint_get_path (const char *key);
gboolean sb_joint_exists (const char *key);
/* The keys of all that are stored, in order. */
GStrv sb_joint_list_keys (void);

/* No file gives the defaults. One that is damaged or cut short fails, with its name and line. */
gboolean sb_joint_load (SbJoint *self, const char *key, GError **error);
/* Stores what differs between the two, and leaves the rest as it finds it on the disk. */
gboolean
sb_joint_save (const SbJoint *before, const SbJoint *after, const char *key, GError **error);
/* Renames the file, if there is one, with a "~" that no earlier one has. */
gboolean sb_joint_set_aside (const char *key, GError **error);
/* Sets aside what was there. */
gboolean sb_joint_replace (const SbJoint *self, const char *key, GError **error);
