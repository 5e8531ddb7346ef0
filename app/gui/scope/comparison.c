#include "app/gui/scope/comparison.h"

#include "app/core/service/event-log.h"
#include "app/core/service/replay.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/scope/backlog.h"

#include <glib/gi18n.h>

struct _SbComparisonBar
{
  GtkBox parent_instance;

  SbLanes *lanes;
  SbScope *scope;
  GSignalGroup *replay_signals;
  GSignalGroup *backlog_signals;

  GtkLabel *name;
  GtkLabel *offset;
  GtkLabel *trouble;
};

G_DEFINE_FINAL_TYPE (SbComparisonBar, sb_comparison_bar, GTK_TYPE_BOX)

/* NULL if the source is none. */
static SbReplay *
get_replay (SbComparisonBar *self)
{
  SbSource *source = sb_lanes_get_source (self->lanes);

  return SB_IS_REPLAY (source) ? SB_REPLAY (source) : NULL;
}

static SbComparison
get_comparison (SbComparisonBar *self)
{
  return get_replay (self) != NULL ? sb_replay_get_comparison (get_replay (self))
                                   : (SbComparison){ 0 };
}

static SbMotorItem *
find_counterpart (SbComparisonBar *self, SbMotorItem *item)
{
  return sb_replay_find_counterpart (get_replay (self), sb_motor_item_get_motor (item)->handle);
}

static void
add_trace (SbComparisonBar *self, const SbLaneTrace *trace, const char *recording)
{
  const SbMotor *motor = sb_motor_item_get_motor (trace->item);
  SbMotorItem *counterpart = find_counterpart (self, trace->item);
  /* Translators: a motor's ID, and the name of a recording. */
  g_autofree char *name = g_strdup_printf (_ ("Motor %u in %s"), motor->id, recording);
  SbWaveforms *waveforms;
  SbTraceOptions options;
  SbChannelInfo own;
  SbChannelInfo other;

  /* One may measure a current where the other has a power. */
  if (counterpart == NULL || !sb_motor_describe_channel (motor, trace->channel, &own) ||
      !sb_motor_describe_channel (sb_motor_item_get_motor (counterpart), trace->channel, &other) ||
      !g_str_equal (own.unit, other.unit))
    return;
  waveforms = sb_waveforms_get (counterpart);
  options =
      (SbTraceOptions){ .waveform = trace->kind == SB_TRACE_ERROR
                                        ? sb_waveforms_get_errors (waveforms, trace->channel)
                                        : sb_waveforms_get_samples (waveforms, trace->channel),
                        .name = name,
                        .style = sb_waveforms_get_style (sb_waveforms_get (trace->item)),
                        .factor = trace->quantity.factor * other.factor / own.factor,
                        .offset_s = get_comparison (self).offset_s,
                        .is_faded = TRUE };
  if (options.waveform != NULL)
    sb_scope_add_trace_full (self->scope, trace->lane, &options);
}

static void
add_traces (SbComparisonBar *self)
{
  const GArray *traces = sb_lanes_get_traces (self->lanes);
  SbReplay *other = get_comparison (self).other;
  g_autofree char *recording = other != NULL ? sb_replay_dup_name (other) : NULL;

  for (guint i = 0; other != NULL && i < traces->len; i++)
    if (g_array_index (traces, SbLaneTrace, i).kind != SB_TRACE_COMMANDED)
      add_trace (self, &g_array_index (traces, SbLaneTrace, i), recording);
}

static void
fill_view (SbComparisonBar *self)
{
  const SbComparison comparison = get_comparison (self);
  const GPtrArray *plotted = sb_lanes_get_motors (self->lanes);
  g_autoptr (GPtrArray) items = NULL;
  double end_s;

  if (comparison.other == NULL)
    return;
  items = g_ptr_array_new ();
  for (guint i = 0; i < plotted->len; i++)
    {
      SbMotorItem *counterpart = find_counterpart (self, plotted->pdata[i]);

      if (counterpart != NULL && !g_ptr_array_find (items, counterpart, NULL))
        g_ptr_array_add (items, counterpart);
    }
  end_s = sb_scope_get_end_s (self->scope) - comparison.offset_s;
  if (end_s > 0)
    sb_backlog_follow (sb_backlog_get (SB_SOURCE (comparison.other)), items,
                       end_s - sb_scope_get_span_s (self->scope), end_s, 0);
}

static void
on_filled (SbComparisonBar *self)
{
  sb_scope_invalidate (self->scope);
  fill_view (self);
}

static char *
explain_absence (SbComparisonBar *self, SbReplay *other)
{
  const GPtrArray *plotted = sb_lanes_get_motors (self->lanes);
  g_autofree char *held = sb_format_ids (sb_session_list_ids (sb_replay_get_session (other)));
  g_autofree char *lacking = NULL;
  SbIdSet ids = { 0 };

  for (guint i = 0; i < plotted->len; i++)
    if (find_counterpart (self, plotted->pdata[i]) == NULL)
      sb_id_set_add (&ids, sb_motor_item_get_motor (plotted->pdata[i])->id);
  if (sb_id_set_is_empty (ids))
    return NULL;
  lacking = sb_format_ids (ids);
  /* Translators: two lists of IDs, such as "1, 2". */
  return g_strdup_printf (_ ("The overlay has no motor with ID %s. Its IDs: %s"), lacking, held);
}

static void
show_comparison (SbComparisonBar *self, const SbComparison *comparison)
{
  g_autofree char *name = sb_replay_dup_name (comparison->other);
  g_autofree char *title = g_strdup_printf (_ ("Overlay: %s"), name);
  g_autofree char *time =
      sb_source_format_time (SB_SOURCE (get_replay (self)), comparison->offset_s);
  /* Translators: a time with its sign, as in "+00:03.200". */
  g_autofree char *offset =
      g_strdup_printf (_ ("offset %s%s"), comparison->offset_s >= 0 ? "+" : "", time);
  g_autofree char *trouble = explain_absence (self, comparison->other);

  sb_label_show_text (self->name, title);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name), title);
  sb_label_show_text (self->offset, offset);
  sb_label_show_text (self->trouble, trouble);
}

static void
update (SbComparisonBar *self)
{
  const SbComparison comparison = get_comparison (self);

  g_signal_group_set_target (self->replay_signals, get_replay (self));
  g_signal_group_set_target (
      self->backlog_signals,
      comparison.other != NULL ? sb_backlog_get (SB_SOURCE (comparison.other)) : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self), comparison.other != NULL);
  if (comparison.other != NULL)
    show_comparison (self, &comparison);
  fill_view (self);
}

/* The event at which the two meet is what the user wants to see. */
static void
on_compared (SbComparisonBar *self)
{
  SbEventLog *log = sb_event_log_get (SB_SOURCE (get_replay (self)));
  const guint chosen = sb_event_log_get_chosen (log);

  sb_lanes_replace (self->lanes);
  if (get_comparison (self).other != NULL && chosen != SB_NO_EVENT)
    gtk_widget_activate_action (GTK_WIDGET (self), "workspace.show-time", "(ud)",
                                sb_event_log_get_record (log, chosen)->motor,
                                sb_event_log_get_time_s (log, chosen));
}

static void
on_remove (SbComparisonBar *self)
{
  sb_replay_compare (get_replay (self), NULL, 0);
}

void
sb_comparison_bar_set_lanes (SbComparisonBar *self, SbLanes *lanes, SbScope *scope)
{
  self->lanes = lanes;
  self->scope = scope;
  g_signal_connect_object (lanes, "replaced", G_CALLBACK (add_traces), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (lanes, "updated", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::end-s", G_CALLBACK (fill_view), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::span-s", G_CALLBACK (fill_view), self,
                           G_CONNECT_SWAPPED);
}

static void
sb_comparison_bar_finalize (GObject *object)
{
  SbComparisonBar *self = SB_COMPARISON_BAR (object);

  g_object_unref (self->replay_signals);
  g_object_unref (self->backlog_signals);
  G_OBJECT_CLASS (sb_comparison_bar_parent_class)->finalize (object);
}

static void
sb_comparison_bar_class_init (SbComparisonBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_comparison_bar_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/comparison.ui");
  gtk_widget_class_bind_template_child (widget_class, SbComparisonBar, name);
  gtk_widget_class_bind_template_child (widget_class, SbComparisonBar, offset);
  gtk_widget_class_bind_template_child (widget_class, SbComparisonBar, trouble);
  gtk_widget_class_bind_template_callback (widget_class, on_remove);
}

static void
sb_comparison_bar_init (SbComparisonBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->replay_signals = g_signal_group_new (SB_TYPE_REPLAY);
  self->backlog_signals = g_signal_group_new (SB_TYPE_BACKLOG);
  g_signal_group_connect_swapped (self->replay_signals, "comparison-changed",
                                  G_CALLBACK (on_compared), self);
  g_signal_group_connect_swapped (self->backlog_signals, "filled", G_CALLBACK (on_filled), self);
}
