#include "widgets/plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/ticks.h"

/* How near to a sample the cursor has to be inside a gap, as a share of the view. */
#define CURSOR_REACH 0.004
#define DIMMED_ALPHA 0.2

typedef struct
{
  SbAxisRange range;
  gboolean is_zoomed;
} FormerRange;

static void
lane_free (gpointer data)
{
  sb_plot_lane_free (data);
}

static void
marker_clear (gpointer data)
{
  SbPlotMarker *marker = data;

  g_free (marker->label);
}

SbPlot *
sb_plot_new (void)
{
  SbPlot *self = g_new0 (SbPlot, 1);

  self->lanes = g_ptr_array_new_with_free_func (lane_free);
  self->markers = g_array_new (FALSE, FALSE, sizeof (SbPlotMarker));
  g_array_set_clear_func (self->markers, marker_clear);
  self->former_ranges = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  sb_lane_settings_init (&self->settings);
  self->anchor = (SbPlotMarker){ NAN, sb_plot_copy_text (NULL) };
  self->chosen_series = SB_NO_STYLE;
  self->pointed_series = SB_NO_STYLE;
  self->view = SB_TIME_VIEW_INIT;
  self->autoscale = TRUE;
  self->cursor = NAN;
  self->extent_s = SB_EXTREMES_EMPTY;
  return self;
}

void
sb_plot_free (SbPlot *self)
{
  g_ptr_array_unref (self->lanes);
  g_array_unref (self->markers);
  g_hash_table_unref (self->former_ranges);
  sb_lane_settings_clear (&self->settings);
  sb_plot_set_time_format (self, (SbTimeFormat){ 0 });
  marker_clear (&self->anchor);
  g_free (self->awaited_label);
  g_free (self->fired_label);
  g_free (self);
}

static char *
make_lane_key (const SbPlotLane *lane)
{
  return g_strconcat (lane->title, "\n", lane->unit, NULL);
}

void
sb_plot_clear_lanes (SbPlot *self)
{
  if (self->lanes->len > 0)
    g_hash_table_remove_all (self->former_ranges);
  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (self, i);
      const FormerRange former = { lane->range, lane->is_zoomed };

      g_hash_table_insert (self->former_ranges, make_lane_key (lane),
                           g_memdup2 (&former, sizeof former));
    }
  g_ptr_array_set_size (self->lanes, 0);
}

SbPlotLane *
sb_plot_add_lane (SbPlot *self, const char *title, const char *unit, double min_span, int decimals)
{
  SbPlotLane *lane = sb_plot_lane_new (title, unit, min_span, decimals);
  g_autofree char *key = make_lane_key (lane);
  const FormerRange *former = g_hash_table_lookup (self->former_ranges, key);

  if (former != NULL)
    {
      lane->range = former->range;
      lane->is_zoomed = former->is_zoomed;
    }
  g_ptr_array_add (self->lanes, lane);
  sb_plot_apply_settings (self);
  return lane;
}

void
sb_plot_apply_settings (SbPlot *self)
{
  for (guint i = 0; i < self->lanes->len; i++)
    {
      SbPlotLane *lane = sb_plot_get_lane (self, i);

      lane->weight = sb_lane_settings_get_weight (&self->settings, lane->key);
      lane->fixed_range = sb_lane_settings_get_range (&self->settings, lane);
    }
}

gboolean
sb_plot_is_autoscaled (const SbPlot *self, const SbPlotLane *lane)
{
  return self->autoscale && !lane->is_zoomed && !sb_axis_range_is_set (&lane->fixed_range);
}

void
sb_plot_set_time_format (SbPlot *self, SbTimeFormat format)
{
  if (self->time_format.destroy != NULL)
    self->time_format.destroy (self->time_format.data);
  self->time_format = format;
}

guint
sb_plot_get_highlight (const SbPlot *self)
{
  const guint series =
      self->pointed_series != SB_NO_STYLE ? self->pointed_series : self->chosen_series;
  gboolean has_series = FALSE;
  gboolean has_other = FALSE;

  for (guint i = 0; series != SB_NO_STYLE && i < self->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (self, i);

      for (guint j = 0; j < lane->traces->len; j++)
        {
          has_series |= sb_plot_trace_get_series (sb_plot_lane_get_trace (lane, j)) == series;
          has_other |= sb_plot_trace_get_series (sb_plot_lane_get_trace (lane, j)) != series;
          if (has_series && has_other)
            return series;
        }
    }
  return SB_NO_STYLE;
}

gboolean
sb_plot_is_dimmed (const SbPlot *self, const SbPlotTrace *trace)
{
  const guint highlight = sb_plot_get_highlight (self);

  return highlight != SB_NO_STYLE && highlight != sb_plot_trace_get_series (trace);
}

double
sb_plot_get_alpha (const SbPlot *self, const SbPlotTrace *trace)
{
  return (sb_plot_is_dimmed (self, trace) ? DIMMED_ALPHA : 1) *
         (trace->is_faded ? SB_PLOT_FADED_ALPHA : 1);
}

double
sb_plot_get_playhead_s (const SbPlot *self)
{
  const SbTimeView *view = &self->view;

  return self->axis != SB_TIME_AXIS_LIVE && view->paused && !view->fixed &&
                 sb_time_view_contains (view, view->now_s)
             ? view->now_s
             : NAN;
}

double
sb_plot_get_hold_end_s (const SbPlot *self)
{
  if (self->view.fixed)
    return INFINITY;
  return self->axis == SB_TIME_AXIS_LIVE ? self->view.now_s
                                         : fmax (self->view.now_s, self->extent_s.high);
}

double
sb_plot_get_value (const SbPlot *self, const SbPlotTrace *trace, double time_s)
{
  const SbWaveform *waveform = trace->waveform;
  const double own_s = time_s - trace->offset_s;
  const guint64 next = sb_waveform_find (waveform, own_s);

  if (trace->is_reference)
    return time_s <= sb_plot_get_hold_end_s (self)
               ? sb_waveform_get_held (waveform, own_s) * trace->factor
               : NAN;
  if (next < sb_waveform_get_end (waveform) &&
      sb_waveform_get_entry (waveform, next).time_s == own_s)
    return sb_waveform_get_entry (waveform, next).value * trace->factor;
  return sb_waveform_interpolate (waveform, next, own_s) * trace->factor;
}

guint
sb_plot_find_marker (const SbPlot *self, double time_s)
{
  guint low = 0;
  guint high = self->markers->len;

  while (low < high)
    {
      const guint middle = low + (high - low) / 2;

      if (g_array_index (self->markers, SbPlotMarker, middle).time_s < time_s)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

void
sb_plot_add_marker (SbPlot *self, double time_s, const char *label)
{
  const SbPlotMarker marker = { time_s, sb_plot_copy_text (label) };

  g_array_insert_val (self->markers, sb_plot_find_marker (self, nextafter (time_s, INFINITY)),
                      marker);
}

SbExtremes
sb_plot_get_data_times (const SbPlot *self)
{
  SbExtremes times_s = self->extent_s;

  if (self->view.fixed)
    times_s = (SbExtremes){ self->view.fixed_from_s, self->view.fixed_to_s };
  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (self, i);

      for (guint j = 0; j < lane->traces->len; j++)
        {
          const SbPlotTrace *trace = g_ptr_array_index (lane->traces, j);
          const guint64 begin = sb_waveform_get_begin (trace->waveform);
          double last_s;

          if (!sb_waveform_get_last (trace->waveform, &last_s, NULL))
            continue;
          sb_extremes_add (&times_s,
                           sb_waveform_get_entry (trace->waveform, begin).time_s + trace->offset_s);
          sb_extremes_add (&times_s, last_s + trace->offset_s);
        }
    }
  return times_s;
}

gboolean
sb_plot_has_content_in_view (const SbPlot *self)
{
  const double from_s = sb_time_view_get_time_s (&self->view, 0);
  const double before_s = nextafter (self->view.end_s, INFINITY);

  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbExtremes shown =
          sb_plot_lane_get_extremes (sb_plot_get_lane (self, i), from_s, before_s);

      if (shown.low <= shown.high)
        return TRUE;
    }
  return sb_plot_find_marker (self, from_s) < sb_plot_find_marker (self, before_s);
}

/* In the waveform's own time. */
static gboolean
find_sample (const SbPlot *self, const SbPlotTrace *trace, SbWaveformEntry *sample)
{
  const SbTimeView *view = &self->view;
  const gboolean points = !isnan (self->cursor);
  const double playhead_s = sb_plot_get_playhead_s (self);
  const double time_s = (points               ? sb_time_view_get_time_s (view, self->cursor)
                         : isnan (playhead_s) ? view->end_s
                                              : playhead_s) -
                        trace->offset_s;
  double last_s;

  if (!points && !view->paused && self->axis == SB_TIME_AXIS_LIVE && !trace->is_faded)
    return !sb_waveform_ends_in_gap (trace->waveform) &&
           sb_waveform_get_last (trace->waveform, &sample->time_s, &sample->value);
  if (trace->is_reference || (!points && !isnan (playhead_s) && !trace->is_faded))
    {
      *sample = (SbWaveformEntry){ time_s, sb_waveform_read (trace->waveform, time_s) };
      return !isnan (sample->value);
    }

  /* A second recording may end long before the first. */
  if (trace->is_faded && sb_waveform_get_last (trace->waveform, &last_s, NULL) &&
      time_s > last_s + CURSOR_REACH * view->span_s)
    return FALSE;
  return sb_waveform_get_nearest (trace->waveform, time_s, points ? CURSOR_REACH * view->span_s : 0,
                                  sample);
}

gboolean
sb_plot_get_sample (const SbPlot *self, const SbPlotTrace *trace, SbWaveformEntry *sample)
{
  if (!find_sample (self, trace, sample))
    return FALSE;
  sample->time_s += trace->offset_s;
  return TRUE;
}

static gboolean
take_reading (const SbPlot *self, SbPlotLane *lane, SbPlotTrace *trace)
{
  g_autofree char *old_reading = trace->reading;
  const guint64 old_end = trace->read_end;
  SbWaveformEntry sample;
  const double value =
      sb_plot_get_sample (self, trace, &sample) ? sample.value * trace->factor : NAN;

  lane->largest_reading = fmax (lane->largest_reading, fabs (value));
  trace->value = value;
  trace->reading = sb_ticks_format (value, lane->decimals, lane->unit);
  trace->read_end = sb_waveform_get_end (trace->waveform);
  return trace->read_end != old_end || !g_str_equal (old_reading, trace->reading);
}

gboolean
sb_plot_take_readings (SbPlot *self)
{
  gboolean changed = FALSE;

  for (guint i = 0; i < self->lanes->len; i++)
    {
      SbPlotLane *lane = sb_plot_get_lane (self, i);

      for (guint j = 0; j < lane->traces->len; j++)
        changed |= take_reading (self, lane, g_ptr_array_index (lane->traces, j));
    }
  return changed;
}

static char *
describe_latest (const SbPlot *self, const SbPlotLane *lane, const SbPlotTrace *trace)
{
  double value;

  if (self->axis != SB_TIME_AXIS_LIVE)
    return g_strdup (trace->reading);
  if (sb_waveform_ends_in_gap (trace->waveform) ||
      !sb_waveform_get_last (trace->waveform, NULL, &value))
    return g_strdup (_ ("no value"));
  return sb_ticks_format (value * trace->factor, lane->decimals, lane->unit);
}

char *
sb_plot_describe (const SbPlot *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (self, i);

      g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", lane->title);
      if (*lane->note != '\0')
        g_string_append_printf (text, " (%s)", lane->note);
      for (guint j = 0; j < lane->traces->len; j++)
        {
          const SbPlotTrace *trace = g_ptr_array_index (lane->traces, j);
          g_autofree char *latest = describe_latest (self, lane, trace);

          g_string_append_printf (text, "%s%s%s%s", j > 0 ? ", " : ": ", trace->name,
                                  *trace->name != '\0' ? " " : "", latest);
        }
      for (guint j = 0; j < lane->lines->len; j++)
        {
          const SbPlotLine *line = &g_array_index (lane->lines, SbPlotLine, j);
          g_autofree char *value = sb_ticks_format (line->value, lane->decimals, lane->unit);

          g_string_append_printf (text, "; %s %s", line->label, value);
        }
    }
  return g_string_free (text, FALSE);
}
