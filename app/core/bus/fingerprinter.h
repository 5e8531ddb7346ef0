/* Reads a motor's fingerprint in the background, so that a scan has those of all at once. It goes
 * by ID and not by handle, since what answers may be a unit that has none yet. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/bus/transactions.h"
#include "app/core/model/fingerprint.h"

typedef struct
{
  SbBus *bus; /* NULL until it is started, and again once it is finished */
  SbMotor motor;
  SbTransaction transaction;
  guint next_parameter;
  gboolean speaks_protocol;
  SbFingerprint fingerprint;
} SbFingerprinter;

/* A motor that tells a serial number is asked nothing. */
void sb_fingerprinter_start (SbFingerprinter *self, SbBus *bus, const SbMotor *motor);
/* Waits for the last reply. */
SbFingerprint sb_fingerprinter_finish (SbFingerprinter *self);

/* Adds the gains in a block that was read from that store, or is being written to it. */
void sb_fingerprint_add_block (SbFingerprint *self,
                               const SbMotor *motor,
                               SbStore store,
                               const SbMessage *block);
