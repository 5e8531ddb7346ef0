#include "widgets/scope-private.h"

#include <math.h>

void
sb_scope_set_view (SbScope *self, SbTimeView view)
{
  const SbTimeView old = self->plot->view;

  self->plot->view = view;
  if (view.end_s == old.end_s && view.span_s == old.span_s && view.paused == old.paused &&
      view.fixed == old.fixed)
    return;
  if (!view.paused || view.fixed != old.fixed)
    sb_scope_carry_cursors (self, &old);
  sb_scope_invalidate (self);
  if (view.paused != old.paused)
    sb_scope_update_trigger (self);
  if (view.paused != old.paused)
    g_object_notify (G_OBJECT (self), "paused");
  if (view.span_s != old.span_s)
    g_object_notify (G_OBJECT (self), "span-s");
  if (view.paused && view.end_s != old.end_s)
    g_object_notify (G_OBJECT (self), "end-s");
  if (self->plot->cursors.shown && view.paused && (!old.paused || view.fixed != old.fixed))
    g_signal_emit_by_name (self, "cursors-moved");
}

static void
set_span (SbScope *self, double span_s, double anchor)
{
  SbTimeView view = self->plot->view;

  if (span_s == view.span_s)
    return;
  sb_time_view_set_span (&view, span_s, anchor, sb_plot_get_data_times (self->plot));
  if (view.paused && sb_time_view_contains (&self->plot->view, self->plot->anchor.time_s))
    sb_time_view_reveal (&view, self->plot->anchor.time_s);
  sb_scope_set_view (self, view);
}

/* Where zooming without a pointer keeps its place. */
static double
find_pivot (const SbPlot *plot)
{
  const double time_s = sb_time_view_contains (&plot->view, plot->anchor.time_s)
                            ? plot->anchor.time_s
                            : sb_plot_get_playhead_s (plot);

  return isnan (time_s) ? 0.5 : sb_time_view_get_position (&plot->view, time_s);
}

void
sb_scope_zoom_at (SbScope *self, double factor, double anchor)
{
  set_span (self, self->plot->view.span_s / factor, anchor);
}

void
sb_scope_pan (SbScope *self, double shift_s)
{
  SbTimeView view = self->plot->view;

  sb_time_view_pan (&view, shift_s, sb_plot_get_data_times (self->plot));
  sb_scope_set_view (self, view);
}

gboolean
sb_scope_get_paused (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), FALSE);

  return self->plot->view.paused;
}

void
sb_scope_set_paused (SbScope *self, gboolean paused)
{
  SbTimeView view;

  g_return_if_fail (SB_IS_SCOPE (self));

  view = self->plot->view;
  sb_time_view_set_paused (&view, !!paused);
  sb_scope_set_view (self, view);
}

gboolean
sb_scope_get_autoscale (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), TRUE);

  return self->plot->autoscale;
}

void
sb_scope_set_autoscale (SbScope *self, gboolean autoscale)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  for (guint i = 0; autoscale && i < self->plot->lanes->len; i++)
    sb_scope_reset_lane (self, i);
  if (self->plot->autoscale == !!autoscale)
    return;
  self->plot->autoscale = !!autoscale;
  sb_scope_invalidate (self);
  g_object_notify (G_OBJECT (self), "autoscale");
}

double
sb_scope_get_span_s (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), SB_TIME_VIEW_DEFAULT_SPAN_S);

  return self->plot->view.span_s;
}

void
sb_scope_set_span_s (SbScope *self, double span_s)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (span_s > 0);

  set_span (self, span_s, find_pivot (self->plot));
}

double
sb_scope_get_end_s (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), 0);

  return self->plot->view.end_s;
}

void
sb_scope_set_end_s (SbScope *self, double end_s)
{
  SbTimeView view;

  g_return_if_fail (SB_IS_SCOPE (self));

  view = self->plot->view;
  view.paused = TRUE;
  view.end_s = end_s;
  sb_scope_set_view (self, view);
}

void
sb_scope_center_on (SbScope *self, double time_s)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (isfinite (time_s));

  sb_scope_set_end_s (self, time_s + self->plot->view.span_s / 2);
}

void
sb_scope_set_time_format (SbScope *self,
                          SbTimeFormatFunc format,
                          gpointer data,
                          GDestroyNotify destroy)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  sb_plot_set_time_format (self->plot, (SbTimeFormat){ format, data, destroy });
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_scope_set_extent (SbScope *self, double from_s, double to_s)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  self->plot->extent_s = (SbExtremes){ from_s, to_s };
}

void
sb_scope_set_time_axis (SbScope *self, SbTimeAxis axis)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  self->plot->axis = axis;
  sb_scope_invalidate (self);
}

void
sb_scope_zoom (SbScope *self, double factor)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (factor > 0);

  sb_scope_zoom_at (self, factor, find_pivot (self->plot));
}

static void
show_extent (SbScope *self)
{
  const SbExtremes extent_s = self->plot->extent_s.low <= self->plot->extent_s.high
                                  ? self->plot->extent_s
                                  : sb_plot_get_data_times (self->plot);
  SbTimeView view = self->plot->view;

  if (extent_s.low >= extent_s.high)
    return;
  view.span_s =
      CLAMP (extent_s.high - extent_s.low, SB_TIME_VIEW_MIN_SPAN_S, SB_TIME_VIEW_MAX_SPAN_S);
  view.end_s = extent_s.high;
  sb_scope_set_view (self, view);
}

void
sb_scope_reset_view (SbScope *self)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  g_hash_table_remove_all (self->plot->former_ranges);
  if (self->plot->view.fixed)
    sb_scope_set_fixed_range (self, self->plot->view.fixed_from_s, self->plot->view.fixed_to_s);
  else if (self->plot->axis != SB_TIME_AXIS_LIVE && self->plot->view.paused)
    show_extent (self);
  else
    {
      sb_scope_set_paused (self, FALSE);
      sb_scope_set_span_s (self, SB_TIME_VIEW_DEFAULT_SPAN_S);
    }
  sb_scope_set_autoscale (self, TRUE);
  sb_scope_invalidate (self);
}

void
sb_scope_set_fixed_range (SbScope *self, double from_s, double to_s)
{
  SbTimeView view;

  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (isfinite (from_s) && isfinite (to_s) && from_s < to_s);

  sb_scope_clear_trigger (self);
  view = self->plot->view;
  sb_time_view_fix (&view, from_s, to_s);
  sb_scope_set_view (self, view);
}

void
sb_scope_clear_fixed_range (SbScope *self)
{
  SbTimeView view = SB_TIME_VIEW_INIT;

  g_return_if_fail (SB_IS_SCOPE (self));

  if (!self->plot->view.fixed)
    return;
  sb_time_view_set_now (&view, self->plot->view.now_s);
  sb_scope_set_view (self, view);
}
