#include "app/gui/scope/lanes.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/waveforms.h"

#include <glib/gi18n.h>

/* The least spans keep a sensor's last digit from filling its lane. */
static const struct
{
  double min_span;
  int decimals;
} formats[SB_N_CHANNELS] = {
  [SB_CHANNEL_EFFORT] = { 0.5, 2 },  [SB_CHANNEL_SPEED] = { 20, 0 },
  [SB_CHANNEL_ANGLE] = { 2, 1 },     [SB_CHANNEL_TEMPERATURE] = { 10, 0 },
  [SB_CHANNEL_VOLTAGE] = { 2, 1 },   [SB_CHANNEL_SUPPLY_CURRENT] = { 0.5, 2 },
  [SB_CHANNEL_PHASE_A] = { 0.5, 2 }, [SB_CHANNEL_PHASE_B] = { 0.5, 2 },
  [SB_CHANNEL_PHASE_C] = { 0.5, 2 },
};

#define MIN_SPAN_COUNTS 20

/* A motor with neither iq nor power shows its effort by the current that it draws. */
static guint
adapt_channels (const SbMotor *motor, guint channels)
{
  SbChannelInfo info;

  if ((channels & SB_CHANNEL_BIT (SB_CHANNEL_EFFORT)) &&
      !sb_motor_describe_channel (motor, SB_CHANNEL_EFFORT, &info))
    return channels | SB_CHANNEL_BIT (SB_CHANNEL_SUPPLY_CURRENT);
  return channels;
}

/* `titles` are those of the lanes so far. */
static guint
ensure_lane (SbScope *scope, GPtrArray *titles, SbChannel channel, const SbChannelInfo *info)
{
  gboolean in_counts = info->unit[0] == '\0';
  SbPlotUnit unit = sb_settings_get_plot_unit (channel);
  guint lane;

  if (g_ptr_array_find_with_equal_func (titles, info->label, g_str_equal, &lane))
    return lane;
  g_ptr_array_add (titles, g_strdup (info->label));
  return sb_scope_add_lane (scope, info->label, unit.name != NULL ? unit.name : info->unit,
                            in_counts ? MIN_SPAN_COUNTS : formats[channel].min_span * unit.factor,
                            in_counts ? 0 : formats[channel].decimals + unit.more_decimals);
}

static void
add_trace (SbScope *scope, GPtrArray *titles, SbMotorItem *item, SbChannel channel)
{
  const SbMotor *motor = sb_motor_item_get_motor (item);
  g_autofree char *label = sb_motor_get_label (motor);
  SbWaveform *commands = sb_waveforms_get_commands (sb_waveforms_get (item), channel);
  SbChannelInfo info;
  guint lane;

  if (!sb_motor_describe_channel (motor, channel, &info))
    return;
  info.factor *= sb_settings_get_plot_unit (channel).factor;
  lane = ensure_lane (scope, titles, channel, &info);
  sb_scope_add_trace (scope, lane, sb_waveforms_get_samples (sb_waveforms_get (item), channel),
                      motor->profile.name[0] != '\0' ? motor->profile.name : label,
                      sb_waveforms_get_style (sb_waveforms_get (item)), info.factor);
  if (commands != NULL)
    sb_scope_add_reference (scope, lane, commands, _ ("Commanded"),
                            sb_waveforms_get_style (sb_waveforms_get (item)), info.factor);
  if (info.assumed)
    sb_scope_set_lane_note (scope, lane, _ ("scale assumed"));
}

GStrv
sb_lanes_fill (SbScope *scope, GPtrArray *items, guint channels)
{
  /* Supply current comes early, since it may stand in for iq. */
  static const SbChannel order[SB_N_CHANNELS] = {
    SB_CHANNEL_EFFORT,  SB_CHANNEL_SUPPLY_CURRENT, SB_CHANNEL_SPEED,
    SB_CHANNEL_ANGLE,   SB_CHANNEL_TEMPERATURE,    SB_CHANNEL_VOLTAGE,
    SB_CHANNEL_PHASE_A, SB_CHANNEL_PHASE_B,        SB_CHANNEL_PHASE_C,
  };
  GPtrArray *titles = g_ptr_array_new ();

  sb_scope_clear_lanes (scope);
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    for (guint j = 0; j < items->len; j++)
      if (adapt_channels (sb_motor_item_get_motor (items->pdata[j]), channels) &
          SB_CHANNEL_BIT (order[i]))
        add_trace (scope, titles, items->pdata[j], order[i]);
  g_ptr_array_add (titles, NULL);
  return (GStrv) g_ptr_array_free (titles, FALSE);
}

char *
sb_lanes_digest (GPtrArray *items, guint channels)
{
  GString *digest = g_string_new (NULL);

  for (guint i = 0; i < items->len; i++)
    {
      const SbMotor *motor = sb_motor_item_get_motor (items->pdata[i]);
      SbChannelInfo info;

      g_string_append_printf (digest, "%u %u %s\n", motor->handle, motor->id, motor->profile.name);
      for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
        if ((adapt_channels (motor, channels) & SB_CHANNEL_BIT (channel)) &&
            sb_motor_describe_channel (motor, channel, &info))
          g_string_append_printf (
              digest, "%s %a %d %d\n", info.label,
              info.factor * sb_settings_get_plot_unit (channel).factor, info.assumed,
              sb_waveforms_get_commands (sb_waveforms_get (items->pdata[i]), channel) != NULL);
    }
  return g_string_free (digest, FALSE);
}
