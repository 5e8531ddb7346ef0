#include "widgets/plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/ticks.h"

/* How near to a sample the cursor has to be inside a gap, as a share of the view. */
#define CURSOR_REACH 0.004

static char *
copy_text (const char *text)
{
  return g_utf8_make_valid (text != NULL ? text : "", -1);
}

static void
trace_free (gpointer data)
{
  SbPlotTrace *trace = data;

  g_object_unref (trace->waveform);
  g_free (trace->name);
  g_free (trace->reading);
  g_free (trace);
}

static void
lane_free (gpointer data)
{
  SbPlotLane *lane = data;

  g_ptr_array_unref (lane->traces);
  g_free (lane->title);
  g_free (lane->unit);
  g_free (lane->note);
  g_free (lane);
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
      const SbPlotLane *lane = g_ptr_array_index (self->lanes, i);

      g_hash_table_insert (self->former_ranges, make_lane_key (lane),
                           g_memdup2 (&lane->range, sizeof lane->range));
    }
  g_ptr_array_set_size (self->lanes, 0);
}

SbPlotLane *
sb_plot_add_lane (SbPlot *self, const char *title, const char *unit, double min_span, int decimals)
{
  SbPlotLane *lane = g_new0 (SbPlotLane, 1);
  g_autofree char *key = NULL;
  const SbAxisRange *former_range;

  lane->title = copy_text (title);
  lane->unit = copy_text (unit);
  lane->note = copy_text (NULL);
  lane->min_span = min_span > 0 ? min_span : pow (10, -decimals);
  lane->decimals = decimals;
  lane->traces = g_ptr_array_new_with_free_func (trace_free);

  key = make_lane_key (lane);
  former_range = g_hash_table_lookup (self->former_ranges, key);
  if (former_range != NULL)
    lane->range = *former_range;

  g_ptr_array_add (self->lanes, lane);
  return lane;
}

SbPlotTrace *
sb_plot_lane_add_trace (SbPlotLane *lane,
                        SbWaveform *waveform,
                        const char *name,
                        guint style,
                        double factor)
{
  SbPlotTrace *trace = g_new0 (SbPlotTrace, 1);

  trace->waveform = g_object_ref (waveform);
  trace->name = copy_text (name);
  trace->style = style;
  trace->factor = factor;
  trace->reading = sb_ticks_format (NAN, lane->decimals, lane->unit);
  g_ptr_array_add (lane->traces, trace);
  return trace;
}

const SbPlotTrace *
sb_plot_lane_get_measured (const SbPlotLane *lane)
{
  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);

      if (!trace->is_reference)
        return trace;
    }
  return NULL;
}

double
sb_plot_get_hold_end_s (const SbPlot *self)
{
  return self->view.fixed ? INFINITY : self->view.now_s;
}

double
sb_plot_get_value (const SbPlot *self, const SbPlotTrace *trace, double time_s)
{
  const SbWaveform *waveform = trace->waveform;
  const guint64 next = sb_waveform_find (waveform, time_s);

  if (trace->is_reference)
    return time_s <= sb_plot_get_hold_end_s (self)
               ? sb_waveform_get_held (waveform, time_s) * trace->factor
               : NAN;
  if (next < sb_waveform_get_end (waveform) &&
      sb_waveform_get_entry (waveform, next).time_s == time_s)
    return sb_waveform_get_entry (waveform, next).value * trace->factor;
  return sb_waveform_interpolate (waveform, next, time_s) * trace->factor;
}

gboolean
sb_plot_lane_set_note (SbPlotLane *lane, const char *note)
{
  g_autofree char *old_note = lane->note;

  lane->note = copy_text (note);
  return !g_str_equal (old_note, lane->note);
}

gboolean
sb_plot_lane_is_empty (const SbPlotLane *lane)
{
  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);

      if (sb_waveform_get_last (trace->waveform, NULL, NULL))
        return !sb_axis_range_is_set (&lane->range);
    }
  return TRUE;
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
  const SbPlotMarker marker = { time_s, copy_text (label) };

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
      const SbPlotLane *lane = g_ptr_array_index (self->lanes, i);

      for (guint j = 0; j < lane->traces->len; j++)
        {
          const SbPlotTrace *trace = g_ptr_array_index (lane->traces, j);
          const guint64 begin = sb_waveform_get_begin (trace->waveform);
          double last_s;

          if (!sb_waveform_get_last (trace->waveform, &last_s, NULL))
            continue;
          sb_extremes_add (&times_s, sb_waveform_get_entry (trace->waveform, begin).time_s);
          sb_extremes_add (&times_s, last_s);
        }
    }
  return times_s;
}

static SbExtremes
get_stored_extremes (const SbPlotTrace *trace, double from_s, double before_s)
{
  SbExtremes extremes = SB_EXTREMES_EMPTY;

  if (!trace->is_reference)
    return sb_waveform_get_extremes (trace->waveform, from_s, before_s);
  sb_extremes_add (&extremes, sb_waveform_get_held (trace->waveform, from_s));
  sb_waveform_scan (trace->waveform, sb_waveform_find (trace->waveform, from_s), before_s, FALSE,
                    &extremes);
  return extremes;
}

SbExtremes
sb_plot_lane_get_extremes (const SbPlotLane *lane, double from_s, double before_s)
{
  SbExtremes shown = SB_EXTREMES_EMPTY;

  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);
      const SbExtremes stored = get_stored_extremes (trace, from_s, before_s);

      if (stored.low > stored.high)
        continue;
      sb_extremes_add (&shown, stored.low * trace->factor);
      sb_extremes_add (&shown, stored.high * trace->factor);
    }
  return shown;
}

gboolean
sb_plot_has_content_in_view (const SbPlot *self)
{
  const double from_s = sb_time_view_get_time_s (&self->view, 0);
  const double before_s = nextafter (self->view.end_s, INFINITY);

  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbExtremes shown =
          sb_plot_lane_get_extremes (g_ptr_array_index (self->lanes, i), from_s, before_s);

      if (shown.low <= shown.high)
        return TRUE;
    }
  return sb_plot_find_marker (self, from_s) < sb_plot_find_marker (self, before_s);
}

gboolean
sb_plot_get_sample (const SbPlot *self, const SbPlotTrace *trace, SbWaveformEntry *sample)
{
  const SbTimeView *view = &self->view;
  const gboolean is_latest = !view->paused && self->axis == SB_TIME_AXIS_LIVE;

  if (trace->is_reference && (!is_latest || !isnan (self->cursor)))
    {
      sample->time_s = sb_time_view_get_time_s (view, isnan (self->cursor) ? 1 : self->cursor);
      sample->value = sb_waveform_get_held (trace->waveform, sample->time_s);
      return !isnan (sample->value);
    }
  if (!isnan (self->cursor))
    return sb_waveform_get_nearest (trace->waveform, sb_time_view_get_time_s (view, self->cursor),
                                    CURSOR_REACH * view->span_s, sample);
  if (!is_latest)
    return sb_waveform_get_nearest (trace->waveform, view->end_s, 0, sample);
  return !sb_waveform_ends_in_gap (trace->waveform) &&
         sb_waveform_get_last (trace->waveform, &sample->time_s, &sample->value);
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
      SbPlotLane *lane = g_ptr_array_index (self->lanes, i);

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
      const SbPlotLane *lane = g_ptr_array_index (self->lanes, i);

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
    }
  return g_string_free (text, FALSE);
}
