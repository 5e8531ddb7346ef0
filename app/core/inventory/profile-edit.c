#include "app/core/inventory/profile-edit.h"

#include "app/core/inventory/joint.h"
#include "app/core/inventory/registry.h"
#include "proto/error.h"

#include <glib/gi18n.h>

static SbJoint
get_joint (const SbMotor *motor)
{
  SbJoint joint = { motor->profile, motor->envelope };

  g_strlcpy (joint.adapter, motor->adapter, sizeof joint.adapter);
  return joint;
}

/* The units that had the profile's old name keep it. */
static void
claim_name (const SbMotor *motor, const char *old_name)
{
  g_autoptr (SbRegistry) registry = sb_registry_new (TRUE);
  const GPtrArray *records = sb_registry_begin (registry);

  for (guint i = 0; i < records->len; i++)
    {
      SbUnitRecord *record = records->pdata[i];

      if (!g_str_equal (record->profile_key, motor->key))
        continue;
      if (!record->has_own_name)
        g_strlcpy (record->name, old_name, sizeof record->name);
      record->has_own_name = !g_str_equal (record->unit.key, motor->unit.key);
    }
  sb_registry_commit (registry, NULL);
}

gboolean
sb_motor_save_profile (const SbMotor *before, const SbMotor *after, GError **error)
{
  SbJoint old = get_joint (before);
  SbJoint new = get_joint (after);
  SbJoint stored;

  if (!sb_motor_check_profile (before, error) || !sb_joint_load (&stored, after->key, error) ||
      !sb_joint_save (&old, &new, after->key, error))
    return FALSE;
  if (!g_str_equal (old.profile.name, new.profile.name) && !after->unit.is_doubtful)
    claim_name (after, stored.profile.name);
  return TRUE;
}

gboolean
sb_motor_mend_profile (const SbMotor *self, gboolean takes_offer, GError **error)
{
  SbJoint joint = sb_joint_get_default (self->key);

  if (takes_offer && self->offered_key[0] == '\0')
    return SB_REFUSE (error, _ ("There is no profile to adopt."));
  if (takes_offer && !sb_joint_load (&joint, self->offered_key, error))
    return FALSE;
  g_strlcpy (joint.adapter, self->adapter, sizeof joint.adapter);
  return sb_joint_replace (&joint, self->key, error);
}
