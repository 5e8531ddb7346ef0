/* Which unit a motor on the bus is, and what is stored about it. */
#pragma once

#include "app/core/bus/node.h"

/* For the next motor that is found on that ID. */
void sb_bus_claim_unit (SbBus *self, guint id, const SbClaim *claim);
/* Reads again which unit answers for that motor, and logs what it did
 * not expect. Returns its handle: another if it is another unit, and 0 on failure. */
guint sb_bus_check_unit (SbBus *self, guint handle, const SbClaim *claim, GError **error);
/* See sb_motor_mend_profile(). Returns as sb_bus_check_unit() does. */
guint sb_bus_mend_profile (SbBus *self, guint handle, gboolean takes_offer, GError **error);
/* Its profile is to go with it to the ID that it has been sent, even if one is stored there. */
void sb_bus_prefer_own_profile (SbBus *self, guint handle);

/* The rest is for the bus. */

typedef struct SbUnits SbUnits;

SbUnits *sb_units_new (SbBus *bus);
void sb_units_free (SbUnits *self);
/* Gives a motor what is stored about the last unit in its place, and sends nothing. It blocks
 * without turning the bus, so it is only for one that listens. */
void sb_units_recall (const SbUnits *self, SbMotor *motor);
/* Optional: begins the reads for the next function, so that those of several motors overlap. */
void sb_units_prepare_admission (SbUnits *self, const SbMotor *found);
/* Recognises a motor that a scan has found, with reads alone, and adds it or brings its old entry
 * up to date. Adds to `remarks` what the user would not expect. */
SbNode *sb_units_admit (SbUnits *self, const SbMotor *found, GArray *remarks);
/* Before a request is sent, so that a unit is still known after what we write to it. Only a write
 * to ROM waits for the disk. */
void sb_units_note_request (SbUnits *self, guint handle, const SbMessage *request);
