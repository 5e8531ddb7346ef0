#include "app/gui/motors/motor-cells.h"

#include "app/core/service/live-source.h"
#include "app/core/service/value-cache.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/motors/motor-words.h"
#include "proto/fault.h"
#include "widgets/ticks.h"

#include <glib/gi18n.h>
#include <math.h>

static SbCell
make_unknown (void)
{
  return (SbCell){ g_strdup ("—"), g_strdup (_ ("Not known")), "dim-label", NAN };
}

static SbCell
read_value (SbSource *source, SbMotorItem *item, SbChannel channel, int decimals)
{
  double raw = sb_waveforms_get_present (source, item).values[channel];
  double scale = pow (10, decimals);
  SbChannelInfo info;
  double value;

  if (isnan (raw) || !sb_motor_describe_channel (sb_motor_item_get_motor (item), channel, &info))
    return make_unknown ();
  /* Rounded, so that rows which read the same do not trade places. */
  value = round (raw * info.factor * scale) / scale;
  return (SbCell){
    sb_ticks_format (value, decimals, info.unit),
    /* Translators: the name of a channel. */
    info.assumed ? g_strdup_printf (_ ("%s, with an assumed scale"), info.label)
                 : g_strdup (info.label),
    .rank = value,
  };
}

static SbCell
read_current (SbSource *source, SbMotorItem *item)
{
  SbChannelInfo info;
  gboolean has_effort =
      sb_motor_describe_channel (sb_motor_item_get_motor (item), SB_CHANNEL_EFFORT, &info);

  return read_value (source, item, has_effort ? SB_CHANNEL_EFFORT : SB_CHANNEL_SUPPLY_CURRENT, 2);
}

/* Not while the link is lost, nor where a recording has a gap. */
static gboolean
is_heard (SbSource *source, SbMotorItem *item)
{
  const SbSample sample = sb_waveforms_get_present (source, item);

  for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
    if (!isnan (sample.values[channel]))
      return TRUE;
  return FALSE;
}

static SbCell
read_state (SbSource *source, SbMotorItem *item)
{
  const SbMotor *motor = sb_motor_item_get_motor (item);
  SbMotorWords words = sb_motor_put_in_words (motor);

  if (SB_IS_LIVE_SOURCE (source) &&
      sb_live_source_get_link_loss (SB_LIVE_SOURCE (source)) != NULL &&
      motor->device.state != SB_DEVICE_ALARM)
    words = (SbMotorWords){ _ ("Link lost"), sb_live_source_get_link_loss (SB_LIVE_SOURCE (source)),
                            "warning" };
  else if (words.style == NULL && motor->presence == SB_PRESENCE_ANSWERING &&
           !is_heard (source, item))
    return make_unknown ();
  return (SbCell){ g_strdup (words.state), g_strjoin ("\n", words.state, words.advice, NULL),
                   words.style, words.style == NULL };
}

static SbCell
read_faults (SbSource *source, SbMotorItem *item)
{
  const SbMotor *motor = sb_motor_item_get_motor (item);

  if (motor->faults != 0)
    return (SbCell){ sb_faults_to_text (motor->faults), sb_faults_to_text (motor->faults),
                     "error" };
  /* The supply comes in the same reply. */
  if (motor->presence != SB_PRESENCE_ANSWERING || !sb_motor_reports_faults (motor) ||
      isnan (sb_waveforms_get_present (source, item).values[SB_CHANNEL_VOLTAGE]))
    return make_unknown ();
  return (SbCell){ g_strdup (C_ ("faults", "None")), NULL, "dim-label", 1 };
}

static SbCell
read_unsaved (SbMotorItem *item)
{
  SbValueCache *cache = sb_value_cache_peek (item);
  const SbUnsavedChanges *changes = cache != NULL ? sb_value_cache_get_unsaved (cache) : NULL;
  guint n_changes = changes != NULL ? sb_unsaved_changes_list (changes)->len : 0;

  if (n_changes > 0)
    return (SbCell){ sb_unsaved_changes_describe (changes), sb_unsaved_changes_describe (changes),
                     .rank = -(double) n_changes };
  if (cache == NULL || sb_value_cache_get_values (cache) == NULL)
    return make_unknown ();
  return (SbCell){ g_strdup (C_ ("changes", "None")), NULL, "dim-label" };
}

SbCell
sb_cell_read (SbSource *source, SbMotorItem *item, SbCellKind kind)
{
  const SbMotor *motor = sb_motor_item_get_motor (item);

  switch (kind)
    {
    case SB_CELL_ID:
      return (SbCell){ g_strdup_printf ("%u", motor->id), .rank = motor->id };
    case SB_CELL_NAME:
      return (SbCell){ motor->profile.name[0] != '\0' ? g_strdup (motor->profile.name)
                                                      : sb_motor_get_label (motor),
                       sb_motor_get_label (motor) };
    case SB_CELL_ANGLE:
      return read_value (source, item, SB_CHANNEL_ANGLE, 1);
    case SB_CELL_SPEED:
      return read_value (source, item, SB_CHANNEL_SPEED, 0);
    case SB_CELL_CURRENT:
      return read_current (source, item);
    case SB_CELL_TEMPERATURE:
      return read_value (source, item, SB_CHANNEL_TEMPERATURE, 0);
    case SB_CELL_SUPPLY:
      return read_value (source, item, SB_CHANNEL_VOLTAGE, 1);
    case SB_CELL_STATE:
      return read_state (source, item);
    case SB_CELL_FAULTS:
      return read_faults (source, item);
    default:
      return read_unsaved (item);
    }
}

int
sb_cell_compare (const SbCell *a, const SbCell *b)
{
  g_autofree char *a_key = NULL;
  g_autofree char *b_key = NULL;

  if (isnan (a->rank) || isnan (b->rank))
    return !!isnan (a->rank) - !!isnan (b->rank);
  if (a->rank != b->rank)
    return a->rank < b->rank ? -1 : 1;
  /* These keys put "Leg 2" before "Leg 10". */
  a_key = g_utf8_collate_key_for_filename (a->text, -1);
  b_key = g_utf8_collate_key_for_filename (b->text, -1);
  return strcmp (a_key, b_key);
}

void
sb_cell_clear (SbCell *self)
{
  g_clear_pointer (&self->text, g_free);
  g_clear_pointer (&self->tooltip, g_free);
}
