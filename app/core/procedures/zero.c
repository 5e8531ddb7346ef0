#include "app/core/procedures/zero.h"

#include "app/core/parameters/backup.h"
#include "app/core/parameters/restart.h"
#include "app/core/parameters/shadow.h"
#include "app/core/parameters/witness.h"
#include "app/core/procedures/wizard-private.h"
#include "app/core/procedures/write.h"
#include "app/core/procedures/zero-reading.h"
#include "app/core/procedures/zero-warnings.h"
#include "app/core/safety/device-checks.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define RAM_TRIES 4

typedef struct
{
  SbWizard wizard;
  SbZeroOptions options;
  SbZeroReading before;
  /* Counts; NAN where the motor does not tell. */
  double old_offset;
  double new_offset;
  SbDelivery delivery;
} Zero;

static const SbOp ops[SB_N_ZERO_WAYS] = { SB_OP_ZERO_RAM, SB_OP_ZERO_ROM, SB_OP_WRITE_OFFSET,
                                          SB_OP_WRITE_OFFSET };

gboolean
sb_motor_can_zero (const SbMotor *motor, SbZeroWay way)
{
  return sb_dialect_can (&motor->dialect, ops[way], 0);
}

static gboolean
is_by_number (const Zero *self)
{
  return ops[self->options.way] == SB_OP_WRITE_OFFSET;
}

static gboolean
awaits_power_cycle (const Zero *self)
{
  return self->options.way != SB_ZERO_RAM &&
         self->wizard.motor->dialect.protocol->zero_awaits_power_cycle;
}

static gboolean
read_after_pause (Zero *self, SbZeroReading *reading, GError **error)
{
  SbWizard *wizard = &self->wizard;

  return sb_bus_run (wizard->bus, SB_WIZARD_BOOT_US, error) &&
         sb_zero_reading_take (reading, wizard->bus, wizard->motor->handle, error);
}

static void
add_angle (SbWizard *self, double angle_deg)
{
  sb_wizard_add_fact (self, "angle-now", angle_deg / sb_motor_get_ratio (self->motor), NULL);
}

/* A reading that is missing says nothing against the zero. Takes `cause`. */
static gboolean
give_up (SbWizard *self, const char *reason, GError *cause, GError **error)
{
  g_autoptr (GError) owned = cause;

  if (g_error_matches (cause, SB_ERROR, SB_ERROR_CANCELLED))
    {
      g_propagate_error (error, g_steal_pointer (&owned));
      return FALSE;
    }
  sb_wizard_note (self, "%s", cause->message);
  return sb_wizard_conclude (self, self->if_left,
                             sb_reasons_append (SB_REASONS (reason), SB_REASONS (self->aftermath)));
}

static void
on_prompt (SbPrompt prompt, const char *text, gpointer wizard)
{
  if (prompt == SB_PROMPT_WITNESS)
    sb_wizard_note (wizard, "%s", text);
  else
    sb_wizard_show (wizard, prompt == SB_PROMPT_POWER_OFF ? SB_MANUAL_CYCLE_POWER : SB_MANUAL_NONE,
                    text);
}

/* On a motor that has no other witness, the zero coming into force is one. */
static SbEvidence
await_restart (Zero *self, GError **error)
{
  SbBus *bus = self->wizard.bus;
  guint handle = self->wizard.motor->handle;
  gboolean needs_word = FALSE;
  SbRestartOptions options = {
    SB_RESTART_POWER_CYCLE,
    self->options.patience_us,
    on_prompt,
    self,
    awaits_power_cycle (self)
        ? _ ("Switch the motor off without moving the shaft, and leave the adapter plugged in. The "
             "new zero takes effect only after a power cycle.")
        : _ ("Switch the motor off without moving the shaft, and leave the adapter plugged in. "
             "Only a power cycle proves that the zero is stored."),
    .needs_word = &needs_word,
  };
  SbZeroReading reading;
  gboolean was_off_zero = sb_zero_reading_take (&reading, bus, handle, NULL) &&
                          !sb_zero_reading_is_in_turn_at (&reading, 0);
  SbEvidence evidence = sb_restart_await (bus, handle, &options, error);

  if (!needs_word || !was_off_zero || is_by_number (self) ||
      !read_after_pause (self, &reading, NULL) || !sb_zero_reading_is_in_turn_at (&reading, 0))
    return evidence;
  g_clear_error (error);
  sb_bus_note_restart (bus, handle, SB_EVIDENCE_RAM);
  return SB_EVIDENCE_RAM;
}

static gboolean
verify_by_power_cycle (SbWizard *wizard, GError **error)
{
  Zero *self = (Zero *) wizard;
  GError *cause = NULL;
  SbEvidence evidence = await_restart (self, &cause);
  SbConclusion conclusion;
  SbZeroReading after;
  const char *reason;

  if (evidence == SB_EVIDENCE_NONE)
    return give_up (wizard, "no-power-cycle", cause, error);
  if (!read_after_pause (self, &after, &cause))
    return give_up (wizard, "angle-unread", cause, error);

  add_angle (wizard, remainder (after.angle_deg, 360));
  sb_wizard_add_fact (wizard, "restart-evidence", NAN, sb_evidence_get_name (evidence));
  conclusion =
      is_by_number (self)
          ? sb_zero_reading_classify_offset (&after, self->new_offset, &reason)
          : sb_zero_reading_classify_mark (&after, &self->before, self->new_offset, &reason);
  return sb_wizard_conclude (
      wizard, conclusion,
      sb_reasons_append (SB_REASONS (reason),
                         SB_REASONS ("evidence", .texts = { sb_evidence_get_name (evidence) })));
}

static void
set_aftermath (Zero *self)
{
  SbWizard *wizard = &self->wizard;
  gboolean took = self->delivery == SB_DELIVERY_ACCEPTED;

  wizard->if_left = took ? SB_CONCLUSION_UNVERIFIED : SB_CONCLUSION_FAILED;
  if (self->options.way == SB_ZERO_RAM)
    wizard->aftermath = took ? "zero-taken" : "zero-unanswered-ram";
  else if (!took)
    wizard->aftermath = "zero-unanswered-rom";
  else
    wizard->aftermath = awaits_power_cycle (self) ? "zero-pending" : "zero-unproven";
}

/* A zero for RAM is sent again while the angle shows that it did not arrive. */
static gboolean
read_new_zero (Zero *self, SbZeroReading *after, GError **error)
{
  SbWizard *wizard = &self->wizard;

  for (guint n_tries = 1; read_after_pause (self, after, error); n_tries++)
    {
      SbDelivery again;

      if (self->options.way != SB_ZERO_RAM || self->delivery != SB_DELIVERY_SILENT ||
          !sb_zero_reading_is_at (after, self->before.angle_deg) || n_tries == RAM_TRIES)
        return TRUE;
      if (!sb_control_check_not_stopped (wizard->bus, wizard->n_stops, error))
        return FALSE;
      again = sb_request_send (wizard->bus, wizard->motor->handle, &(SbMessage){ SB_OP_ZERO_RAM },
                               NULL, NULL);
      self->delivery = MAX (self->delivery, again);
      set_aftermath (self);
    }
  return FALSE;
}

static gboolean
verify_at_once (SbWizard *wizard, GError **error)
{
  Zero *self = (Zero *) wizard;
  GError *cause = NULL;
  SbZeroReading after;
  gboolean reads_zero;

  if (!read_new_zero (self, &after, &cause))
    return give_up (wizard, "angle-unread", cause, error);
  reads_zero = sb_zero_reading_is_at (&after, 0);
  /* An angle that read as zero before stands in for no reply. */
  if (reads_zero && !sb_zero_reading_is_at (&self->before, 0))
    self->delivery = SB_DELIVERY_ACCEPTED;
  set_aftermath (self);
  if (reads_zero && self->options.way != SB_ZERO_RAM && self->options.patience_us > 0)
    {
      wizard->next = verify_by_power_cycle;
      return TRUE;
    }

  add_angle (wizard, after.angle_deg);
  if (!reads_zero)
    return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED, SB_REASONS ("zero-ignored"));
  if (self->options.way != SB_ZERO_RAM || self->delivery != SB_DELIVERY_ACCEPTED)
    return sb_wizard_conclude (wizard, wizard->if_left, SB_REASONS (wizard->aftermath));
  return sb_wizard_conclude (wizard, SB_CONCLUSION_VERIFIED, SB_REASONS ("zero-in-ram"));
}

static void
add_facts (Zero *self)
{
  SbWizard *wizard = &self->wizard;

  wizard->verdict.parameter = sb_zero_parameter.info->name;
  wizard->verdict.store =
      sb_store_get_name (self->options.way == SB_ZERO_RAM ? SB_STORE_RAM : SB_STORE_ROM);
  wizard->verdict.old_value = self->old_offset;
  wizard->verdict.new_value = self->new_offset;
  sb_wizard_add_fact (wizard, "angle-before",
                      self->before.angle_deg / sb_motor_get_ratio (wizard->motor), NULL);
  sb_wizard_add_fact (wizard, "old-offset", self->old_offset, NULL);
  sb_wizard_add_fact (wizard, "new-offset", self->new_offset, NULL);
}

/* Before the write, for the program may not live to see its end. */
static gboolean
keep_old_zero (Zero *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  g_autoptr (SbShadowFile) file = sb_shadow_file_load (wizard->bus, wizard->motor->handle, error);
  g_autofree char *backup =
      file != NULL ? sb_backup_take_automatically (wizard->bus, wizard->motor->handle, error)
                   : NULL;

  if (backup != NULL && !isnan (self->old_offset) && self->options.way != SB_ZERO_RESTORE)
    sb_shadow_file_set_old_zero (file, self->old_offset);
  /* A restored zero that was still to be checked is gone with this one. */
  if (backup != NULL)
    sb_shadow_file_set (file, &sb_zero_parameter, &SB_ENTRY_EMPTY);
  if (backup != NULL && sb_shadow_file_save (file, error))
    return TRUE;
  g_prefix_error (error, "%s ", _ ("No backup could be taken, so nothing was written."));
  return FALSE;
}

/* Takes what the reply tells of the offsets. FALSE if it is a refusal. */
static gboolean
on_reply (Zero *self, const SbMessage *reply)
{
  double raw = sb_message_get (reply, SB_FIELD_ENCODER_RAW);
  double offset = sb_message_get (reply, SB_FIELD_ENCODER_OFFSET);
  double turn = exp2 (sb_motor_get_scales (self->wizard.motor).encoder_bits);

  if (!isnan (raw))
    {
      self->new_offset = raw;
      self->old_offset = fmod (raw - self->before.count + turn, turn);
    }
  else if (isnan (self->new_offset))
    self->new_offset = offset;
  return sb_message_get (reply, SB_FIELD_SUCCEEDED) != 0 &&
         !(is_by_number (self) && offset != self->new_offset);
}

static gboolean
read_old_zero (Zero *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  SbSample sample;

  if (!sb_wizard_check_rest (wizard, &sample, error) ||
      !sb_zero_reading_take (&self->before, wizard->bus, wizard->motor->handle, error))
    return FALSE;
  self->old_offset = self->before.offset;
  self->new_offset = is_by_number (self) ? self->options.offset : self->before.raw;
  return TRUE;
}

static gboolean
send_zero (SbWizard *wizard, GError **error)
{
  Zero *self = (Zero *) wizard;
  SbMessage request = { ops[self->options.way] };
  g_autoptr (GError) cause = NULL;
  SbMessage reply = { 0 };
  gboolean accepted;

  sb_wizard_show (wizard, SB_MANUAL_NONE, _ ("Setting the zero…"));
  if (!read_old_zero (self, error) ||
      (self->options.way != SB_ZERO_RAM && !keep_old_zero (self, error)) ||
      !sb_control_check_not_stopped (wizard->bus, wizard->n_stops, error))
    return FALSE;
  if (is_by_number (self))
    sb_message_set (&request, SB_FIELD_ENCODER_OFFSET, self->new_offset);
  self->delivery = sb_request_send (wizard->bus, wizard->motor->handle, &request, &reply, &cause);
  if (self->delivery == SB_DELIVERY_NOT_SENT)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  accepted = cause != NULL || on_reply (self, &reply);
  add_facts (self);
  set_aftermath (self);
  sb_bus_log (wizard->bus, SB_EVENT_ZERO, wizard->motor->handle,
              SB_REASONS (self->options.way == SB_ZERO_RAM ? "zero-sent-ram" : "zero-sent-rom",
                          { self->before.angle_deg / sb_motor_get_ratio (wizard->motor) }));

  if (!accepted)
    return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED, SB_REASONS ("zero-refused"));
  if (awaits_power_cycle (self) && self->options.patience_us == 0)
    return sb_wizard_conclude (wizard, wizard->if_left, SB_REASONS (wizard->aftermath));
  wizard->next = awaits_power_cycle (self) ? verify_by_power_cycle : verify_at_once;
  return TRUE;
}

static gboolean
confirm (SbWizard *wizard, GError **error)
{
  Zero *self = (Zero *) wizard;
  SbZeroWay way = self->options.way;
  double angle_deg;

  if (!read_old_zero (self, error))
    return FALSE;
  if (way != SB_ZERO_RAM && awaits_power_cycle (self))
    sb_wizard_note (
        wizard,
        _ ("It takes effect only after a power cycle. Each save wears the flash memory a little."));
  else
    sb_wizard_note (wizard, _ ("The drive will release the shaft, so support its load."));
  if (!sb_zero_warn_of_limits (wizard, error))
    return FALSE;
  if (way != SB_ZERO_RAM)
    sb_zero_warn_of_gearbox (wizard);
  if (way != SB_ZERO_RAM && self->options.patience_us > 0)
    sb_wizard_note (wizard, "%s", sb_witness_get_notice ());
  if (way == SB_ZERO_ROM && sb_motor_can_zero (wizard->motor, SB_ZERO_RESTORE))
    sb_wizard_note (wizard, _ ("The previous offset, %.0f, is kept so that you can restore it."),
                    self->old_offset);
  else if (way == SB_ZERO_ROM)
    sb_wizard_note (
        wizard, _ ("The previous zero is recorded, but this motor has no command to restore it."));

  angle_deg = self->before.angle_deg / sb_motor_get_ratio (wizard->motor);
  wizard->view.is_grave = way != SB_ZERO_RAM;
  if (is_by_number (self))
    return sb_wizard_ask (
        wizard, send_zero, _ ("Save Offset"),
        _ ("The encoder offset in ROM will be set to %.0f. It is currently %.0f."),
        self->new_offset, self->old_offset);
  return sb_wizard_ask (
      wizard, send_zero, _ ("Set Zero"),
      way == SB_ZERO_RAM
          ? _ ("The current position, %.2f°, will become 0° until the motor is switched off.")
          : _ ("The current position, %.2f°, will be saved to ROM as 0°."),
      angle_deg);
}

static gboolean
choose_offset (Zero *self, GError **error)
{
  const SbMotor *motor = self->wizard.motor;
  double max = exp2 (sb_motor_get_scales (motor).encoder_bits) - 1;
  double offset = self->options.offset;
  g_autoptr (SbShadowFile) file = NULL;

  if (self->options.way == SB_ZERO_OFFSET)
    return (offset >= 0 && offset <= max && offset == round (offset)) ||
           SB_REFUSE (error,
                      _ ("The offset must be a whole number from 0 to %.0f. If the encoder has a "
                         "higher resolution, set its bits in the motor’s profile."),
                      max);
  file = sb_shadow_file_load (self->wizard.bus, motor->handle, error);
  if (file == NULL)
    return FALSE;
  self->options.offset = sb_shadow_file_get_old_zero (file);
  return !isnan (self->options.offset) ||
         SB_REFUSE (
             error,
             _ ("Servobench has not zeroed this motor, so there is no previous zero to restore."));
}

static gboolean
prepare (SbWizard *wizard, GError **error)
{
  Zero *self = (Zero *) wizard;

  if (!sb_motor_can_zero (wizard->motor, self->options.way))
    return SB_REFUSE (error,
                      self->options.way == SB_ZERO_RAM
                          ? _ ("This %s motor has no temporary zero: it can be zeroed only in ROM.")
                          : _ ("This %s motor has no command to set its zero to a given offset."),
                      wizard->motor->dialect.protocol->name);
  wizard->next = confirm;
  if (is_by_number (self))
    return choose_offset (self, error);
  if (!self->options.seeks_mark)
    return TRUE;
  wizard->view.manual_step = SB_MANUAL_REACH_MARK;
  return sb_wizard_ask (
      wizard, confirm, _ ("Use This Position"),
      _ ("Move the shaft to its zero position. Turn it by hand, or arm the motor and jog it."));
}

SbWizard *
sb_zero_wizard_new (guint handle, const SbZeroOptions *options)
{
  Zero *self = sb_wizard_new (sizeof (Zero), SB_EVENT_ZERO, handle, prepare);

  self->options = *options;
  return &self->wizard;
}
