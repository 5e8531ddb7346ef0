#include "widgets/plot-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/plot-legend.h"
#include "widgets/ticks.h"

#define CELL_SPACING 7
#define BLOCK_SPACING 24
#define NAME_SPACING 6
#define MIN_LABEL_LINES 5
#define ROOMY_LABEL_LINES 11
#define N_RANKS 6

/* Of the room's height: the most for one row of each lane, and the most for further rows. */
#define MAX_SHARE 0.5
#define USUAL_SHARE 0.3

static char *
make_label (const SbPlotLane *lane)
{
  return *lane->unit != '\0' ? g_strdup_printf ("%s (%s)", lane->title, lane->unit)
                             : g_strdup (lane->title);
}

/* Goes by the number of digits, so that it seldom changes. */
static void
widen_cells (SbPlotTable *self, const SbPlot *plot, const SbPlotLane *lane, SbCanvas *canvas)
{
  SbFigures widest = { .detail = SB_DETAIL_FULL };

  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbFigures figures = sb_figures_measure (plot, sb_plot_lane_get_trace (lane, i));

      for (SbFigure figure = 0; figure < SB_N_FIGURES; figure++)
        widest.values[figure] = fmax (widest.values[figure], fabs (figures.values[figure]));
      if (figures.detail == SB_DETAIL_OUTLINE)
        widest.detail = SB_DETAIL_OUTLINE;
    }
  for (SbFigure figure = 0; figure < SB_N_FIGURES; figure++)
    {
      const double sign = figure == SB_FIGURE_PEAK_TO_PEAK || figure == SB_FIGURE_RMS ? 1 : -1;
      g_autofree char *text = NULL;
      double width;

      widest.values[figure] =
          sign * pow (10, floor (log10 (fmax (widest.values[figure] + 0.5, 1))));
      text = sb_figures_format (&widest, figure, lane->decimals, NULL);
      width = fmax (sb_canvas_measure (canvas, SB_FONT_SMALL, text),
                    sb_canvas_measure (canvas, SB_FONT_SMALL_BOLD, sb_figure_get_heading (figure)));
      self->cell_widths[figure] = fmax (self->cell_widths[figure], width + CELL_SPACING);
    }
}

static double
measure_label (const SbPlotLane *lane, SbCanvas *canvas)
{
  g_autofree char *label = make_label (lane);
  double name_width = 0;

  for (guint i = 0; i < lane->traces->len; i++)
    name_width = fmax (name_width, sb_canvas_measure (canvas, SB_FONT_SMALL,
                                                      sb_plot_lane_get_trace (lane, i)->name));
  return SB_SWATCH_WIDTH + sb_canvas_measure (canvas, SB_FONT_SMALL, label) + NAME_SPACING +
         name_width;
}

static guint
count_rows (const SbPlot *plot, guint n_per_lane)
{
  guint count = 0;

  for (guint i = 0; i < plot->lanes->len; i++)
    count += MIN (sb_plot_get_lane (plot, i)->traces->len, n_per_lane);
  return count;
}

static void
fit_columns (SbPlotTable *self, const SbPlot *plot, SbCanvas *canvas, double width)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  double label_width = 0;
  double cells_width = 0;
  double roomy_width;

  for (guint i = 0; i < plot->lanes->len; i++)
    {
      widen_cells (self, plot, sb_plot_get_lane (plot, i), canvas);
      label_width = fmax (label_width, measure_label (sb_plot_get_lane (plot, i), canvas));
    }
  for (self->first_figure = SB_N_FIGURES; self->first_figure > 0; self->first_figure--)
    {
      /* A is of no use without B. */
      const SbFigure next = self->first_figure - 1;
      const double more =
          self->cell_widths[next] + (next == SB_FIGURE_B ? self->cell_widths[SB_FIGURE_A] : 0);

      if (cells_width + more + MIN_LABEL_LINES * line_height > width)
        break;
      cells_width += self->cell_widths[next];
    }

  roomy_width = cells_width + fmin (label_width, ROOMY_LABEL_LINES * line_height);
  self->n_blocks = (guint) fmax ((width + BLOCK_SPACING) / (roomy_width + BLOCK_SPACING), 1);
  self->n_blocks = MIN (self->n_blocks, MAX (count_rows (plot, G_MAXUINT), 1));
  self->label_width = fmin (
      floor ((width + BLOCK_SPACING) / self->n_blocks) - BLOCK_SPACING - cells_width, label_width);
  self->block_width = self->label_width + cells_width;
}

void
sb_plot_table_fit (SbPlotTable *self, const SbPlot *plot, SbCanvas *canvas, SbBox room)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  const guint max_rows = (guint) fmax (MAX_SHARE * room.height / line_height - 1, 1);
  const guint usual_rows = (guint) fmax (USUAL_SHARE * room.height / line_height - 1, 1);
  const guint n_traces = count_rows (plot, G_MAXUINT);

  fit_columns (self, plot, canvas, room.width);
  self->n_per_lane = 1;
  while (count_rows (plot, self->n_per_lane) < n_traces &&
         count_rows (plot, self->n_per_lane + 1) <= usual_rows * self->n_blocks)
    self->n_per_lane++;
  self->n_rows = (count_rows (plot, self->n_per_lane) + self->n_blocks - 1) / self->n_blocks;
  self->n_rows = CLAMP (self->n_rows, 1, max_rows);

  self->box = room;
  self->box.height = (self->n_rows + 1) * line_height;
  self->box.y += room.height - self->box.height;
}

/* Row 0 has the headings. */
static SbBox
get_row (const SbPlotTable *self, guint block, guint row)
{
  const double height = self->box.height / (self->n_rows + 1);

  return (SbBox){ self->box.x + block * (self->block_width + BLOCK_SPACING),
                  self->box.y + row * height, self->block_width, height };
}

static SbBox
get_cell (const SbPlotTable *self, SbBox row, SbFigure figure)
{
  row.x += self->label_width;
  for (SbFigure before = self->first_figure; before < figure; before++)
    row.x += self->cell_widths[before];
  row.width = self->cell_widths[figure];
  return row;
}

static void
draw_headings (const SbPlotTable *self, SbCanvas *canvas, SbBox row)
{
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  for (SbFigure figure = self->first_figure; figure < SB_N_FIGURES; figure++)
    sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, sb_figure_get_heading (figure),
                    get_cell (self, row, figure), 1);
}

static void
draw_row (const SbPlotTable *self,
          const SbPlot *plot,
          SbCanvas *canvas,
          const SbPlotLane *lane,
          const SbPlotTrace *trace,
          guint index)
{
  const SbBox row = get_row (self, index / self->n_rows, 1 + index % self->n_rows);
  const SbFigures figures = sb_figures_measure (plot, trace);
  g_autofree char *label = make_label (lane);
  const double advance = sb_canvas_measure (canvas, SB_FONT_SMALL, label) + NAME_SPACING;
  SbBox box = { row.x + SB_SWATCH_WIDTH, row.y, self->label_width - SB_SWATCH_WIDTH, row.height };

  if (index % self->n_rows == 0)
    draw_headings (self, canvas, get_row (self, index / self->n_rows, 0));
  if (index % self->n_rows % 2 == 0)
    {
      sb_canvas_use_ink (canvas, SB_INK_PANEL);
      cairo_rectangle (canvas->cr, row.x - 2, row.y, row.width + 4, row.height);
      cairo_fill (canvas->cr);
    }
  sb_plot_legend_draw_swatch (canvas, trace, row, 1);
  sb_canvas_use_ink (canvas, sb_plot_is_dimmed (plot, trace) ? SB_INK_MARK : SB_INK_FULL);
  sb_canvas_show_name (canvas, SB_FONT_SMALL, label, box);
  for (SbFigure figure = self->first_figure; figure < SB_N_FIGURES; figure++)
    {
      g_autofree char *text = sb_figures_format (&figures, figure, lane->decimals, NULL);

      sb_canvas_show (canvas, SB_FONT_SMALL, text, get_cell (self, row, figure), 1);
    }

  box.x += advance;
  box.width -= advance;
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  if (box.width >= fmin (5 * row.height, sb_canvas_measure (canvas, SB_FONT_SMALL, trace->name)))
    sb_canvas_show_name (canvas, SB_FONT_SMALL, trace->name, box);
}

/* 0 is the first to get a row. Where all have one, the rows do not move with the pointer. */
static int
rank (const SbPlot *plot, const SbPlotTrace *trace, gboolean all_fit)
{
  return (!all_fit && sb_plot_is_dimmed (plot, trace) ? 3 : 0) + (trace->is_reference ? 2
                                                                  : trace->is_faded   ? 1
                                                                                      : 0);
}

void
sb_plot_table_draw (const SbPlotTable *self, const SbPlot *plot, SbCanvas *canvas)
{
  const guint n_traces = count_rows (plot, G_MAXUINT);
  guint index = 0;

  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (plot, i);
      const guint stop = MIN (index + self->n_per_lane, self->n_rows * self->n_blocks);

      for (int turn = 0; turn < N_RANKS; turn++)
        for (guint j = 0; j < lane->traces->len && index < stop; j++)
          if (rank (plot, sb_plot_lane_get_trace (lane, j),
                    lane->traces->len <= self->n_per_lane) == turn)
            draw_row (self, plot, canvas, lane, sb_plot_lane_get_trace (lane, j), index++);
    }

  if (index < n_traces)
    {
      /* Translators: how many traces have no row in the table. */
      g_autofree char *text = g_strdup_printf (_ ("%u more"), n_traces - index);
      SbBox box = get_row (self, 0, 0);

      box.width = self->label_width;
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text, box, 0);
    }
}
