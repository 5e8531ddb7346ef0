#include "app/core/safety/restart.h"

#include "proto/codec.h"

#include <string.h>

/* `n_witnesses` for none. */
static guint
find (const SbRestartDetector *self, guint8 block)
{
  guint i = 0;

  while (i < self->n_witnesses && self->witnesses[i].block != block)
    i++;
  return i;
}

static void
copy_payload (guint8 bytes[SB_WITNESS_BYTES], const SbMessage *message)
{
  memset (bytes, 0, SB_WITNESS_BYTES);
  memcpy (bytes, message->payload, MIN (message->payload_length, SB_WITNESS_BYTES));
}

static gboolean
is_same (const guint8 a[SB_WITNESS_BYTES], const guint8 b[SB_WITNESS_BYTES])
{
  return memcmp (a, b, SB_WITNESS_BYTES) == 0;
}

void
sb_restart_forget (SbRestartDetector *self)
{
  for (guint i = 0; i < self->n_witnesses; i++)
    self->witnesses[i].is_known = FALSE;
  self->was_on = FALSE;
}

void
sb_restart_on_request (SbRestartDetector *self, const SbMotor *motor, const SbMessage *request)
{
  guint i = find (self, request->block);

  switch (request->op)
    {
    case SB_OP_WRITE_RAM:
      /* A block that cannot be read may overlap those that can. */
      if (!sb_dialect_can (&motor->dialect, SB_OP_READ_RAM, request->block))
        sb_restart_forget (self);
      else if (i < self->n_witnesses)
        {
          self->witnesses[i].is_known = FALSE;
          self->witnesses[i].was_written = TRUE;
          copy_payload (self->witnesses[i].written, request);
        }
      break;
    /* On some firmware these set RAM too. */
    case SB_OP_WRITE_ROM:
    case SB_OP_SAVE_STAGED:
    case SB_OP_FACTORY_RESET:
    case SB_OP_CALIBRATE:
      sb_restart_forget (self);
      break;
    case SB_OP_OFF:
    case SB_OP_ZERO_ROM:
    case SB_OP_CLEAR_FAULTS:
      self->was_on = FALSE;
      break;
    default:
      break;
    }
}

/* A late reply can pass for a fresh one, so a change counts only when it is read twice. */
static gboolean
has_changed (SbRamWitness *self, const SbMessage *reply)
{
  guint8 bytes[SB_WITNESS_BYTES];
  gboolean expected;

  copy_payload (bytes, reply);
  expected = !self->is_known || is_same (bytes, self->bytes) ||
             (self->was_written && is_same (bytes, self->written));
  if (!expected && !(self->has_rival && is_same (bytes, self->rival)))
    {
      memcpy (self->rival, bytes, sizeof bytes);
      self->has_rival = self->is_due = TRUE;
      return FALSE;
    }
  memcpy (self->bytes, bytes, sizeof bytes);
  self->was_written &= !is_same (bytes, self->written);
  self->is_known = TRUE;
  self->has_rival = self->is_due = FALSE;
  return !expected;
}

/* A drive without an enable command starts switched off, and stays on while it is commanded. */
static gboolean
fell_back_to_off (SbRestartDetector *self, const SbMotor *motor, const SbMessage *reply)
{
  gboolean is_commanded = sb_device_is_commanded (&motor->device);
  gboolean was_on = self->was_on;

  if (reply->state == SB_STATE_UNKNOWN || sb_dialect_can (&motor->dialect, SB_OP_ENABLE, 0))
    return FALSE;
  self->was_on = reply->state == SB_STATE_ON && is_commanded;
  return was_on && is_commanded && reply->state == SB_STATE_OFF && reply->faults == 0;
}

SbEvidence
sb_restart_on_reply (SbRestartDetector *self, const SbMotor *motor, const SbMessage *reply)
{
  guint i;

  if (reply->op != SB_OP_READ_RAM || reply->unknown_block)
    return fell_back_to_off (self, motor, reply) ? SB_EVIDENCE_STATE : SB_EVIDENCE_NONE;

  i = find (self, reply->block);
  if (i == SB_MAX_WITNESSES)
    return SB_EVIDENCE_NONE;
  if (i == self->n_witnesses)
    self->witnesses[self->n_witnesses++] = (SbRamWitness){ reply->block };
  return has_changed (&self->witnesses[i], reply) ? SB_EVIDENCE_RAM : SB_EVIDENCE_NONE;
}

void
sb_restart_set_due (SbRestartDetector *self, gboolean is_due)
{
  for (guint i = 0; i < self->n_witnesses; i++)
    self->witnesses[i].is_due = is_due;
}

guint8
sb_restart_find_due (const SbRestartDetector *self)
{
  for (guint i = 0; i < self->n_witnesses; i++)
    if (self->witnesses[i].is_due)
      return self->witnesses[i].block;
  return 0;
}

const guint8 *
sb_restart_get_block (const SbRestartDetector *self, guint8 block)
{
  guint i = find (self, block);

  return i < self->n_witnesses ? self->witnesses[i].bytes : NULL;
}
