#include "app/gui/common/quantity.h"

#include "app/gui/common/settings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_SPAN_COUNTS 20

static const struct
{
  const char *key;
  double min_span;
  int decimals;
} formats[SB_N_CHANNELS] = {
  [SB_CHANNEL_EFFORT] = { "iq", 0.5, 2 },
  [SB_CHANNEL_SPEED] = { "speed", 20, 0 },
  [SB_CHANNEL_ANGLE] = { "angle", 2, 1 },
  [SB_CHANNEL_TEMPERATURE] = { "temperature", 10, 0 },
  [SB_CHANNEL_VOLTAGE] = { "voltage", 2, 1 },
  [SB_CHANNEL_SUPPLY_CURRENT] = { "supply-current", 0.5, 2 },
  [SB_CHANNEL_PHASE_A] = { "phase-a", 0.5, 2 },
  [SB_CHANNEL_PHASE_B] = { "phase-b", 0.5, 2 },
  [SB_CHANNEL_PHASE_C] = { "phase-c", 0.5, 2 },
};

static void
convert (SbQuantity *self, SbPlotUnit unit)
{
  if (unit.name != NULL)
    self->unit = unit.name;
  self->unit_factor = unit.factor;
  self->range_factor = unit.factor;
  self->factor *= unit.factor;
  self->min_span *= unit.factor;
  self->decimals = MAX (self->decimals + unit.more_decimals, 0);
}

static gboolean
wants_torque (void)
{
  g_autofree char *unit = g_settings_get_string (sb_settings_get (), "current-unit");

  return g_str_equal (unit, "newton-metres");
}

static void
convert_to_torque (SbQuantity *self, const SbMotor *motor)
{
  double nm_per_a = sb_motor_get_output_nm_per_a (motor);

  if (sb_motor_get_scales (motor).effort != SB_EFFORT_IQ)
    self->note = _ ("no torque: the motor does not report iq");
  else if (isnan (nm_per_a))
    self->note = self->note != NULL ? _ ("scale assumed; no torque constant in the profile")
                                    : _ ("no torque constant in the profile");
  else
    {
      self->key = "torque";
      self->label = _ ("Torque");
      convert (self, (SbPlotUnit){ "N·m", nm_per_a, (int) -floor (log10 (nm_per_a)) });
      self->range_factor = 1;
    }
}

gboolean
sb_quantity_init (SbQuantity *self, const SbMotor *motor, SbChannel channel)
{
  SbChannelInfo info;
  SbChannelInfo effort;

  if (!sb_motor_describe_channel (motor, channel, &info))
    return FALSE;
  *self = (SbQuantity){ .key = formats[channel].key,
                        .label = info.label,
                        .unit = info.unit,
                        .note = info.assumed ? _ ("scale assumed") : NULL,
                        .factor = info.factor,
                        .min_span = formats[channel].min_span,
                        .decimals = formats[channel].decimals };
  if (channel == SB_CHANNEL_EFFORT && sb_motor_get_scales (motor).effort == SB_EFFORT_POWER)
    {
      self->key = "power";
      self->min_span = MIN_SPAN_COUNTS;
      self->decimals = 0;
    }
  convert (self, sb_settings_get_plot_unit (channel));
  /* The supply current stands in for an effort that the motor lacks. */
  if ((channel == SB_CHANNEL_EFFORT ||
       (channel == SB_CHANNEL_SUPPLY_CURRENT &&
        !sb_motor_describe_channel (motor, SB_CHANNEL_EFFORT, &effort))) &&
      wants_torque ())
    convert_to_torque (self, motor);
  return TRUE;
}

void
sb_quantity_make_error (SbQuantity *self, SbChannel channel)
{
  gboolean is_angle = channel == SB_CHANNEL_ANGLE;

  self->key = is_angle ? "angle-error" : "speed-error";
  self->label = is_angle ? _ ("Following error, angle") : _ ("Following error, speed");
  /* It is far smaller than the angle. */
  if (is_angle)
    {
      self->min_span /= 10;
      self->decimals++;
    }
}

void
sb_quantity_watch_units (GCallback callback, gpointer object)
{
  static const char *const signals[] = { "changed::speed-unit", "changed::angle-unit",
                                         "changed::current-unit" };

  for (guint i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_object (sb_settings_get (), signals[i], callback, object, G_CONNECT_SWAPPED);
}
