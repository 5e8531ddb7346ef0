#include "app/core/motor/recognition.h"

#include "app/core/motor/place.h"
#include "app/core/text.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

/* Why a record may be this motor's, from the weakest reason up. */
typedef enum
{
  MATCH_NONE,
  MATCH_RETURNED, /* to a place that it once had */
  MATCH_FITTED,
  MATCH_ARRIVED, /* on the ID that it was sent */
  MATCH_CLAIMED,
  MATCH_SERIAL,
  MATCH_LABEL,
} Match;

typedef struct
{
  SbMotor *motor;
  SbRegistry *registry;
  const SbAddress *address;
  const SbFingerprint *fingerprint;
  const SbClaim *claim;
  GPtrArray *remarks;

  GPtrArray *records;
  SbUnitRecord *resident; /* the last unit in this place; NULL for none */
  SbUnitRecord *expected; /* one that has been sent this ID; the same */
} Recognition;

static const char *
get_serial (const SbMotor *motor)
{
  return sb_motor_tells_serial (motor) ? motor->identity.serial : "";
}

static gboolean
is_on_adapter (const Recognition *self, const SbUnitRecord *record)
{
  return sb_place_match_adapter (record->adapter, self->address) == SB_ADAPTER_SAME ||
         (record->serial[0] == '\0' && g_str_equal (record->profile_key, self->motor->key));
}

static SbLikeness
compare (const Recognition *self, const SbUnitRecord *record)
{
  return sb_fingerprint_compare (self->fingerprint, sb_registry_get_file (self->registry),
                                 record->unit.key);
}

static gboolean
resident_is_kin (const Recognition *self)
{
  return self->resident != NULL && self->resident->protocol == self->motor->dialect.protocol;
}

static void
find_place (Recognition *self)
{
  SbMotor *motor = self->motor;
  g_autofree char *key = sb_place_find_key (motor, self->address);
  g_autofree char *adapter = sb_place_name_adapter (self->address);

  g_strlcpy (motor->key, key, sizeof motor->key);
  g_strlcpy (motor->adapter, adapter, sizeof motor->adapter);
  self->records = sb_registry_begin (self->registry);
  for (guint i = 0; i < self->records->len; i++)
    {
      SbUnitRecord *record = self->records->pdata[i];

      if (record->is_fitted && record->id == motor->id && !resident_is_kin (self) &&
          record->protocol->medium == motor->dialect.protocol->medium &&
          is_on_adapter (self, record))
        self->resident = record;
      if (record->next_id == motor->id && record->protocol == motor->dialect.protocol &&
          is_on_adapter (self, record))
        self->expected = record;
    }
  /* That outlasts a change in the adapter's name which the file's own name does not. */
  if (resident_is_kin (self) && self->resident->serial[0] == '\0' &&
      !sb_motor_tells_serial (motor) && sb_joint_exists (self->resident->profile_key))
    g_strlcpy (motor->key, self->resident->profile_key, sizeof motor->key);
}

static Match
match_fingerprint (const Recognition *self, const SbUnitRecord *record)
{
  guint id = self->motor->id;
  SbLikeness likeness =
      record->id == id || record->next_id == id ? compare (self, record) : SB_LIKENESS_DIFFERENT;

  if (likeness < SB_LIKENESS_ALIKE)
    return MATCH_NONE;
  if (record->next_id == id && is_on_adapter (self, record))
    return MATCH_ARRIVED;
  if (record == self->resident)
    return MATCH_FITTED;
  return likeness == SB_LIKENESS_DISTINCT &&
                 sb_place_match_adapter (record->adapter, self->address) != SB_ADAPTER_OTHER
             ? MATCH_RETURNED
             : MATCH_NONE;
}

static Match
match (const Recognition *self, const SbUnitRecord *record)
{
  const SbUnitRecord *resident = self->resident;
  const char *serial = get_serial (self->motor);

  if (record->protocol != self->motor->dialect.protocol ||
      sb_serials_conflict (record->serial, serial) ||
      sb_serials_conflict (record->unit.label, self->claim->label))
    return MATCH_NONE;
  if (sb_serials_equal (record->unit.label, self->claim->label))
    return MATCH_LABEL;
  if (sb_serials_equal (record->serial, serial))
    return MATCH_SERIAL;
  if (*serial != '\0' || record->serial[0] != '\0' || self->claim->kind == SB_CLAIM_NEW)
    return MATCH_NONE;
  if (self->claim->kind == SB_CLAIM_SAME && resident != NULL &&
      g_str_equal (record->unit.key, resident->replaced[0] != '\0' &&
                                             compare (self, resident) != SB_LIKENESS_DIFFERENT
                                         ? resident->replaced
                                         : resident->unit.key))
    return MATCH_CLAIMED;
  return match_fingerprint (self, record);
}

static SbUnitRecord *
find_unit (const Recognition *self)
{
  SbUnitRecord *best = NULL;
  Match best_match = MATCH_RETURNED;

  for (guint i = 0; i < self->records->len; i++)
    {
      Match next = match (self, self->records->pdata[i]);

      if (next > best_match || (next == best_match && (best == NULL || best != self->resident)))
        {
          best = self->records->pdata[i];
          best_match = next;
        }
    }
  return best;
}

/* A reply that is lost must not make a new unit for good. */
static gboolean
is_doubtful (const Recognition *self)
{
  const SbUnitRecord *likely = resident_is_kin (self) ? self->resident : self->expected;

  if (likely == NULL || self->claim->kind != SB_CLAIM_NONE || self->claim->label[0] != '\0')
    return FALSE;
  if (likely->serial[0] != '\0')
    return sb_motor_withholds_identity (self->motor);
  return compare (self, likely) == SB_LIKENESS_UNREAD;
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
remark (const Recognition *self, const char *text)
{
  g_autofree char *label = g_strdup_printf (_ ("Motor %u"), self->motor->id);

  g_ptr_array_add (self->remarks, g_strdup_printf ("%s: %s", label, text));
}

static gboolean
is_used_by_another (const Recognition *self, const char *profile_key, const SbUnitRecord *unit)
{
  for (guint i = 0; i < self->records->len; i++)
    if (self->records->pdata[i] != unit &&
        g_str_equal (((const SbUnitRecord *) self->records->pdata[i])->profile_key, profile_key))
      return TRUE;
  return FALSE;
}

/* Until the copy is made, the motor goes by the original and not by the defaults. */
static gboolean
copy_profile (const Recognition *self, const SbUnitRecord *from, const SbUnitRecord *unit)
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
    return TRUE;
  g_strlcpy (motor->key, from->profile_key, sizeof motor->key);
  return FALSE;
}

/* After a change of its ID. The next motor out of its box will have the old one. */
static void
move_profile (const Recognition *self, SbUnitRecord *unit)
{
  gboolean stays = sb_joint_exists (self->motor->key) && !unit->replaces_profile;
  gboolean has_own = sb_joint_exists (unit->profile_key);

  if (stays)
    remark (self, _ ("it now has the profile and safety envelope that were stored for this ID."));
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
inherit_profile (const Recognition *self, SbUnitRecord *unit)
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
      SbJoint own = sb_joint_get_default ();

      if (has_own && !unit->has_own_name && sb_joint_load (&own, unit->profile_key, NULL))
        g_strlcpy (unit->name, own.profile.name, sizeof unit->name);
      unit->has_own_name = TRUE;
    }
  if (resident == NULL || self->claim->kind == SB_CLAIM_SAME)
    return;
  if (inherits)
    remark (self,
            _ ("this is another unit than last time. It keeps the joint’s gear ratio and safety "
               "envelope, but not the old unit’s name or results."));
  else if (resident_is_kin (self))
    remark (self, _ ("this is another unit than last time."));
}

static gboolean
has_arrived (const Recognition *self, const SbUnitRecord *unit)
{
  return unit->next_id == self->motor->id && unit->id != self->motor->id;
}

static void
fit (const Recognition *self, SbUnitRecord *unit)
{
  SbMotor *motor = self->motor;

  if (has_arrived (self, unit) && !g_str_equal (unit->profile_key, motor->key))
    move_profile (self, unit);
  else if (unit != self->resident)
    inherit_profile (self, unit);
  else if (!sb_joint_exists (motor->key) && sb_joint_exists (unit->profile_key))
    copy_profile (self, unit, unit);
  if (unit != self->resident)
    {
      gboolean replaces =
          resident_is_kin (self) && !has_arrived (self, unit) && self->claim->kind != SB_CLAIM_SAME;

      g_strlcpy (unit->replaced, replaces ? self->resident->unit.key : "", sizeof unit->replaced);
      g_strlcpy (unit->adapter, motor->adapter, sizeof unit->adapter);
      /* On RS485, motors of two protocols can have one ID. */
      if (resident_is_kin (self) ||
          (self->resident != NULL && motor->dialect.protocol->medium == SB_MEDIUM_CAN))
        self->resident->is_fitted = FALSE;
    }
  if (unit->id != motor->id)
    {
      unit->next_id = 0;
      unit->replaces_profile = FALSE;
    }
  unit->protocol = motor->dialect.protocol;
  unit->id = motor->id;
  unit->is_fitted = TRUE;
  g_strlcpy (unit->profile_key, motor->key, sizeof unit->profile_key);
  if (unit->serial[0] == '\0')
    g_strlcpy (unit->serial, get_serial (motor), sizeof unit->serial);
  if (unit->unit.label[0] == '\0')
    g_strlcpy (unit->unit.label, self->claim->label, sizeof unit->unit.label);
  sb_fingerprint_learn (self->fingerprint, sb_registry_get_file (self->registry), unit->unit.key);
}

/* Whether it has a limit to lose, and is not known to be another unit's. */
static gboolean
may_be_ours (const Recognition *self, const char *key)
{
  SbJoint defaults = sb_joint_get_default ();
  SbJoint joint;
  gboolean matters = !sb_joint_load (&joint, key, NULL) || joint.profile.ratio > 0;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    matters |= !sb_envelope_agrees (&joint.envelope, &defaults.envelope, bound);
  for (guint i = 0; i < self->records->len; i++)
    {
      const SbUnitRecord *record = self->records->pdata[i];

      if (record->is_fitted && g_str_equal (record->profile_key, key) &&
          (compare (self, record) == SB_LIKENESS_DIFFERENT ||
           sb_serials_conflict (record->unit.label, self->motor->unit.label)))
        return FALSE;
    }
  return matters;
}

static void
load_profile (const Recognition *self, const SbUnitRecord *unit)
{
  SbMotor *motor = self->motor;
  const SbUnitRecord *resident = self->resident;
  gboolean is_stored = sb_joint_exists (motor->key);
  g_auto (GStrv) orphans = is_stored ? NULL : sb_place_list_orphans (motor, self->address);
  g_autoptr (GError) error = NULL;
  SbJoint joint;

  if (!sb_joint_load (&joint, motor->key, &error))
    set_trouble (motor, _ ("%s Mend the file, or reset the profile."), error->message);
  else if (sb_motor_withholds_identity (motor) && !sb_address_is_simulated (self->address) &&
           ((motor->unit.is_doubtful && resident != NULL && resident->serial[0] != '\0' &&
             sb_joint_exists (resident->profile_key)) ||
            (!is_stored && sb_place_has_serial_profiles (motor))))
    set_trouble (motor, _ ("Its serial number could not be read, and a profile may be stored under "
                           "it. Scan again, or reset the profile if it never tells one."));
  for (guint i = 0; orphans != NULL && orphans[i] != NULL && motor->profile_trouble[0] == '\0'; i++)
    if (may_be_ours (self, orphans[i]))
      {
        g_autofree char *path = sb_joint_get_path (orphans[i]);
        g_autofree char *name = g_filename_display_name (path);

        g_strlcpy (motor->offered_key, orphans[i], sizeof motor->offered_key);
        set_trouble (
            motor,
            _ ("%s is for this ID on an adapter that is gone, or has a new name. Adopt that "
               "profile, or reset this one."),
            name);
      }
  motor->profile = joint.profile;
  motor->envelope = joint.envelope;
  if (motor->unit.is_doubtful || (unit != NULL && unit->has_own_name))
    g_strlcpy (motor->profile.name, unit != NULL ? unit->name : "", sizeof motor->profile.name);
}

static void
take_unit (const Recognition *self, const SbUnitRecord *unit)
{
  SbUnitInfo *info = &self->motor->unit;

  if (unit != NULL)
    *info = unit->unit;
  info->is_replacement = unit != NULL && unit->replaced[0] != '\0';
  info->offset = sb_fingerprint_get (self->fingerprint, SB_MARK_OFFSET);
  load_profile (self, unit);
}

/* The key under which the first release kept what it had written to the motor. */
static char *
make_stem (const Recognition *self)
{
  return sb_joint_exists (self->motor->key) ? g_strdup (self->motor->key)
                                            : sb_place_make_key (self->motor, self->address);
}

char *
sb_motor_recognise (SbMotor *self,
                    SbRegistry *registry,
                    const SbAddress *address,
                    const SbFingerprint *fingerprint,
                    const SbClaim *claim,
                    GPtrArray *remarks)
{
  Recognition recognition = { self, registry, address, fingerprint, claim, remarks };
  g_autoptr (GError) error = NULL;
  g_autofree char *stem = NULL;
  char *former_key = NULL;
  SbUnitRecord *unit;

  find_place (&recognition);
  stem = make_stem (&recognition);
  unit = find_unit (&recognition);
  if (unit != NULL && has_arrived (&recognition, unit))
    former_key = g_strdup (unit->profile_key);
  self->unit.is_doubtful = unit == NULL && is_doubtful (&recognition);
  if (self->unit.is_doubtful)
    {
      g_snprintf (self->unit.key, sizeof self->unit.key, "%.96s_%08x", stem, g_random_int ());
      if (recognition.expected != NULL && !sb_joint_exists (self->key))
        g_strlcpy (self->key, recognition.expected->profile_key, sizeof self->key);
      remark (&recognition, _ ("too few replies came to recognise it, so it is taken for another "
                               "unit until the next scan."));
    }
  else
    fit (&recognition, unit = unit != NULL ? unit : sb_registry_add (registry, stem));
  take_unit (&recognition, unit);
  if (self->profile_trouble[0] != '\0')
    remark (&recognition, self->profile_trouble);
  if (!sb_registry_commit (registry, &error))
    g_ptr_array_add (remarks, g_strdup_printf (_ ("Motors cannot be recognised in a later run: %s"),
                                               error->message));
  return former_key;
}

void
sb_motor_presume (SbMotor *self, SbRegistry *registry, const SbAddress *address)
{
  Recognition recognition = { self, registry, address, &(SbFingerprint){ 0 }, &(SbClaim){ 0 } };
  g_autofree char *stem = NULL;
  const SbUnitRecord *unit;

  find_place (&recognition);
  stem = make_stem (&recognition);
  unit = find_unit (&recognition);
  if (unit == NULL && resident_is_kin (&recognition) && !sb_motor_tells_serial (self))
    unit = recognition.resident;
  self->unit = (SbUnitInfo){ 0 };
  g_strlcpy (self->unit.key, stem, sizeof self->unit.key);
  take_unit (&recognition, unit);
  sb_registry_commit (registry, NULL);
}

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
  SbJoint joint = sb_joint_get_default ();

  if (takes_offer && self->offered_key[0] == '\0')
    return SB_REFUSE (error, _ ("There is no profile to adopt."));
  if (takes_offer && !sb_joint_load (&joint, self->offered_key, error))
    return FALSE;
  g_strlcpy (joint.adapter, self->adapter, sizeof joint.adapter);
  return sb_joint_replace (&joint, self->key, error);
}
