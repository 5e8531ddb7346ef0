#include "widgets/plot-legend.h"

#include <math.h>

#include "widgets/palette.h"

#define SPACING 10
#define MARK_RADIUS 4
#define MIN_NAME_LINES 6
#define SHORTEN_STEP 6

static SbLegendEntry *
get_entry (const SbPlotLegend *self, guint index)
{
  return &g_array_index (self->entries, SbLegendEntry, index);
}

static void
add_entry (SbPlotLegend *self, const SbPlotTrace *trace)
{
  const SbLegendEntry added = { trace, sb_plot_trace_get_series (trace) };

  for (guint i = 0; i < self->entries->len; i++)
    {
      SbLegendEntry *entry = get_entry (self, i);

      if (entry->trace->is_reference != trace->is_reference ||
          entry->trace->is_faded != trace->is_faded ||
          (!trace->is_reference && entry->series != added.series) ||
          !g_str_equal (entry->trace->name, trace->name))
        continue;
      if (entry->series != added.series)
        entry->series = SB_NO_STYLE;
      return;
    }

  if (trace->is_reference)
    g_array_append_val (self->entries, added);
  else
    g_array_insert_val (self->entries, self->n_series++, added);
}

static void
collect (SbPlotLegend *self, const SbPlot *plot)
{
  g_array_set_size (self->entries, 0);
  self->n_series = 0;
  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (plot, i);

      for (guint j = 0; j < lane->traces->len; j++)
        if (*sb_plot_lane_get_trace (lane, j)->name != '\0')
          add_entry (self, sb_plot_lane_get_trace (lane, j));
    }
}

/* Keeps @spare free at the end of the last row. Returns TRUE if all entries found a place. */
static gboolean
flow (SbPlotLegend *self, SbBox room, double row_height, double max_name_width, double spare)
{
  const int n_rows = MAX ((int) (room.height / row_height), 1);
  double x = 0;
  int row = 0;

  for (self->n_shown = 0; self->n_shown < self->entries->len; self->n_shown++)
    {
      SbLegendEntry *entry = get_entry (self, self->n_shown);
      const double width = SB_SWATCH_WIDTH + fmin (entry->name_width, max_name_width);

      if (x > 0 && x + width > room.width - (row == n_rows - 1 ? spare : 0))
        {
          x = 0;
          if (++row == n_rows)
            return FALSE;
        }
      entry->box = (SbBox){ room.x + x, room.y + row * row_height, width, row_height };
      self->box.height = (row + 1) * row_height;
      x += width + SPACING;
    }
  return TRUE;
}

void
sb_plot_legend_fit (SbPlotLegend *self, const SbPlot *plot, SbCanvas *canvas, SbBox room)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  const int shortest = (int) (MIN_NAME_LINES * line_height);
  double longest = 0;

  collect (self, plot);
  self->box = (SbBox){ room.x, room.y, room.width, 0 };
  self->n_shown = 0;
  if (self->n_series < (plot->view.fixed ? 1 : 2))
    return;

  for (guint i = 0; i < self->entries->len; i++)
    {
      SbLegendEntry *entry = get_entry (self, i);

      entry->name_width = sb_canvas_measure (canvas, SB_FONT_SMALL, entry->trace->name);
      longest = fmax (longest, entry->name_width);
    }
  for (int width = (int) fmin (longest, room.width - SB_SWATCH_WIDTH); width > shortest;
       width -= SHORTEN_STEP)
    if (flow (self, room, line_height, width, 0))
      return;
  if (!flow (self, room, line_height, shortest, 0))
    flow (self, room, line_height, shortest,
          sb_canvas_measure (canvas, SB_FONT_SMALL, "+00") + SPACING);
}

void
sb_plot_legend_draw_swatch (SbCanvas *canvas, const SbPlotTrace *trace, SbBox box, double alpha)
{
  const double x = box.x + 6;
  const double y = box.y + box.height / 2;

  sb_canvas_use_style (canvas, trace->style, trace->is_faded ? alpha * SB_PLOT_FADED_ALPHA : alpha);
  if (trace->is_reference)
    {
      sb_canvas_use_shaded_style (canvas, trace->style,
                                  trace->is_faded ? alpha * SB_PLOT_FADED_ALPHA : alpha);
      cairo_rectangle (canvas->cr, x - 5, round (y) - 1, 4, 2);
      cairo_rectangle (canvas->cr, x + 1, round (y) - 1, 4, 2);
    }
  else
    sb_palette_add_mark (canvas->cr, trace->style, x, y, MARK_RADIUS);
  cairo_fill (canvas->cr);
}

void
sb_plot_legend_draw (const SbPlotLegend *self, const SbPlot *plot, SbCanvas *canvas)
{
  const guint highlight = sb_plot_get_highlight (plot);

  for (guint i = 0; i < self->n_shown; i++)
    {
      const SbLegendEntry *entry = get_entry (self, i);
      const gboolean is_lit = highlight == SB_NO_STYLE || entry->series == highlight;
      SbBox box = entry->box;

      if (is_lit && highlight != SB_NO_STYLE)
        {
          sb_canvas_use_style (canvas, entry->trace->style,
                               highlight == plot->chosen_series ? 0.3 : 0.15);
          sb_canvas_add_rounded_box (canvas, (SbBox){ box.x - 2, box.y, box.width + 7, box.height },
                                     box.height / 2);
          cairo_fill (canvas->cr);
        }
      sb_plot_legend_draw_swatch (canvas, entry->trace, box, 1);
      box.x += SB_SWATCH_WIDTH;
      box.width -= SB_SWATCH_WIDTH;
      sb_canvas_use_ink (canvas, is_lit ? SB_INK_FULL : SB_INK_DIM);
      sb_canvas_show_name (canvas, SB_FONT_SMALL, entry->trace->name, box);
    }

  if (self->n_shown > 0 && self->n_shown < self->entries->len)
    {
      g_autofree char *text = g_strdup_printf ("+%u", self->entries->len - self->n_shown);
      SbBox box = get_entry (self, self->n_shown - 1)->box;

      box.width = self->box.x + self->box.width - box.x;
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text, box, 1);
    }
}

int
sb_plot_legend_find (const SbPlotLegend *self, double x, double y)
{
  for (guint i = 0; i < self->n_shown; i++)
    {
      SbBox box = get_entry (self, i)->box;

      box.width += SPACING;
      if (sb_box_contains (box, x, y))
        return (int) i;
    }
  return -1;
}
