#include "app/core/procedures/zero.h"

#include "app/core/parameters/backup.h"
#include "app/core/parameters/memory.h"
#include "app/core/procedures/wizard-private.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

/* At the rotor. A drive that lets go of its shaft may sink into the next notch of its cogging. */
#define ZERO_MAX_DEG 1.0

typedef struct
{
  SbWizard wizard;
  SbZeroOptions options;
  /* Counts; NAN where the motor does not tell. */
  double count;
  double old_offset;
  double new_offset;
  double old_angle_deg;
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
read_encoder (SbWizard *self, SbMessage *reply, GError **error)
{
  SbMessage request = { SB_OP_READ_ENCODER };

  if (!sb_dialect_can (&self->motor->dialect, request.op, 0))
    request.op = sb_motor_get_motion_read (self->motor);
  return sb_bus_ask (self->bus, self->motor->handle, &request, reply, error);
}

/* Two readings of one place, which may lie on either side of the count's wrap. */
static gboolean
counts_agree (double a, double b)
{
  double turn = exp2 (MAX (ceil (log2 (MAX (a, b) + 1)), 12));

  return fabs (remainder (a - b, turn)) <= turn * ZERO_MAX_DEG / 360;
}

static gboolean
read_angle (SbWizard *self, double *angle_deg, GError **error)
{
  SbSample sample;

  if (!sb_bus_run (self->bus, SB_WIZARD_BOOT_US, error) ||
      !sb_bus_read_sample (self->bus, self->motor->handle, &sample, error))
    return FALSE;
  *angle_deg = sample.values[SB_CHANNEL_ANGLE];
  /* After a power cycle, a shaft just short of its zero reads a whole turn; so do drives that
   * give nothing but a count. */
  if (awaits_power_cycle ((Zero *) self))
    *angle_deg = remainder (*angle_deg, 360);
  sb_wizard_add_fact (self, "position_deg", _ ("Angle now (°)"),
                      *angle_deg / sb_motor_get_ratio (self->motor), NULL);
  return TRUE;
}

static gboolean
verify_at_once (SbWizard *wizard, GError **error)
{
  gboolean is_ram = ((Zero *) wizard)->options.way == SB_ZERO_RAM;
  double angle_deg;

  if (!read_angle (wizard, &angle_deg, error))
    return FALSE;
  if (!(fabs (angle_deg) <= ZERO_MAX_DEG))
    return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED,
                               _ ("The angle does not read as zero. Either the motor ignored the "
                                  "command, or the shaft has moved since."));
  return sb_wizard_conclude (wizard, SB_CONCLUSION_VERIFIED,
                             is_ram
                                 ? _ ("The angle reads as zero. This zero lasts until power-off.")
                                 : _ ("The angle reads as zero, and the motor reports that it has "
                                      "stored it. Only a power cycle proves that."));
}

static gboolean
verify_after_power_cycle (SbWizard *wizard, GError **error)
{
  const Zero *self = (Zero *) wizard;
  double angle_deg;
  double offset;
  SbMessage reply;

  if (!read_angle (wizard, &angle_deg, error) || !read_encoder (wizard, &reply, error))
    return FALSE;
  offset = sb_message_get (&reply, SB_FIELD_ENCODER_OFFSET);
  if (is_by_number (self) && offset == self->new_offset)
    return sb_wizard_conclude (wizard, SB_CONCLUSION_VERIFIED,
                               _ ("After the power cycle the motor reads back the new offset."));
  if (!is_by_number (self) && fabs (angle_deg) <= ZERO_MAX_DEG &&
      (isnan (offset) || counts_agree (offset, self->new_offset)))
    return sb_wizard_conclude (wizard, SB_CONCLUSION_VERIFIED,
                               _ ("After the power cycle the angle reads as zero."));
  if (!is_by_number (self) && counts_agree (offset, self->new_offset))
    return sb_wizard_conclude (wizard, SB_CONCLUSION_UNVERIFIED,
                               _ ("The new offset is in force, but the shaft has left its mark. "
                                  "Bring it back, and see that the angle reads as zero."));
  return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED,
                             _ ("The new zero is not in force. Either the motor did not store it, "
                                "or its cable was pulled while its power stayed on."));
}

static gboolean
await_power_cycle (SbWizard *wizard, GError **error)
{
  gint64 end_us = sb_bus_now_us (wizard->bus) + ((Zero *) wizard)->options.patience_us;
  guint handle = wizard->motor->handle;
  g_autoptr (GError) cause = NULL;

  sb_wizard_show (wizard, SB_CHORE_CYCLE_POWER,
                  _ ("The new zero acts only after a power cycle. Keep the shaft where it is, and "
                     "switch the motor’s power off. Leave the adapter plugged in."));
  if (sb_bus_await_answering (wizard->bus, handle, FALSE, end_us, &cause))
    {
      sb_wizard_show (wizard, SB_CHORE_NONE,
                      _ ("The motor has fallen silent. Switch its power on again."));
      sb_bus_await_answering (wizard->bus, handle, TRUE, end_us, &cause);
    }
  wizard->next = verify_after_power_cycle;
  if (g_error_matches (cause, SB_ERROR, SB_ERROR_NO_REPLY))
    return sb_wizard_conclude (wizard, wizard->if_left, "%s %s",
                               _ ("No power cycle was seen in time."), wizard->aftermath);
  if (cause == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static void
add_facts (Zero *self)
{
  SbWizard *wizard = &self->wizard;

  wizard->verdict.parameter = sb_zero_parameter.meaning->name;
  wizard->verdict.store =
      sb_store_get_name (self->options.way == SB_ZERO_RAM ? SB_STORE_RAM : SB_STORE_ROM);
  wizard->verdict.old_value = self->old_offset;
  wizard->verdict.new_value = self->new_offset;
  sb_wizard_add_fact (wizard, "old_position_deg", _ ("Angle before (°)"),
                      self->old_angle_deg / sb_motor_get_ratio (wizard->motor), NULL);
  sb_wizard_add_fact (wizard, "old_offset", _ ("Old offset"), self->old_offset, NULL);
  sb_wizard_add_fact (wizard, "new_offset", _ ("New offset"), self->new_offset, NULL);
}

/* Before the write, for the program may not live to see its end. */
static gboolean
keep_old_zero (Zero *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  g_autoptr (SbLedger) ledger = sb_ledger_load (wizard->bus, wizard->motor->handle, error);
  g_autofree char *backup =
      ledger != NULL ? sb_backup_take_automatically (wizard->bus, wizard->motor->handle, error)
                     : NULL;

  if (backup != NULL && !isnan (self->old_offset) && self->options.way != SB_ZERO_RESTORE)
    sb_ledger_set_old_zero (ledger, self->old_offset);
  if (backup != NULL && sb_ledger_save (ledger, error))
    return TRUE;
  g_prefix_error (error, "%s ", _ ("No backup could be taken, so nothing was written."));
  return FALSE;
}

/* Takes what the reply tells of the offsets. FALSE if it is a refusal. */
static gboolean
hear_reply (Zero *self, const SbMessage *reply)
{
  double raw = sb_message_get (reply, SB_FIELD_ENCODER_RAW);
  double offset = sb_message_get (reply, SB_FIELD_ENCODER_OFFSET);
  double turn = exp2 (sb_motor_get_scales (self->wizard.motor).encoder_bits);

  if (!isnan (raw))
    {
      self->new_offset = raw;
      self->old_offset = fmod (raw - self->count + turn, turn);
    }
  else if (isnan (self->new_offset))
    self->new_offset = offset;
  return sb_message_get (reply, SB_FIELD_SUCCEEDED) != 0 &&
         !(is_by_number (self) && offset != self->new_offset);
}

static gboolean
read_old_zero (Zero *self, GError **error)
{
  SbSample sample;
  SbMessage reply;

  if (!sb_wizard_check_rest (&self->wizard, &sample, error) ||
      !read_encoder (&self->wizard, &reply, error))
    return FALSE;
  self->old_angle_deg = sample.values[SB_CHANNEL_ANGLE];
  self->count = sb_message_get (&reply, SB_FIELD_ENCODER);
  self->old_offset = sb_message_get (&reply, SB_FIELD_ENCODER_OFFSET);
  self->new_offset =
      is_by_number (self) ? self->options.offset : sb_message_get (&reply, SB_FIELD_ENCODER_RAW);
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

  sb_wizard_show (wizard, SB_CHORE_NONE, _ ("Setting the zero…"));
  if (!read_old_zero (self, error) ||
      (self->options.way != SB_ZERO_RAM && !keep_old_zero (self, error)) ||
      !sb_drive_check_not_stopped (wizard->bus, wizard->n_stops, error))
    return FALSE;
  if (is_by_number (self))
    sb_message_set (&request, SB_FIELD_ENCODER_OFFSET, self->new_offset);
  if (!sb_bus_ask (wizard->bus, wizard->motor->handle, &request, &reply, &cause) &&
      !g_error_matches (cause, SB_ERROR, SB_ERROR_NO_REPLY))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  accepted = hear_reply (self, &reply);
  add_facts (self);
  wizard->if_left = cause == NULL ? SB_CONCLUSION_UNVERIFIED : SB_CONCLUSION_FAILED;
  wizard->aftermath = cause != NULL ? _ ("The command was sent once and not answered, so the zero "
                                         "may be either. Cycle the power, and read the angle.")
                      : awaits_power_cycle (self)
                          ? _ ("The motor took the new zero, which acts only after a power cycle. "
                               "Cycle its power, and read the angle.")
                          : _ ("The motor took the new zero. Read its angle to be sure.");
  sb_bus_say (wizard->bus, SB_EVENT_ZERO, wizard->motor->handle,
              self->options.way == SB_ZERO_RAM ? _ ("sent a new zero for RAM, at %.2f°.")
                                               : _ ("sent a new zero for ROM, at %.2f°."),
              self->old_angle_deg / sb_motor_get_ratio (wizard->motor));

  if (cause == NULL && !accepted)
    return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED, _ ("The motor refused the new zero."));
  /* An angle of zero would not show that ROM has it. */
  if (self->options.way != SB_ZERO_RAM &&
      (awaits_power_cycle (self) ? self->options.patience_us == 0 : cause != NULL))
    return sb_wizard_conclude (wizard, wizard->if_left, "%s", wizard->aftermath);
  wizard->next = awaits_power_cycle (self) ? await_power_cycle : verify_at_once;
  return TRUE;
}

static gboolean
warn_of_limits (SbWizard *self, GError **error)
{
  static const char *const names[] = { "limit.angle-min", "limit.angle-max" };
  g_autoptr (SbMemory) memory = sb_memory_open (self->bus, self->motor->handle, error);
  g_autoptr (GString) limits = g_string_new (NULL);
  const double *bounds = self->motor->envelope.bounds;

  for (guint i = 0; memory != NULL && i < G_N_ELEMENTS (names) * SB_N_STORES; i++)
    {
      const SbParameter *limit = sb_motor_get_parameter (self->motor, names[i / SB_N_STORES]);
      SbStore store = i % SB_N_STORES;
      double raw = limit != NULL ? sb_memory_get_value (memory, limit, store).raw : NAN;
      g_autofree char *text = isnan (raw) ? NULL : sb_raw_to_text (raw, limit, self->motor);

      if (text != NULL)
        g_string_append_printf (limits, "%s%s %s (%s)", limits->len > 0 ? ", " : "",
                                names[i / SB_N_STORES], text,
                                store == SB_STORE_RAM ? "RAM" : "ROM");
    }
  if (limits->len > 0)
    sb_wizard_note (self,
                    _ ("The drive’s angle limits count from the zero, so they shift with it: %s."),
                    limits->str);
  if (!isnan (bounds[SB_BOUND_TRAVEL_MIN]) || !isnan (bounds[SB_BOUND_TRAVEL_MAX]))
    sb_wizard_note (
        self,
        _ ("The safety envelope’s travel shifts with the zero too. Set it again afterwards."));
  return memory != NULL && sb_memory_check (memory, error);
}

static void
warn_of_gearbox (SbWizard *self)
{
  double ratio =
      self->motor->profile.ratio > 0 ? self->motor->profile.ratio : self->motor->identity.ratio;

  if (ratio > 1)
    sb_wizard_note (self,
                    _ ("If the encoder is on the rotor, behind this %g:1 gearbox, the zero comes "
                       "round every %.4g° of the output. Power the joint up near its mark. The "
                       "encoder check tells where the encoder is."),
                    ratio, 360 / ratio);
  else if (ratio == 0)
    sb_wizard_note (self, _ ("If the motor has a gearbox and its encoder is on the rotor, the zero "
                             "does not fix the output’s position across a power cycle."));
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
    sb_wizard_note (wizard,
                    _ ("It acts only after a power cycle. Each save wears the flash a little."));
  else
    sb_wizard_note (wizard, _ ("The drive lets go of the shaft, so support its load."));
  if (!warn_of_limits (wizard, error))
    return FALSE;
  if (way != SB_ZERO_RAM)
    warn_of_gearbox (wizard);
  if (way == SB_ZERO_ROM && sb_motor_can_zero (wizard->motor, SB_ZERO_RESTORE))
    sb_wizard_note (wizard, _ ("The old offset, %.0f, is kept, and can be restored."),
                    self->old_offset);
  else if (way == SB_ZERO_ROM)
    sb_wizard_note (
        wizard,
        _ ("The old zero is recorded, but this protocol cannot write it back as a number."));

  angle_deg = self->old_angle_deg / sb_motor_get_ratio (wizard->motor);
  wizard->view.is_grave = way != SB_ZERO_RAM;
  if (is_by_number (self))
    return sb_wizard_ask (
        wizard, send_zero, _ ("Write the Offset"),
        _ ("The encoder offset in ROM will become %.0f. The one in force is %.0f."),
        self->new_offset, self->old_offset);
  return sb_wizard_ask (
      wizard, send_zero, _ ("Set the Zero"),
      way == SB_ZERO_RAM
          ? _ ("The shaft’s present position, %.2f°, will become 0° until power-off.")
          : _ ("The shaft’s present position, %.2f°, will become 0° for good, in ROM."),
      angle_deg);
}

static gboolean
choose_offset (Zero *self, GError **error)
{
  const SbMotor *motor = self->wizard.motor;
  double max = exp2 (sb_motor_get_scales (motor).encoder_bits) - 1;
  double offset = self->options.offset;
  g_autoptr (SbLedger) ledger = NULL;

  if (self->options.way == SB_ZERO_OFFSET)
    return (offset >= 0 && offset <= max && offset == round (offset)) ||
           SB_REFUSE (error,
                      _ ("The offset is a whole number from 0 to %.0f. If the encoder is "
                         "wider, set its bits in the motor’s profile."),
                      max);
  ledger = sb_ledger_load (self->wizard.bus, motor->handle, error);
  if (ledger == NULL)
    return FALSE;
  self->options.offset = sb_ledger_get_old_zero (ledger);
  return !isnan (self->options.offset) ||
         SB_REFUSE (
             error,
             _ ("This motor has not been zeroed from here, so there is no old zero to restore."));
}

static gboolean
prepare (SbWizard *wizard, GError **error)
{
  Zero *self = (Zero *) wizard;

  if (!sb_motor_can_zero (wizard->motor, self->options.way))
    return SB_REFUSE (
        error,
        self->options.way == SB_ZERO_RAM
            ? _ ("This %s motor has no zero that lasts only until power-off: it can be zeroed in "
                 "ROM alone.")
            : _ ("This %s motor has no command that writes its zero as a number."),
        wizard->motor->dialect.protocol->name);
  wizard->next = confirm;
  if (is_by_number (self))
    return choose_offset (self, error);
  if (!self->options.seeks_mark)
    return TRUE;
  wizard->view.chore = SB_CHORE_REACH_MARK;
  return sb_wizard_ask (
      wizard, confirm, _ ("It Is at the Mark"),
      _ ("Bring the shaft to its mark: turn it by hand, or arm the motor and jog it."));
}

SbWizard *
sb_zero_wizard_new (guint handle, const SbZeroOptions *options)
{
  Zero *self = sb_wizard_new (sizeof (Zero), SB_EVENT_ZERO, handle, prepare);

  self->options = *options;
  return &self->wizard;
}
