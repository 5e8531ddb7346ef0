/* A motor that has been found in a place, and the profile that it gets there. */
#pragma once

#include "app/core/inventory/registry.h"

typedef struct
{
  SbMotor *motor;
  SbRegistry *registry;
  const SbAddress *address;
  const SbFingerprint *fingerprint;
  const SbClaim *claim;
  GArray *remarks;

  const GPtrArray *records;
  SbUnitRecord *resident; /* the last unit in this place; NULL for none */
  SbUnitRecord *expected; /* one that has been sent this ID; the same */
} SbFitting;

static inline gboolean
sb_fitting_resident_is_kin (const SbFitting *self)
{
  return self->resident != NULL && self->resident->protocol == self->motor->dialect.protocol;
}

/* The motor's fingerprint with that unit's. */
SbLikeness sb_fitting_compare (const SbFitting *self, const SbUnitRecord *record);
void sb_fitting_remark (const SbFitting *self, const char *reason);

/* Moves or copies a profile to the motor's key where it needs one, before the unit's record is
 * brought up to date. `has_arrived` is for one that we have sent to this ID. */
void sb_fitting_bring_profile (const SbFitting *self, SbUnitRecord *unit, gboolean has_arrived);
/* Sets the motor's profile and envelope, or its trouble with them. `unit` may be NULL. */
void sb_fitting_load_profile (const SbFitting *self, const SbUnitRecord *unit);
