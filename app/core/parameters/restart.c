#include "app/core/parameters/restart.h"

#include "app/core/bus/ids.h"
#include "app/core/bus/scan.h"
#include "app/core/bus/units.h"
#include "app/core/model/wording.h"
#include "app/core/parameters/unit-stamp.h"
#include "app/core/parameters/witness.h"
#include "app/core/safety/control.h"
#include "app/core/safety/device-checks.h"
#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define LOOK_PERIOD_US 50000
/* After the command: until a drive that still answers has ignored it, and until a silent one is
 * given up. */
#define COMMAND_NOTICE_US (2 * G_USEC_PER_SEC)
#define COMMAND_PATIENCE_US (10 * G_USEC_PER_SEC)
/* A drive may answer before it has loaded its settings. */
#define BOOT_US 300000

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  const SbRestartOptions *options;
  SbWitness witness;
  guint n_restarts; /* when the wait began */
  gboolean is_silent;
} Wait;

gboolean
sb_motor_can_restart (const SbMotor *motor)
{
  return sb_dialect_can (&motor->dialect, SB_OP_RESTART, 0);
}

static void
prompt (const Wait *self, SbPrompt kind, const char *text)
{
  if (self->options->prompt != NULL &&
      (kind == SB_PROMPT_WITNESS || self->options->restart == SB_RESTART_POWER_CYCLE))
    self->options->prompt (kind, text, self->options->data);
}

static gboolean
check_command (const Wait *self, GError **error)
{
  gboolean at_rest;

  if (!sb_motor_can_restart (self->motor))
    return SB_REFUSE (error, _ ("This motor has no restart command. Cycle its power instead."));
  if (!sb_bus_await_rest (self->bus, self->motor->handle, &at_rest, error))
    return FALSE;
  return at_rest ||
         SB_REFUSE (error,
                    _ ("The motor is turning. Stop it, and support its load, before a restart."));
}

static gboolean
plant_witness (Wait *self, GError **error)
{
  g_autofree char *text = NULL;

  if (!sb_witness_choose (&self->witness, self->bus, self->motor->handle, error))
    return FALSE;
  if (self->witness.parameter == NULL)
    return TRUE;
  text = sb_witness_describe (&self->witness, self->motor);
  prompt (self, SB_PROMPT_WITNESS, text);
  return sb_witness_plant (&self->witness, self->bus, self->motor->handle, error);
}

static gboolean
bring_about (const Wait *self, GError **error)
{
  const char *instruction = self->options->instruction;
  guint handle = self->motor->handle;

  if (self->options->restart == SB_RESTART_POWER_CYCLE)
    {
      prompt (self, SB_PROMPT_POWER_OFF,
              instruction != NULL
                  ? instruction
                  : _ ("Switch the motor’s power off now. Leave the adapter plugged in."));
      return TRUE;
    }
  if (sb_bus_check_cancelled (self->bus, error) ||
      !sb_bus_ask (self->bus, handle, &(SbMessage){ SB_OP_RESTART }, NULL, error))
    return FALSE;
  sb_bus_log (self->bus, SB_EVENT_RESTART, handle, SB_REASONS ("restart"));
  return TRUE;
}

/* Where there is a witness it alone decides: the turn count and the state can change otherwise. */
static SbEvidence
look (const Wait *self)
{
  guint handle = self->motor->handle;

  if (self->witness.parameter != NULL)
    return sb_witness_read (&self->witness, self->bus, handle) == SB_WITNESS_GONE
               ? SB_EVIDENCE_RAM
               : SB_EVIDENCE_NONE;
  sb_bus_look_for_restart (self->bus, handle, NULL);
  return self->motor->device.n_restarts != self->n_restarts ? self->motor->device.evidence
                                                            : SB_EVIDENCE_NONE;
}

/* Twice, since one reading may be a late reply to a read from before the witness. */
static gboolean
look_twice (const Wait *self, SbEvidence *evidence, GError **error)
{
  *evidence = look (self);
  if (*evidence == SB_EVIDENCE_NONE)
    return TRUE;
  if (!sb_bus_run (self->bus, BOOT_US, error))
    return FALSE;
  *evidence = look (self);
  return TRUE;
}

static gboolean
fail_for_other_unit (guint id, GError **error)
{
  return sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("other-unit-answers", { id }));
}

/* That ID was free, and only a restart brings the motor there. */
static gboolean
look_at_new_id (const Wait *self, SbEvidence *evidence, GError **error)
{
  guint id = self->options->new_id;
  SbScanOptions options = { sb_id_set_of (id), self->motor->dialect.protocol, .share_bus = TRUE };
  g_autoptr (SbScan) scan = sb_scan_run (self->bus, &options, NULL);
  const SbMotor *found;

  if (scan == NULL || scan->motors->len == 0)
    return TRUE;
  for (guint i = 0; i < scan->remarks->len; i++)
    sb_bus_log (self->bus, SB_EVENT_WARNING, 0, &g_array_index (scan->remarks, SbReasons, i));
  found = sb_bus_get_motor (self->bus, g_array_index (scan->motors, guint, 0));
  if (found->handle != self->motor->successor)
    return found->unit.is_doubtful || fail_for_other_unit (id, error);
  *evidence = SB_EVIDENCE_RAM;
  /* Even if that is cancelled, the witness is gone. */
  sb_bus_run (self->bus, BOOT_US, NULL);
  return TRUE;
}

static void
explain_failure (const Wait *self, GError **error)
{
  const char *reason;

  if (self->is_silent)
    reason = "not-back";
  else if (self->witness.parameter == NULL)
    reason = "no-witness";
  else if (self->options->restart == SB_RESTART_COMMAND)
    reason = "restart-ignored";
  else
    reason = "ram-kept";
  if (self->options->needs_word != NULL)
    *self->options->needs_word = !self->is_silent && self->witness.parameter == NULL;
  sb_set_error (error, SB_ERROR_NO_REPLY, SB_REASONS (reason));
}

static gboolean
has_time (const Wait *self, gint64 start_us)
{
  gint64 waited_us = sb_bus_now_us (self->bus) - start_us;

  if (self->options->restart == SB_RESTART_POWER_CYCLE)
    return waited_us < self->options->patience_us;
  return waited_us < (self->is_silent ? COMMAND_PATIENCE_US : COMMAND_NOTICE_US);
}

/* Silence only tells which prompt is due. */
static SbEvidence
watch (Wait *self, GError **error)
{
  gint64 start_us = sb_bus_now_us (self->bus);
  gboolean was_silent = FALSE;

  while (has_time (self, start_us))
    {
      g_autoptr (GError) cause = NULL;
      SbEvidence evidence = SB_EVIDENCE_NONE;

      if (!sb_bus_run (self->bus, LOOK_PERIOD_US, error))
        return SB_EVIDENCE_NONE;
      self->is_silent = !sb_bus_probe_motor (self->bus, self->motor->handle, &cause);
      if (self->motor->presence > SB_PRESENCE_SILENT && cause != NULL)
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return SB_EVIDENCE_NONE;
        }
      if (!self->is_silent && !look_twice (self, &evidence, error))
        return SB_EVIDENCE_NONE;
      if (self->is_silent && self->options->new_id != 0 && !look_at_new_id (self, &evidence, error))
        return SB_EVIDENCE_NONE;
      if (evidence != SB_EVIDENCE_NONE)
        return evidence;

      if (self->is_silent == was_silent || !sb_bus_get_stats (self->bus).linked)
        continue;
      was_silent = self->is_silent;
      if (self->is_silent)
        prompt (self, SB_PROMPT_POWER_ON,
                _ ("The motor no longer answers. Switch its power on again."));
      else if (self->witness.parameter == NULL)
        break;
      else
        prompt (self, SB_PROMPT_POWER_OFF,
                _ ("The motor answers again, but has not restarted. Switch its power off."));
    }
  explain_failure (self, error);
  return SB_EVIDENCE_NONE;
}

/* Another motor lacks the witness too. Gains cannot tell, for they are what is being checked. */
static gboolean
check_same_unit (const Wait *self, double old_offset, GError **error)
{
  SbMotor old = *self->motor;
  guint handle;

  if (!sb_motor_reports_serial (&old) &&
      !islessgreater (sb_bus_read_encoder_offset (self->bus, old.handle), old_offset))
    return TRUE;
  handle = sb_bus_check_unit (self->bus, old.handle, &(SbClaim){ 0 }, NULL);
  if (handle != 0 && handle != old.handle)
    return fail_for_other_unit (old.id, error);
  /* What is in use need not be what is stored. */
  sb_bus_set_profile (self->bus, old.handle, &old.profile);
  sb_bus_set_envelope (self->bus, old.handle, &old.envelope);
  return TRUE;
}

static SbEvidence
take_word (SbBus *bus, guint handle, SbEvidence evidence, GError **error)
{
  if (!sb_bus_run (bus, BOOT_US, error) || !sb_bus_probe_motor (bus, handle, error))
    return SB_EVIDENCE_NONE;
  evidence = evidence != SB_EVIDENCE_NONE ? evidence : SB_EVIDENCE_WORD;
  sb_bus_note_restart (bus, handle, evidence);
  return evidence;
}

static void
note_restart (const Wait *self, SbEvidence evidence)
{
  guint successor = self->motor->successor;

  if (successor != 0)
    {
      /* Its angle there is first held against the stored one, as on any new connection. */
      sb_bus_look_for_restart (self->bus, successor, NULL);
      sb_bus_note_restart (self->bus, successor, evidence);
    }
  else if (self->motor->device.n_restarts == self->n_restarts)
    sb_bus_note_restart (self->bus, self->motor->handle, evidence);
}

SbEvidence
sb_restart_await (SbBus *bus, guint handle, const SbRestartOptions *options, GError **error)
{
  Wait self = { bus, sb_bus_get_motor (bus, handle), options };
  SbEvidence evidence = SB_EVIDENCE_NONE;
  g_autoptr (GError) failure = NULL;
  double offset;

  if (options->restart == SB_RESTART_DONE)
    return take_word (bus, handle, options->evidence, error);
  if ((options->restart == SB_RESTART_COMMAND && !check_command (&self, error)) ||
      (options->new_id != 0 && !sb_bus_check_id_free (bus, options->new_id, error)) ||
      !plant_witness (&self, error))
    return SB_EVIDENCE_NONE;

  offset = sb_bus_read_encoder_offset (bus, handle);
  /* An earlier restart must not pass for this one. */
  sb_bus_look_for_restart (bus, handle, NULL);
  self.n_restarts = self.motor->device.n_restarts;
  sb_bus_expect_restart (bus, handle,
                         options->restart == SB_RESTART_COMMAND ? SB_EXPECT_RESTART
                                                                : SB_EXPECT_POWER_CYCLE);
  if (bring_about (&self, &failure))
    evidence = watch (&self, &failure);
  if (evidence != SB_EVIDENCE_NONE)
    note_restart (&self, evidence);
  sb_bus_end_restart (bus);
  if (evidence == SB_EVIDENCE_NONE)
    {
      if (self.witness.parameter != NULL)
        sb_witness_remove (&self.witness, bus, handle, failure);
      g_propagate_error (error, g_steal_pointer (&failure));
      return SB_EVIDENCE_NONE;
    }
  return self.motor->successor != 0 || check_same_unit (&self, offset, error) ? evidence
                                                                              : SB_EVIDENCE_NONE;
}

char *
sb_restart_describe_evidence (SbEvidence evidence)
{
  return sb_reasons_describe (
      SB_REASONS ("evidence", .texts = { sb_evidence_get_name (evidence) }));
}
