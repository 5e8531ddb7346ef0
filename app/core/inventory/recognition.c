#include "app/core/inventory/recognition.h"

#include "app/core/inventory/fitting.h"
#include "app/core/inventory/joint.h"
#include "app/core/inventory/place.h"
#include "proto/reasons.h"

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

static const char *
get_serial (const SbMotor *motor)
{
  return sb_motor_reports_serial (motor) ? motor->identity.serial : "";
}

static gboolean
is_on_adapter (const SbFitting *self, const SbUnitRecord *record)
{
  return sb_place_match_adapter (record->adapter, self->address) == SB_ADAPTER_SAME ||
         (record->serial[0] == '\0' && g_str_equal (record->profile_key, self->motor->key));
}

static void
find_place (SbFitting *self)
{
  SbMotor *motor = self->motor;
  g_autofree char *key = sb_place_find_key (motor, self->address);
  g_autofree char *adapter = sb_place_name_adapter (self->address);

  g_strlcpy (motor->key, key, sizeof motor->key);
  g_strlcpy (motor->adapter, adapter, sizeof motor->adapter);
  for (guint i = 0; i < self->records->len; i++)
    {
      SbUnitRecord *record = self->records->pdata[i];

      if (record->is_fitted && record->id == motor->id && !sb_fitting_resident_is_kin (self) &&
          record->protocol->medium == motor->dialect.protocol->medium &&
          is_on_adapter (self, record))
        self->resident = record;
      if (record->next_id == motor->id && record->protocol == motor->dialect.protocol &&
          is_on_adapter (self, record))
        self->expected = record;
    }
  /* That outlasts a change in the adapter's name which the file's own name does not. */
  if (sb_fitting_resident_is_kin (self) && self->resident->serial[0] == '\0' &&
      !sb_motor_reports_serial (motor) && sb_joint_exists (self->resident->profile_key))
    g_strlcpy (motor->key, self->resident->profile_key, sizeof motor->key);
}

static Match
match_fingerprint (const SbFitting *self, const SbUnitRecord *record)
{
  guint id = self->motor->id;
  SbLikeness likeness = record->id == id || record->next_id == id
                            ? sb_fitting_compare (self, record)
                            : SB_LIKENESS_DIFFERENT;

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
match (const SbFitting *self, const SbUnitRecord *record)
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
      g_str_equal (record->unit.key,
                   resident->replaced[0] != '\0' &&
                           sb_fitting_compare (self, resident) != SB_LIKENESS_DIFFERENT
                       ? resident->replaced
                       : resident->unit.key))
    return MATCH_CLAIMED;
  return match_fingerprint (self, record);
}

static SbUnitRecord *
find_unit (const SbFitting *self)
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
is_doubtful (const SbFitting *self)
{
  const SbUnitRecord *likely = sb_fitting_resident_is_kin (self) ? self->resident : self->expected;

  if (likely == NULL || self->claim->kind != SB_CLAIM_NONE || self->claim->label[0] != '\0')
    return FALSE;
  if (likely->serial[0] != '\0')
    return sb_motor_withholds_identity (self->motor);
  return sb_fitting_compare (self, likely) == SB_LIKENESS_UNREAD;
}

static gboolean
has_arrived (const SbFitting *self, const SbUnitRecord *unit)
{
  return unit->next_id == self->motor->id && unit->id != self->motor->id;
}

static void
fit (const SbFitting *self, SbUnitRecord *unit)
{
  SbMotor *motor = self->motor;

  sb_fitting_bring_profile (self, unit, has_arrived (self, unit));
  if (unit != self->resident)
    {
      gboolean replaces = sb_fitting_resident_is_kin (self) && !has_arrived (self, unit) &&
                          self->claim->kind != SB_CLAIM_SAME;

      g_strlcpy (unit->replaced, replaces ? self->resident->unit.key : "", sizeof unit->replaced);
      g_strlcpy (unit->adapter, motor->adapter, sizeof unit->adapter);
      /* On RS485, motors of two protocols can have one ID. */
      if (sb_fitting_resident_is_kin (self) ||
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

static void
take_unit (const SbFitting *self, const SbUnitRecord *unit)
{
  SbUnitInfo *info = &self->motor->unit;

  if (unit != NULL)
    *info = unit->unit;
  info->is_replacement = unit != NULL && unit->replaced[0] != '\0';
  info->offset = sb_fingerprint_get (self->fingerprint, SB_MARK_OFFSET);
  sb_fitting_load_profile (self, unit);
}

/* The key under which the first release kept what it had written to the motor. */
static char *
make_stem (const SbFitting *self)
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
                    GArray *remarks)
{
  SbFitting fitting = {
    self, registry, address, fingerprint, claim, remarks, sb_registry_begin (registry)
  };
  g_autoptr (GError) error = NULL;
  g_autofree char *stem = NULL;
  char *former_key = NULL;
  SbUnitRecord *unit;

  find_place (&fitting);
  stem = make_stem (&fitting);
  unit = find_unit (&fitting);
  if (unit != NULL && has_arrived (&fitting, unit))
    former_key = g_strdup (unit->profile_key);
  self->unit.is_doubtful = unit == NULL && is_doubtful (&fitting);
  if (self->unit.is_doubtful)
    {
      g_snprintf (self->unit.key, sizeof self->unit.key, "%.96s_%08x", stem, g_random_int ());
      if (fitting.expected != NULL && !sb_joint_exists (self->key))
        g_strlcpy (self->key, fitting.expected->profile_key, sizeof self->key);
      sb_fitting_remark (&fitting, "unit-in-doubt");
    }
  else
    {
      if (unit == NULL)
        unit = sb_registry_add (registry, stem, sb_motor_reports_serial (self));
      fit (&fitting, unit);
    }
  take_unit (&fitting, unit);
  if (!sb_registry_commit (registry, &error))
    {
      SbReasons cause = sb_error_get_reasons (error);

      g_array_append_vals (remarks, sb_reasons_append (SB_REASONS ("registry-unsaved"), &cause), 1);
    }
  return former_key;
}

void
sb_motor_presume (SbMotor *self, SbRegistry *registry, const SbAddress *address)
{
  SbFitting fitting = { self,
                        registry,
                        address,
                        &(SbFingerprint){ 0 },
                        &(SbClaim){ 0 },
                        .records = sb_registry_read (registry) };
  g_autofree char *stem = NULL;
  const SbUnitRecord *unit;

  find_place (&fitting);
  stem = make_stem (&fitting);
  unit = find_unit (&fitting);
  if (unit == NULL && sb_fitting_resident_is_kin (&fitting) && !sb_motor_reports_serial (self))
    unit = fitting.resident;
  self->unit = (SbUnitInfo){ 0 };
  g_strlcpy (self->unit.key, stem, sizeof self->unit.key);
  take_unit (&fitting, unit);
}
