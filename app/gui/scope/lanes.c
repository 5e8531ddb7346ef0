#include "app/gui/scope/lanes.h"

#include "app/gui/common/settings.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/scope/styles.h"

#include <glib/gi18n.h>

#define LANES_KEY "scope-lanes"

struct _SbLanes
{
  GObject parent_instance;

  SbScope *scope;
  SbSource *source;
  SbMotorItem *selected;
  guint channels;

  GPtrArray *motors;
  GArray *traces;
  char *digest; /* of what the scope has been given */
};

G_DEFINE_FINAL_TYPE (SbLanes, sb_lanes, G_TYPE_OBJECT)

static guint source_changed_signal;
static guint replaced_signal;
static guint updated_signal;

static void
list_motors (SbLanes *self)
{
  GListModel *motors = self->selected != NULL ? sb_source_get_motors (self->source) : NULL;
  g_autoptr (GPtrArray) before = self->motors;

  self->motors = g_ptr_array_new ();
  for (guint i = 0; motors != NULL && i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      if (item == self->selected || sb_waveforms_get_overlaid (sb_waveforms_get (item)))
        g_ptr_array_add (self->motors, item);
    }
  if (motors != NULL)
    sb_styles_tell_apart (motors, self->motors, before);
}

/* A motor with neither iq nor power shows its effort by the current that it draws. */
static gboolean
is_wanted (SbLanes *self, const SbMotor *motor, SbChannel channel)
{
  SbChannelInfo info;

  return (self->channels & SB_CHANNEL_BIT (channel)) ||
         (channel == SB_CHANNEL_SUPPLY_CURRENT &&
          (self->channels & SB_CHANNEL_BIT (SB_CHANNEL_EFFORT)) &&
          !sb_motor_describe_channel (motor, SB_CHANNEL_EFFORT, &info));
}

static guint
find_lane (SbLanes *self, const char *key)
{
  const SbLaneTrace *first;
  guint lane = 0;

  while ((first = sb_lanes_get_first_trace (self, lane)) != NULL &&
         !g_str_equal (first->quantity.key, key))
    lane++;
  return lane;
}

static void
plan_trace (SbLanes *self,
            SbMotorItem *item,
            SbChannel channel,
            SbTraceKind kind,
            SbWaveform *waveform)
{
  SbLaneTrace trace = { item, channel, kind, waveform };

  if (waveform == NULL ||
      !sb_quantity_init (&trace.quantity, sb_motor_item_get_motor (item), channel))
    return;
  if (kind == SB_TRACE_ERROR)
    sb_quantity_make_error (&trace.quantity, channel);
  trace.lane = find_lane (self, trace.quantity.key);
  g_array_append_val (self->traces, trace);
}

static void
plan_channel (SbLanes *self, SbChannel channel)
{
  for (guint i = 0; i < self->motors->len; i++)
    {
      SbMotorItem *item = self->motors->pdata[i];
      SbWaveforms *waveforms = sb_waveforms_get (item);

      if (!is_wanted (self, sb_motor_item_get_motor (item), channel))
        continue;
      plan_trace (self, item, channel, SB_TRACE_MEASURED,
                  sb_waveforms_get_samples (waveforms, channel));
      plan_trace (self, item, channel, SB_TRACE_COMMANDED,
                  sb_waveforms_get_commands (waveforms, channel));
    }
}

static void
plan_errors (SbLanes *self, SbChannel channel)
{
  for (guint i = 0; (self->channels & SB_ERROR_CHANNELS) && i < self->motors->len; i++)
    plan_trace (self, self->motors->pdata[i], channel, SB_TRACE_ERROR,
                sb_waveforms_get_errors (sb_waveforms_get (self->motors->pdata[i]), channel));
}

static void
plan (SbLanes *self)
{
  /* Supply current comes early, since it may stand in for iq. */
  static const SbChannel order[SB_N_CHANNELS] = {
    SB_CHANNEL_EFFORT,  SB_CHANNEL_SUPPLY_CURRENT, SB_CHANNEL_SPEED,
    SB_CHANNEL_ANGLE,   SB_CHANNEL_TEMPERATURE,    SB_CHANNEL_VOLTAGE,
    SB_CHANNEL_PHASE_A, SB_CHANNEL_PHASE_B,        SB_CHANNEL_PHASE_C,
  };

  g_array_set_size (self->traces, 0);
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    {
      plan_channel (self, order[i]);
      plan_errors (self, order[i]);
    }
}

static char *
make_digest (SbLanes *self)
{
  GString *digest = g_string_new (NULL);

  for (guint i = 0; i < self->traces->len; i++)
    {
      const SbLaneTrace *trace = &g_array_index (self->traces, SbLaneTrace, i);
      const SbMotor *motor = sb_motor_item_get_motor (trace->item);

      g_string_append_printf (digest, "%p %u %u %s %s %a %p\n", (void *) trace->waveform, motor->id,
                              sb_waveforms_get_style (sb_waveforms_get (trace->item)),
                              motor->profile.name, trace->quantity.key, trace->quantity.factor,
                              (const void *) trace->quantity.note);
    }
  return g_string_free (digest, FALSE);
}

/* Its name alone, if that tells it from the others. */
static char *
name_motor (SbLanes *self, SbMotorItem *item)
{
  const SbMotor *motor = sb_motor_item_get_motor (item);
  gboolean is_unique = motor->profile.name[0] != '\0';

  for (guint i = 0; is_unique && i < self->motors->len; i++)
    is_unique = self->motors->pdata[i] == item ||
                !g_str_equal (sb_motor_item_get_motor (self->motors->pdata[i])->profile.name,
                              motor->profile.name);
  return is_unique ? g_strdup (motor->profile.name) : sb_motor_get_label (motor);
}

static void
add_lane (SbLanes *self, const SbQuantity *quantity)
{
  guint lane = sb_scope_add_lane (self->scope, quantity->label, quantity->unit, quantity->min_span,
                                  quantity->decimals);

  sb_scope_set_lane_key (self->scope, lane, quantity->key);
  sb_scope_set_lane_scale (self->scope, lane, quantity->range_factor);
}

static void
add_trace (SbLanes *self, const SbLaneTrace *trace)
{
  const SbQuantity *quantity = &trace->quantity;
  guint style = sb_waveforms_get_style (sb_waveforms_get (trace->item));
  g_autofree char *name = name_motor (self, trace->item);

  if (trace == sb_lanes_get_first_trace (self, trace->lane))
    add_lane (self, quantity);
  if (trace->kind == SB_TRACE_COMMANDED)
    sb_scope_add_reference (self->scope, trace->lane, trace->waveform, _ ("Commanded"), style,
                            quantity->factor);
  else
    sb_scope_add_trace (self->scope, trace->lane, trace->waveform, name, style, quantity->factor);
  if (quantity->note != NULL)
    sb_scope_set_lane_note (self->scope, trace->lane, quantity->note);
}

static void
update (SbLanes *self)
{
  g_autofree char *old_digest = self->digest;

  list_motors (self);
  plan (self);
  self->digest = make_digest (self);
  /* Only when they differ, since new lanes begin the trigger's wait anew. */
  if (g_strcmp0 (old_digest, self->digest) != 0)
    {
      sb_scope_clear_lanes (self->scope);
      for (guint i = 0; i < self->traces->len; i++)
        add_trace (self, &g_array_index (self->traces, SbLaneTrace, i));
      g_signal_emit (self, replaced_signal, 0);
    }
  g_signal_emit (self, updated_signal, 0);
}

static void
on_values_changed (SbLanes *self, SbMotorItem *item)
{
  if (item == self->selected)
    g_signal_emit (self, updated_signal, 0);
}

static void
watch_motors (SbLanes *self, guint position, guint n_removed, guint n_added, GListModel *motors)
{
  for (guint i = position; i < position + n_added; i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);
      SbWaveforms *waveforms = sb_waveforms_get (item);

      /* It may have been in the list before. */
      g_signal_handlers_disconnect_by_data (waveforms, self);
      g_signal_handlers_disconnect_by_data (item, self);
      g_signal_connect_object (item, "values-changed", G_CALLBACK (on_values_changed), self,
                               G_CONNECT_SWAPPED);
      g_signal_connect_object (waveforms, "commanded", G_CALLBACK (update), self,
                               G_CONNECT_SWAPPED);
      g_signal_connect_object (waveforms, "notify::overlaid", G_CALLBACK (update), self,
                               G_CONNECT_SWAPPED);
    }
}

static void
set_source (SbLanes *self, SbSource *source)
{
  GListModel *motors = source != NULL ? sb_source_get_motors (source) : NULL;

  if (self->source != NULL)
    {
      g_signal_handlers_disconnect_by_data (self->source, self);
      g_signal_handlers_disconnect_by_data (sb_source_get_motors (self->source), self);
    }
  self->source = source;
  g_clear_pointer (&self->digest, g_free);
  g_signal_emit (self, source_changed_signal, 0);
  if (source == NULL)
    return;
  g_signal_connect_object (source, "motors-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (motors, "items-changed", G_CALLBACK (watch_motors), self,
                           G_CONNECT_SWAPPED);
  watch_motors (self, 0, 0, g_list_model_get_n_items (motors), motors);
}

static void
remember (SbScope *scope)
{
  g_settings_set_value (sb_settings_get_layout (), LANES_KEY, sb_scope_save_lanes (scope));
}

static void
sb_lanes_finalize (GObject *object)
{
  SbLanes *self = SB_LANES (object);

  g_ptr_array_unref (self->motors);
  g_array_unref (self->traces);
  g_free (self->digest);
  G_OBJECT_CLASS (sb_lanes_parent_class)->finalize (object);
}

static void
sb_lanes_class_init (SbLanesClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_lanes_finalize;
  source_changed_signal = g_signal_new ("source-changed", SB_TYPE_LANES, G_SIGNAL_RUN_LAST, 0, NULL,
                                        NULL, NULL, G_TYPE_NONE, 0);
  replaced_signal = g_signal_new ("replaced", SB_TYPE_LANES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
  updated_signal = g_signal_new ("updated", SB_TYPE_LANES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
sb_lanes_init (SbLanes *self)
{
  self->motors = g_ptr_array_new ();
  self->traces = g_array_new (FALSE, FALSE, sizeof (SbLaneTrace));
  sb_quantity_watch_units (G_CALLBACK (update), self);
}

SbLanes *
sb_lanes_new (SbScope *scope)
{
  SbLanes *self = g_object_new (SB_TYPE_LANES, NULL);
  g_autoptr (GVariant) saved = g_settings_get_value (sb_settings_get_layout (), LANES_KEY);

  self->scope = scope;
  sb_scope_restore_lanes (scope, saved);
  g_signal_connect (scope, "lanes-changed", G_CALLBACK (remember), NULL);
  return self;
}

void
sb_lanes_set_motor (SbLanes *self, SbSource *source, SbMotorItem *selected)
{
  if (source != self->source)
    set_source (self, source);
  self->selected = selected;
  update (self);
}

void
sb_lanes_set_channels (SbLanes *self, guint channels)
{
  self->channels = channels;
  update (self);
}

void
sb_lanes_replace (SbLanes *self)
{
  g_clear_pointer (&self->digest, g_free);
  update (self);
}

SbScope *
sb_lanes_get_scope (SbLanes *self)
{
  return self->scope;
}

SbSource *
sb_lanes_get_source (SbLanes *self)
{
  return self->source;
}

SbMotorItem *
sb_lanes_get_selected (SbLanes *self)
{
  return self->selected;
}

GPtrArray *
sb_lanes_get_motors (SbLanes *self)
{
  return self->motors;
}

const GArray *
sb_lanes_get_traces (SbLanes *self)
{
  return self->traces;
}

const SbLaneTrace *
sb_lanes_get_first_trace (SbLanes *self, guint lane)
{
  for (guint i = 0; i < self->traces->len; i++)
    if (g_array_index (self->traces, SbLaneTrace, i).lane == lane)
      return &g_array_index (self->traces, SbLaneTrace, i);
  return NULL;
}
