#include "widgets/scope-private.h"

#include <math.h>

static gboolean
has_lane (SbScope *self, guint lane)
{
  return SB_IS_SCOPE (self) && lane < self->plot->lanes->len;
}

void
sb_scope_clear_lanes (SbScope *self)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  if (!self->plot->trigger.is_event)
    sb_scope_clear_trigger (self);
  sb_plot_clear_lanes (self->plot);
  sb_plot_layout_reset (self->layout);
  self->layout->legend.n_shown = 0; /* its entries point to the traces */
  self->gesture.hit.part = SB_PART_NONE;
  self->key_lane = 0;
  sb_scope_invalidate (self);
}

guint
sb_scope_add_lane (SbScope *self,
                   const char *title,
                   const char *unit,
                   double min_span,
                   int decimals)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), 0);

  sb_plot_add_lane (self->plot, title, unit, min_span, decimals);
  sb_scope_invalidate (self);
  return self->plot->lanes->len - 1;
}

void
sb_scope_set_lane_key (SbScope *self, guint lane, const char *key)
{
  SbPlotLane *target;

  g_return_if_fail (has_lane (self, lane));

  target = sb_plot_get_lane (self->plot, lane);
  g_free (target->key);
  target->key = sb_plot_copy_text (key);
  sb_plot_apply_settings (self->plot);
  sb_scope_invalidate (self);
}

void
sb_scope_set_lane_scale (SbScope *self, guint lane, double factor)
{
  g_return_if_fail (has_lane (self, lane));
  g_return_if_fail (factor > 0 && isfinite (factor));

  sb_plot_get_lane (self->plot, lane)->scale = factor;
  sb_plot_apply_settings (self->plot);
  sb_scope_invalidate (self);
}

guint
sb_scope_get_n_lanes (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), 0);

  return self->plot->lanes->len;
}

const char *
sb_scope_get_lane_title (SbScope *self, guint lane)
{
  g_return_val_if_fail (has_lane (self, lane), "");

  return sb_plot_get_lane (self->plot, lane)->title;
}

const char *
sb_scope_get_lane_unit (SbScope *self, guint lane)
{
  g_return_val_if_fail (has_lane (self, lane), "");

  return sb_plot_get_lane (self->plot, lane)->unit;
}

gboolean
sb_scope_get_lane_range (SbScope *self, guint lane, double *low, double *high)
{
  const SbPlotLane *target;

  g_return_val_if_fail (has_lane (self, lane), FALSE);

  target = sb_plot_get_lane (self->plot, lane);
  *low = target->range.low;
  *high = target->range.high;
  return sb_axis_range_is_set (&target->fixed_range);
}

static void
announce_settings (SbScope *self)
{
  sb_plot_apply_settings (self->plot);
  sb_scope_invalidate (self);
  g_signal_emit_by_name (self, "lanes-changed");
}

static void
set_fixed_range (SbScope *self, SbPlotLane *lane, SbAxisRange range)
{
  sb_lane_settings_set_range (&self->plot->settings, lane, range);
  lane->range = range;
  lane->is_zoomed = FALSE;
  sb_plot_layout_reset (self->layout);
  announce_settings (self);
}

void
sb_scope_fix_lane_range (SbScope *self, guint lane, double low, double high)
{
  g_return_if_fail (has_lane (self, lane));
  g_return_if_fail (low < high);

  set_fixed_range (self, sb_plot_get_lane (self->plot, lane), sb_axis_range_make (low, high));
}

void
sb_scope_autoscale_lane (SbScope *self, guint lane)
{
  g_return_if_fail (has_lane (self, lane));

  set_fixed_range (self, sb_plot_get_lane (self->plot, lane), (SbAxisRange){ 0 });
}

double
sb_scope_get_lane_weight (SbScope *self, const char *key)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), 1);

  return sb_lane_settings_get_weight (&self->plot->settings, key);
}

void
sb_scope_set_lane_weight (SbScope *self, const char *key, double weight)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (g_utf8_validate (key, -1, NULL));

  sb_lane_settings_set_weight (&self->plot->settings, key, weight);
  announce_settings (self);
}

GVariant *
sb_scope_save_lanes (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), NULL);

  return sb_lane_settings_save (&self->plot->settings);
}

void
sb_scope_restore_lanes (SbScope *self, GVariant *saved)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (g_variant_is_of_type (saved, G_VARIANT_TYPE (SB_LANE_SETTINGS_TYPE)));

  sb_lane_settings_restore (&self->plot->settings, saved);
  sb_plot_apply_settings (self->plot);
  sb_scope_invalidate (self);
}

void
sb_scope_move_lane (SbScope *self, guint lane, double factor, double anchor, double shift)
{
  SbPlotLane *target = sb_plot_get_lane (self->plot, lane);

  if (!sb_axis_range_is_set (&target->range))
    return;
  sb_axis_range_zoom (&target->range, factor, anchor);
  sb_axis_range_pan (&target->range, shift);
  target->is_zoomed = TRUE;
  sb_scope_invalidate (self);
}

void
sb_scope_reset_lane (SbScope *self, guint lane)
{
  SbPlotLane *target = sb_plot_get_lane (self->plot, lane);

  if (target->is_zoomed)
    target->range = target->fixed_range;
  target->is_zoomed = FALSE;
  sb_plot_layout_reset (self->layout);
  sb_scope_invalidate (self);
}

void
sb_scope_activate_lane (SbScope *self, guint lane)
{
  GdkRectangle title;

  if (lane >= MIN (self->plot->lanes->len, self->layout->lanes->len))
    return;
  title = sb_box_to_rectangle (sb_plot_layout_get_lane (self->layout, lane)->title);
  g_signal_emit_by_name (self, "lane-activated", lane, &title);
}

void
sb_scope_set_lane_lines (SbScope *self, guint lane, const SbLine *lines, guint n_lines)
{
  g_return_if_fail (has_lane (self, lane));

  if (sb_plot_lane_set_lines (sb_plot_get_lane (self->plot, lane), lines, n_lines))
    gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_scope_set_lane_note (SbScope *self, guint lane, const char *text)
{
  g_return_if_fail (has_lane (self, lane));

  if (sb_plot_lane_set_note (sb_plot_get_lane (self->plot, lane), text))
    gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_scope_add_trace_full (SbScope *self, guint lane, const SbTraceOptions *options)
{
  SbPlotTrace *trace;

  g_return_if_fail (has_lane (self, lane));
  g_return_if_fail (SB_IS_WAVEFORM (options->waveform));
  g_return_if_fail (isfinite (options->factor) && isfinite (options->offset_s));

  trace = sb_plot_lane_add_trace (sb_plot_get_lane (self->plot, lane), options->waveform,
                                  options->name, options->style, options->factor);
  trace->offset_s = options->offset_s;
  trace->is_reference = !!options->is_reference;
  trace->is_faded = !!options->is_faded;
  sb_scope_invalidate (self);
}

void
sb_scope_add_trace (SbScope *self,
                    guint lane,
                    SbWaveform *waveform,
                    const char *name,
                    guint style,
                    double factor)
{
  sb_scope_add_trace_full (self, lane, &(SbTraceOptions){ waveform, name, style, factor });
}

void
sb_scope_add_reference (SbScope *self,
                        guint lane,
                        SbWaveform *waveform,
                        const char *name,
                        guint style,
                        double factor)
{
  sb_scope_add_trace_full (
      self, lane, &(SbTraceOptions){ waveform, name, style, factor, .is_reference = TRUE });
}

void
sb_scope_set_highlight (SbScope *self, guint style)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  if (self->plot->chosen_series == style)
    return;
  self->plot->chosen_series = style;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
