#include "app/gui/scope/lane-lines.h"

#include "app/core/service/value-cache.h"
#include "app/gui/common/settings.h"

#include <glib/gi18n.h>

#define MAX_LINES 6
#define LABEL_BYTES 512

/* Of one lane. */
typedef struct
{
  const SbLaneTrace *trace;
  const char *owner; /* the motor's name, where the lane has others; or NULL */
  GStringChunk *labels;
  SbLine lines[MAX_LINES];
  guint n_lines;
} Lines;

/* `value` is in A, °/s or °, and may be NAN. */
static void
add_line (Lines *self, SbLineKind kind, const char *label, double value)
{
  g_autofree char *text =
      self->owner != NULL ? g_strdup_printf ("%s · %s", self->owner, label) : g_strdup (label);

  self->lines[self->n_lines++] = (SbLine){ g_string_chunk_insert (self->labels, text),
                                           value * self->trace->quantity.unit_factor, kind };
}

static void
add_both_ways (Lines *self, SbLineKind kind, const char *label, double value)
{
  add_line (self, kind, label, value);
  add_line (self, kind, label, -value);
}

static void
add_limits (Lines *self, const SbMotor *motor, const SbDriveLimits *limits)
{
  /* The plot counts the turns that the drive has forgotten, and its limits do not. */
  double carried_deg = motor->device.carried_deg / sb_motor_get_ratio (motor);

  switch (self->trace->channel)
    {
    case SB_CHANNEL_EFFORT:
      if (sb_motor_get_scales (motor).effort == SB_EFFORT_IQ)
        add_both_ways (self, SB_LINE_LIMIT, _ ("Torque limit"), limits->current_a);
      break;
    case SB_CHANNEL_SPEED:
      add_both_ways (self, SB_LINE_LIMIT, _ ("Speed limit"), limits->speed_dps);
      add_both_ways (self, SB_LINE_LIMIT, _ ("Position speed limit"), limits->position_speed_dps);
      break;
    case SB_CHANNEL_ANGLE:
      add_line (self, SB_LINE_LIMIT, _ ("Angle limit"), limits->angle_max_deg + carried_deg);
      add_line (self, SB_LINE_LIMIT, _ ("Angle limit"), limits->angle_min_deg + carried_deg);
      break;
    default:
      break;
    }
}

static void
add_envelope (Lines *self, const SbMotor *motor)
{
  const char *label = _ ("Safety envelope");
  SbChannel channel = self->trace->channel;
  SbChannel current = sb_motor_get_scales (motor).effort == SB_EFFORT_IQ
                          ? SB_CHANNEL_EFFORT
                          : SB_CHANNEL_SUPPLY_CURRENT;

  if (channel == current)
    add_both_ways (self, SB_LINE_BOUND, label, sb_motor_get_bound (motor, SB_BOUND_CURRENT));
  else if (channel == SB_CHANNEL_SPEED)
    add_both_ways (self, SB_LINE_BOUND, label, sb_motor_get_bound (motor, SB_BOUND_SPEED));
  else if (channel == SB_CHANNEL_TEMPERATURE)
    add_line (self, SB_LINE_BOUND, label, sb_motor_get_bound (motor, SB_BOUND_TEMPERATURE));
  else if (channel == SB_CHANNEL_ANGLE)
    {
      add_line (self, SB_LINE_BOUND, label, sb_motor_get_bound (motor, SB_BOUND_TRAVEL_MAX));
      add_line (self, SB_LINE_BOUND, label, sb_motor_get_bound (motor, SB_BOUND_TRAVEL_MIN));
    }
}

static const SbLaneTrace *
find_trace (SbLanes *lanes, guint lane, SbMotorItem *item)
{
  const GArray *traces = sb_lanes_get_traces (lanes);

  for (guint i = 0; i < traces->len; i++)
    {
      const SbLaneTrace *trace = &g_array_index (traces, SbLaneTrace, i);

      if (trace->lane == lane && trace->item == item && trace->kind == SB_TRACE_MEASURED)
        return trace;
    }
  return NULL;
}

static void
update (SbLanes *lanes)
{
  SbSource *source = sb_lanes_get_source (lanes);
  SbMotorItem *item = sb_lanes_get_selected (lanes);
  GSettings *layout = sb_settings_get_layout ();
  g_autoptr (GStringChunk) labels = NULL;
  g_autofree char *owner = NULL;
  SbDriveLimits limits = sb_drive_limits_from_values (NULL);
  const SbMotor *motor;
  gboolean shows_envelope;

  /* A session stores no envelope, and its limits may have changed at any time. */
  if (item == NULL || !SB_IS_LIVE_SOURCE (source) || sb_source_is_closed (source))
    return;
  motor = sb_motor_item_get_motor (item);
  shows_envelope =
      g_settings_get_boolean (layout, "scope-envelope") && sb_motor_check_profile (motor, NULL);
  if (SB_IS_CONNECTION (source) && g_settings_get_boolean (layout, "scope-limits"))
    limits = sb_value_cache_get_limits (sb_value_cache_get (SB_CONNECTION (source), item));
  if (sb_lanes_get_motors (lanes)->len > 1)
    owner = sb_format_motor_label (motor->id, "");
  labels = g_string_chunk_new (LABEL_BYTES);

  for (guint lane = 0; sb_lanes_get_first_trace (lanes, lane) != NULL; lane++)
    {
      Lines lines = { find_trace (lanes, lane, item), owner, labels };

      if (lines.trace != NULL)
        add_limits (&lines, motor, &limits);
      if (lines.trace != NULL && shows_envelope)
        add_envelope (&lines, motor);
      sb_scope_set_lane_lines (sb_lanes_get_scope (lanes), lane, lines.lines, lines.n_lines);
    }
}

void
sb_lane_lines_follow (SbLanes *lanes)
{
  g_signal_connect (lanes, "updated", G_CALLBACK (update), NULL);
  g_signal_connect_object (sb_settings_get_layout (), "changed::scope-limits", G_CALLBACK (update),
                           lanes, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_settings_get_layout (), "changed::scope-envelope",
                           G_CALLBACK (update), lanes, G_CONNECT_SWAPPED);
}
