#include "app/core/inventory/fitting.h"

#include "app/core/base/text.h"
#include "app/core/inventory/joint.h"
#include "app/core/inventory/place.h"
#include "proto/reasons.h"

#include <glib/gi18n.h>

SbLikeness
sb_fitting_compare (const SbFitting *self, const SbUnitRecord *record)
{
  return sb_fingerprint_compare (self->fingerprint, sb_registry_get_file (self->registry),
                                 record->unit.key);
}

void
sb_fitting_remark (const SbFitting *self, const char *reason)
{
  g_array_append_vals (self->remarks, SB_REASONS (reason, { self->motor->id }), 1);
}

static void set_trouble (SbMotor *motor, const char *format, ...) G_GNUC_PRINTF (2, 3);

static void
set_trouble (SbMotor *motor, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  sb_text_copy (motor->profile_trouble, text, sizeof motor->profile_trouble);
}

static void
remark_on_open_end (const SbFitting *self, const SbJoint *joint, const char *key)
{
  g_autofree char *path = sb_joint_get_path (key);
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *value = NULL;

  if (!joint->ends_in_bound || self->remarks == NULL)
    return;
  value = sb_format_number (joint->envelope.bounds[joint->last_bound]);
  g_array_append_vals (self->remarks,
                       SB_REASONS ("profile-open-ended", { self->motor->id },
                                   { name, sb_bound_get_name (joint->last_bound), value }),
                       1);
}

static gboolean
is_used_by_another (const SbFitting *self, const char *profile_key, const SbUnitRecord *unit)
{
  for (guint i = 0; i < self->records->len; i++)
    if (self->records->pdata[i] != unit &&
        g_str_equal (((const SbUnitRecord *) self->records->pdata[i])->profile_key, profile_key))
      return TRUE;
  return FALSE;
}

/* Until the copy is made, the motor goes by the original and not by the defaults. */
static gboolean
copy_profile (const SbFitting *self, const SbUnitRecord *from, const SbUnitRecord *unit)
{
  SbMotor *motor = self->motor;
  SbJoint joint;
  gboolean sound = sb_joint_load (&joint, from->profile_key, NULL);

  if (from != unit)
    joint.profile = (SbProfile){ .ratio = joint.profile.ratio };
  else if (unit->has_own_name)
    g_strlcpy (joint.profile.name, unit->name, sizeof joint.profile.name);
  g_strlcpy (joint.adapter, motor->adapter, sizeof joint.adapter);
  if (sound && sb_joint_replace (&joint, motor->key, NULL))
    {
      remark_on_open_end (self, &joint, from->profile_key);
      return TRUE;
    }
  g_strlcpy (motor->key, from->profile_key, sizeof motor->key);
  return FALSE;
}

/* After a change of its ID. The next motor out of its box will have the old one. */
static void
move_profile (const SbFitting *self, SbUnitRecord *unit)
{
  gboolean stays = sb_joint_exists (self->motor->key) && !unit->replaces_profile;
  gboolean has_own = sb_joint_exists (unit->profile_key);

  if (stays)
    sb_fitting_remark (self, "profile-taken-over");
  else if (!has_own)
    sb_joint_set_aside (self->motor->key, NULL);
  else if (!copy_profile (self, unit, unit))
    return;
  unit->has_own_name = FALSE;
  if (!is_used_by_another (self, unit->profile_key, unit))
    sb_joint_set_aside (unit->profile_key, NULL);
}

/* For a unit that is new to this place: a joint's limits outlast its motor, but the name does not.
 */
static void
inherit_profile (const SbFitting *self, SbUnitRecord *unit)
{
  const SbUnitRecord *resident =
      self->resident != NULL || self->expected == unit ? self->resident : self->expected;
  const char *key = self->motor->key;
  gboolean has_own = unit->profile_key[0] != '\0' && sb_joint_exists (unit->profile_key);
  gboolean inherits =
      resident != NULL && g_str_equal (resident->profile_key, key) && sb_joint_exists (key);

  if (!sb_joint_exists (key) && resident != NULL && !has_own &&
      sb_joint_exists (resident->profile_key))
    {
      copy_profile (self, resident, unit);
      inherits = TRUE;
    }
  else if (!sb_joint_exists (key) && has_own)
    copy_profile (self, unit, unit);
  if (!g_str_equal (unit->profile_key, key) && is_used_by_another (self, key, unit))
    {
      SbJoint own = sb_joint_get_default (unit->profile_key);

      if (has_own && !unit->has_own_name && sb_joint_load (&own, unit->profile_key, NULL))
        g_strlcpy (unit->name, own.profile.name, sizeof unit->name);
      unit->has_own_name = TRUE;
    }
  if (resident == NULL || self->claim->kind == SB_CLAIM_SAME)
    return;
  if (inherits)
    sb_fitting_remark (self, "other-unit-in-joint");
  else if (sb_fitting_resident_is_kin (self))
    sb_fitting_remark (self, "other-unit");
}

void
sb_fitting_bring_profile (const SbFitting *self, SbUnitRecord *unit, gboolean has_arrived)
{
  const SbMotor *motor = self->motor;

  if (has_arrived && !g_str_equal (unit->profile_key, motor->key))
    move_profile (self, unit);
  else if (unit != self->resident)
    inherit_profile (self, unit);
  else if (!sb_joint_exists (motor->key) && sb_joint_exists (unit->profile_key))
    copy_profile (self, unit, unit);
}

/* Whether it has a limit to lose, and is not known to be another unit's. */
static gboolean
may_be_ours (const SbFitting *self, const char *key)
{
  SbJoint defaults = sb_joint_get_default (key);
  SbJoint joint;
  gboolean matters = !sb_joint_load (&joint, key, NULL) || joint.profile.ratio > 0;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    matters |= !sb_envelope_agrees (&joint.envelope, &defaults.envelope, bound);
  for (guint i = 0; i < self->records->len; i++)
    {
      const SbUnitRecord *record = self->records->pdata[i];

      if (record->is_fitted && g_str_equal (record->profile_key, key) &&
          (sb_fitting_compare (self, record) == SB_LIKENESS_DIFFERENT ||
           sb_serials_conflict (record->unit.label, self->motor->unit.label)))
        return FALSE;
    }
  return matters;
}

void
sb_fitting_load_profile (const SbFitting *self, const SbUnitRecord *unit)
{
  SbMotor *motor = self->motor;
  const SbUnitRecord *resident = self->resident;
  gboolean is_stored = sb_joint_exists (motor->key);
  g_auto (GStrv) orphans = is_stored ? NULL : sb_place_list_orphans (motor, self->address);
  g_autoptr (GError) error = NULL;
  SbJoint joint;

  if (!sb_joint_load (&joint, motor->key, &error))
    set_trouble (motor, _ ("%s Fix the file, or reset the profile."), error->message);
  else if (sb_motor_withholds_identity (motor) && !sb_address_is_simulated (self->address) &&
           ((motor->unit.is_doubtful && resident != NULL && resident->serial[0] != '\0' &&
             sb_joint_exists (resident->profile_key)) ||
            (!is_stored && sb_place_has_serial_profiles (motor))))
    set_trouble (motor, _ ("Its serial number could not be read, and a profile may be stored under "
                           "it. Scan again, or reset the profile if the motor never reports one."));
  for (guint i = 0; orphans != NULL && orphans[i] != NULL && motor->profile_trouble[0] == '\0'; i++)
    if (may_be_ours (self, orphans[i]))
      {
        g_autofree char *path = sb_joint_get_path (orphans[i]);
        g_autofree char *name = g_filename_display_name (path);

        g_strlcpy (motor->offered_key, orphans[i], sizeof motor->offered_key);
        set_trouble (motor,
                     _ ("%s belongs to this ID on an adapter that is disconnected or renamed. "
                        "Adopt that profile, or reset this one."),
                     name);
      }
  remark_on_open_end (self, &joint, motor->key);
  motor->profile = joint.profile;
  motor->envelope = joint.envelope;
  if (motor->unit.is_doubtful || (unit != NULL && unit->has_own_name))
    g_strlcpy (motor->profile.name, unit != NULL ? unit->name : "", sizeof motor->profile.name);
}
