/* Detects that a drive has restarted, from what only a restart resets. Every block that is read
 * from RAM becomes a witness. The turn count is another, which position.h follows. Pure. */
#pragma once

#include "app/core/model/motor.h"

#define SB_MAX_WITNESSES 16
#define SB_WITNESS_BYTES 8

typedef struct
{
  guint8 block;
  gboolean is_known; /* `bytes` is what RAM should hold */
  gboolean is_due;   /* to be read again */
  gboolean has_rival;
  gboolean was_written;
  guint8 bytes[SB_WITNESS_BYTES];   /* as last read */
  guint8 rival[SB_WITNESS_BYTES];   /* read once in their place */
  guint8 written[SB_WITNESS_BYTES]; /* which may take effect late */
} SbRamWitness;

typedef struct
{
  SbRamWitness witnesses[SB_MAX_WITNESSES];
  guint n_witnesses;
  gboolean was_on;   /* and nothing of ours has switched it off since */
} SbRestartDetector; /* starts zeroed */

void
sb_restart_on_request (SbRestartDetector *self, const SbMotor *motor, const SbMessage *request);
/* Takes any reply. */
SbEvidence
sb_restart_on_reply (SbRestartDetector *self, const SbMotor *motor, const SbMessage *reply);
/* After a restart, so that it counts once. */
void sb_restart_forget (SbRestartDetector *self);

/* Makes every witness due, or none. */
void sb_restart_set_due (SbRestartDetector *self, gboolean is_due);
/* The next block to read from RAM; 0 for none. */
guint8 sb_restart_find_due (const SbRestartDetector *self);

/* A block's bytes as last read; NULL if it never was. */
const guint8 *sb_restart_get_block (const SbRestartDetector *self, guint8 block);
