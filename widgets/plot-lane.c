#include "widgets/plot-lane.h"

#include <math.h>

#include "widgets/ticks.h"

/* How far beyond the traces a line is still brought into view, as a share of their span. */
#define LINE_REACH 0.25

char *
sb_plot_copy_text (const char *text)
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
line_clear (gpointer data)
{
  SbPlotLine *line = data;

  g_free (line->label);
}

static GArray *
make_lines (void)
{
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (SbPlotLine));

  g_array_set_clear_func (lines, line_clear);
  return lines;
}

SbPlotLane *
sb_plot_lane_new (const char *title, const char *unit, double min_span, int decimals)
{
  SbPlotLane *self = g_new0 (SbPlotLane, 1);

  self->key = sb_plot_copy_text (title);
  self->title = sb_plot_copy_text (title);
  self->unit = sb_plot_copy_text (unit);
  self->note = sb_plot_copy_text (NULL);
  self->min_span = min_span > 0 ? min_span : pow (10, -decimals);
  self->decimals = decimals;
  self->traces = g_ptr_array_new_with_free_func (trace_free);
  self->lines = make_lines ();
  self->weight = 1;
  return self;
}

void
sb_plot_lane_free (SbPlotLane *self)
{
  g_ptr_array_unref (self->traces);
  g_array_unref (self->lines);
  g_free (self->key);
  g_free (self->title);
  g_free (self->unit);
  g_free (self->note);
  g_free (self);
}

SbPlotTrace *
sb_plot_lane_add_trace (SbPlotLane *self,
                        SbWaveform *waveform,
                        const char *name,
                        guint style,
                        double factor)
{
  SbPlotTrace *trace = g_new0 (SbPlotTrace, 1);

  trace->waveform = g_object_ref (waveform);
  trace->name = sb_plot_copy_text (name);
  trace->style = style;
  trace->factor = factor;
  trace->value = NAN;
  trace->reading = sb_ticks_format (NAN, self->decimals, self->unit);
  g_ptr_array_add (self->traces, trace);
  return trace;
}

const SbPlotTrace *
sb_plot_lane_get_measured (const SbPlotLane *self)
{
  for (guint i = 0; i < self->traces->len; i++)
    {
      const SbPlotTrace *trace = sb_plot_lane_get_trace (self, i);

      if (!trace->is_reference && !trace->is_faded)
        return trace;
    }
  return NULL;
}

gboolean
sb_plot_lane_set_note (SbPlotLane *self, const char *note)
{
  g_autofree char *old_note = self->note;

  self->note = sb_plot_copy_text (note);
  return !g_str_equal (old_note, self->note);
}

static gboolean
has_line (const GArray *lines, const SbPlotLine *wanted)
{
  for (guint i = 0; i < lines->len; i++)
    {
      const SbPlotLine *line = &g_array_index (lines, SbPlotLine, i);

      if (line->value == wanted->value && line->kind == wanted->kind &&
          line->is_strong == wanted->is_strong && g_str_equal (line->label, wanted->label))
        return TRUE;
    }
  return FALSE;
}

gboolean
sb_plot_lane_set_lines (SbPlotLane *self, const SbLine *lines, guint n_lines)
{
  g_autoptr (GArray) old = self->lines;
  gboolean changed = FALSE;

  self->lines = make_lines ();
  for (guint i = 0; i < n_lines; i++)
    {
      SbPlotLine line = { sb_plot_copy_text (lines[i].label), lines[i].value, lines[i].kind,
                          lines[i].is_strong };

      /* Overlaid motors often share their limits. */
      if (!isfinite (line.value) || has_line (self->lines, &line))
        {
          line_clear (&line);
          continue;
        }
      changed |= !has_line (old, &line);
      g_array_append_val (self->lines, line);
    }
  return changed || old->len != self->lines->len;
}

gboolean
sb_plot_lane_is_empty (const SbPlotLane *self)
{
  for (guint i = 0; i < self->traces->len; i++)
    if (sb_waveform_get_last (sb_plot_lane_get_trace (self, i)->waveform, NULL, NULL))
      return !sb_axis_range_is_set (&self->range);
  return TRUE;
}

SbExtremes
sb_plot_trace_get_extremes (const SbPlotTrace *self, double from_s, double before_s)
{
  SbExtremes stored = SB_EXTREMES_EMPTY;
  SbExtremes shown = SB_EXTREMES_EMPTY;

  from_s -= self->offset_s;
  before_s -= self->offset_s;
  if (self->is_reference)
    {
      sb_extremes_add (&stored, sb_waveform_get_held (self->waveform, from_s));
      sb_waveform_scan (self->waveform, sb_waveform_find (self->waveform, from_s), before_s, FALSE,
                        &stored);
    }
  else
    stored = sb_waveform_get_extremes (self->waveform, from_s, before_s);

  if (stored.low <= stored.high)
    {
      sb_extremes_add (&shown, stored.low * self->factor);
      sb_extremes_add (&shown, stored.high * self->factor);
    }
  return shown;
}

SbExtremes
sb_plot_lane_get_extremes (const SbPlotLane *self, double from_s, double before_s)
{
  SbExtremes all = SB_EXTREMES_EMPTY;

  for (guint i = 0; i < self->traces->len; i++)
    {
      const SbExtremes shown =
          sb_plot_trace_get_extremes (sb_plot_lane_get_trace (self, i), from_s, before_s);

      all.low = MIN (all.low, shown.low);
      all.high = MAX (all.high, shown.high);
    }
  return all;
}

SbExtremes
sb_plot_lane_include_lines (const SbPlotLane *self, SbExtremes shown)
{
  const double reach = LINE_REACH * fmax (shown.high - shown.low, self->min_span);
  SbExtremes all = shown;

  for (guint i = 0; shown.low <= shown.high && i < self->lines->len; i++)
    {
      const SbPlotLine *line = &g_array_index (self->lines, SbPlotLine, i);

      if (line->is_strong ||
          (line->value >= shown.low - reach && line->value <= shown.high + reach))
        sb_extremes_add (&all, line->value);
    }
  return all;
}
