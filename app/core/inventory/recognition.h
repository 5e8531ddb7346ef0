/* Tells which unit a motor is, and gives it the profile of the joint that it is fitted to. */
#pragma once

#include "app/core/inventory/registry.h"

/* Both set the motor's unit, key, profile and envelope, or its trouble with them. */

/* By its serial number, its fingerprint or the user's word; in doubt it is a new one. Adds to
 * `remarks` what the user would not expect. Returns the key that it had, if it has just arrived on
 * a new ID; or NULL. */
char *sb_motor_recognise (SbMotor *self,
                          SbRegistry *registry,
                          const SbAddress *address,
                          const SbFingerprint *fingerprint,
                          const SbClaim *claim,
                          GArray *remarks);
/* For one that cannot be read: takes it for the last in its place, and changes no record. */
void sb_motor_presume (SbMotor *self, SbRegistry *registry, const SbAddress *address);
