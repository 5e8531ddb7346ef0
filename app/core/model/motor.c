#include "app/core/model/motor.h"

#include "app/core/model/naming.h"
#include "proto/codec.h"
#include "proto/error.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean
sb_motor_reports_serial (const SbMotor *self)
{
  const char *serial = self->identity.serial;

  /* An unprogrammed chip gives all zeros or all ones. */
  return serial[strspn (serial, "0")] != '\0' && serial[strspn (serial, "Ff")] != '\0';
}

gboolean
sb_motor_withholds_identity (const SbMotor *self)
{
  /* The earliest firmware has no such command. */
  return self->dialect.protocol->read_identity != NULL && self->identity.firmware[0] == '\0' &&
         sb_motor_get_motion_read (self) != SB_OP_READ_ENCODER;
}

const char *
sb_motor_get_serial (const SbMotor *self)
{
  return self->unit.label[0] != '\0' ? self->unit.label : self->identity.serial;
}

gboolean
sb_motor_check_profile (const SbMotor *self, GError **error)
{
  return self->profile_trouble[0] == '\0' ||
         SB_REFUSE (error, _ ("The motor’s profile and safety envelope are unknown. %s"),
                    self->profile_trouble);
}

char *
sb_motor_describe_rescaling (const SbMotor *before, const SbMotor *after)
{
  double gain =
      sb_motor_get_scales (before).amps_per_count / sb_motor_get_scales (after).amps_per_count;
  g_autoptr (GString) changes = g_string_new (NULL);

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    {
      double old = sb_motor_get_bound (before, bound);
      double new = sb_motor_get_bound (after, bound);

      if (!sb_envelope_agrees (&before->envelope, &after->envelope, bound))
        continue;
      /* The same number stands for another current. */
      if (bound == SB_BOUND_CURRENT && isfinite (gain))
        old /= gain;
      if (islessgreater (old, new))
        g_string_append_printf (changes, "%s%s %.6g → %.6g %s", changes->len > 0 ? ", " : "",
                                sb_bound_get_display_name (bound), old, new,
                                sb_bound_get_unit (bound));
    }
  if (changes->len == 0)
    return NULL;
  return g_strdup_printf (_ ("This gear ratio or series changes the safety envelope: %s."),
                          changes->str);
}

const SbSeries *
sb_motor_get_series (const SbMotor *self)
{
  const SbSeries *chosen = self->profile.series;

  /* A profile may name another maker's. */
  if (chosen != NULL && sb_series_lookup (self->dialect.protocol->series, chosen->name) != NULL)
    return chosen;
  return self->identity.series;
}

double
sb_motor_get_gear_ratio (const SbMotor *self)
{
  return self->profile.ratio > 0 ? self->profile.ratio : 1;
}

gboolean
sb_motor_reports_output (const SbMotor *self)
{
  return self->dialect.protocol->shaft == SB_SHAFT_OUTPUT;
}

double
sb_motor_get_ratio (const SbMotor *self)
{
  return sb_motor_reports_output (self) ? 1 : sb_motor_get_gear_ratio (self);
}

double
sb_motor_get_turn_deg (const SbMotor *self)
{
  double ratio = self->profile.ratio > 0 ? self->profile.ratio : self->identity.ratio;

  return 360 / (sb_motor_reports_output (self) ? MAX (ratio, 1) : 1);
}

double
sb_motor_get_output_nm_per_a (const SbMotor *self)
{
  if (self->profile.torque_constant == 0 || sb_motor_get_scales (self).effort != SB_EFFORT_IQ)
    return NAN;
  return self->profile.torque_constant * sb_motor_get_gear_ratio (self);
}

double
sb_motor_get_bound (const SbMotor *self, SbBound bound)
{
  return sb_envelope_get (&self->envelope, bound, sb_motor_get_ratio (self));
}

SbScales
sb_motor_get_scales (const SbMotor *self)
{
  guint bits = self->profile.encoder_bits;
  SbScales scales;

  sb_dialect_get_scales (&self->dialect, sb_motor_get_series (self), &scales);
  if (bits == 0)
    bits = self->measured_encoder_bits;
  if (scales.encoder_assumed && bits > 0)
    {
      scales.encoder_bits = MIN (bits, scales.max_encoder_bits);
      scales.encoder_assumed = FALSE;
    }
  return scales;
}

const SbSeries *
sb_motor_find_halving_series (const SbMotor *self)
{
  SbScales scales = sb_motor_get_scales (self);
  const SbSeries *series = self->dialect.protocol->series;

  for (; scales.current_assumed && series != NULL && series->name != NULL; series++)
    if (2 * series->amps_per_count == scales.amps_per_count)
      return series;
  return NULL;
}

SbGearing
sb_motor_get_gearing (const SbMotor *self)
{
  return (SbGearing){ sb_motor_get_ratio (self), sb_motor_get_scales (self).amps_per_count };
}

SbOp
sb_motor_get_motion_read (const SbMotor *self)
{
  if (sb_dialect_can (&self->dialect, SB_OP_READ_ALL, 0))
    return SB_OP_READ_ALL;
  return sb_dialect_can (&self->dialect, SB_OP_READ_MOTION, 0) ? SB_OP_READ_MOTION
                                                               : SB_OP_READ_ENCODER;
}

gboolean
sb_motor_reports_faults (const SbMotor *self)
{
  return sb_dialect_can (&self->dialect, SB_OP_READ_STATUS, 0);
}

gboolean
sb_motor_check_faultless (const SbMotor *self, GError **error)
{
  g_autofree char *faults = sb_faults_to_text (self->faults);

  return self->faults == 0 ||
         SB_REFUSE (error, _ ("The motor reports a fault (%s). Fix its cause first."), faults);
}

SbOp
sb_motor_get_stop (const SbMotor *self)
{
  return sb_dialect_can (&self->dialect, SB_OP_STOP, 0) ? SB_OP_STOP : SB_OP_OFF;
}

GPtrArray *
sb_motor_list_parameters (const SbMotor *self)
{
  return sb_parameters_list (&self->dialect, sb_motor_get_scales (self).effort);
}

const SbParameter *
sb_motor_get_parameter (const SbMotor *self, const char *name)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (self);

  for (guint i = 0; i < parameters->len; i++)
    if (g_ascii_strcasecmp (((const SbParameter *) parameters->pdata[i])->info->name, name) == 0)
      return parameters->pdata[i];
  return NULL;
}

gboolean
sb_motor_describe_channel (const SbMotor *self, SbChannel channel, SbChannelInfo *info)
{
  static const char *const phases[] = { N_ ("Phase A"), N_ ("Phase B"), N_ ("Phase C") };
  SbScales scales = sb_motor_get_scales (self);
  gboolean reports = sb_motor_get_motion_read (self) != SB_OP_READ_ENCODER;
  double per_ratio = 1 / sb_motor_get_ratio (self);

  switch (channel)
    {
    case SB_CHANNEL_EFFORT:
      if (scales.effort == SB_EFFORT_POWER)
        *info = (SbChannelInfo){ _ ("Power"), "", 1 };
      else
        *info = (SbChannelInfo){ _ ("iq"), "A", scales.amps_per_count, scales.current_assumed };
      return reports && scales.effort != SB_EFFORT_NONE;

    case SB_CHANNEL_SPEED:
      *info = (SbChannelInfo){ _ ("Speed"), "°/s", per_ratio };
      return reports;

    case SB_CHANNEL_ANGLE:
      *info = (SbChannelInfo){ _ ("Angle"), "°", per_ratio,
                               (!reports || self->angle_is_counted) && scales.encoder_assumed };
      return TRUE;

    case SB_CHANNEL_TEMPERATURE:
      *info = (SbChannelInfo){ _ ("Temperature"), "°C", 1 };
      return reports;

    case SB_CHANNEL_VOLTAGE:
      *info = (SbChannelInfo){ _ ("Voltage"), "V", 1 };
      return reports;

    case SB_CHANNEL_SUPPLY_CURRENT:
      *info = (SbChannelInfo){ _ ("Supply current"), "A", 1 };
      return sb_dialect_reports (&self->dialect, SB_OP_READ_STATUS, SB_FIELD_SUPPLY_CURRENT_A);

    default:
      *info = (SbChannelInfo){ _ (phases[channel - SB_CHANNEL_PHASE_A]), "A",
                               scales.phase_amps_per_count, scales.current_assumed };
      return scales.effort == SB_EFFORT_IQ && sb_dialect_can (&self->dialect, SB_OP_READ_PHASES, 0);
    }
}

gboolean
sb_motor_can_calibrate (const SbMotor *motor)
{
  return sb_dialect_can (&motor->dialect, SB_OP_CALIBRATE, 0);
}

char *
sb_format_motor_label (guint id, const char *name)
{
  if (name[0] == '\0')
    return g_strdup_printf (_ ("Motor %u"), id);
  return g_strdup_printf (_ ("Motor %u (%s)"), id, name);
}

char *
sb_motor_get_label (const SbMotor *self)
{
  return sb_format_motor_label (self->id, self->profile.name);
}

gboolean
sb_motor_on_status (SbMotor *self, const SbMessage *reply)
{
  if (!sb_message_has (reply, SB_FIELD_FAULT_BYTE) ||
      (reply->faults == self->faults && reply->state == self->state))
    return FALSE;
  self->faults = reply->faults;
  self->state = reply->state;
  return TRUE;
}
