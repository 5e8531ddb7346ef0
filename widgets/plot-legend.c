#include "widgets/plot-legend.h"

#include <math.h>

#include "widgets/palette.h"
#include "widgets/ticks.h"

#define SPACING 4
#define PADDING 6
#define SWATCH_WIDTH 12
#define NOTE_SPACING 8
#define MAX_NAME_LINES 7
#define MAX_HEADING_SHARE 0.36

/* An empty lane shows its note in the middle instead. */
static const char *
get_note (const SbPlotLane *lane)
{
  return sb_plot_lane_is_empty (lane) ? "" : lane->note;
}

static double
measure_title (const SbPlotLegend *self, SbCanvas *canvas, const SbPlotLane *lane)
{
  double width = sb_canvas_measure (canvas, self->bold_font, lane->title) + NOTE_SPACING;

  if (*get_note (lane) != '\0')
    width += sb_canvas_measure (canvas, SB_FONT_SMALL, lane->note) + NOTE_SPACING;
  return width;
}

/* Room for a sign and as many digits as the lane has ever needed, and three at least. */
static double
measure_reading (const SbPlotLegend *self, SbCanvas *canvas, const SbPlotLane *lane)
{
  const double rounded = lane->largest_reading + 0.5 * pow (10, -lane->decimals);
  const double widest = pow (10, floor (log10 (fmax (rounded, lane->decimals > 1 ? 10 : 100))));
  g_autofree char *text = sb_ticks_format (-widest, lane->decimals, lane->unit);

  /* Even tabular digits round to widths that differ a little. */
  return sb_canvas_measure (canvas, self->font, text) + 2;
}

static double
measure_names (SbCanvas *canvas, const SbPlotLane *lane, double max_lines)
{
  double width = 0;

  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);

      width = fmax (width, sb_canvas_measure (canvas, SB_FONT_SMALL, trace->name));
    }
  return fmin (width, max_lines * sb_canvas_get_line_height (canvas, SB_FONT_SMALL));
}

static guint
count_chips (const SbPlotLegend *self, double width)
{
  return (guint) fmax (floor ((width + SPACING) / (self->chip_width + SPACING)), 0);
}

static double
measure_remainder (SbCanvas *canvas)
{
  return sb_canvas_measure (canvas, SB_FONT_SMALL, "+00") + SPACING;
}

/* Returns TRUE if every trace gets a chip. */
static gboolean
fill_rows (SbPlotLegend *self, guint n_traces, double width, double title_width, guint max_rows)
{
  self->n_in_first_row = count_chips (self, width - title_width);
  self->n_in_row = count_chips (self, width);
  self->n_chips = MIN (n_traces, self->n_in_first_row);
  for (self->n_rows = 1; self->n_rows < max_rows && self->n_chips < n_traces; self->n_rows++)
    self->n_chips = MIN (n_traces, self->n_chips + self->n_in_row);
  return self->n_chips == n_traces;
}

SbPlotLegend
sb_plot_legend_fit (SbCanvas *canvas,
                    const SbPlotLane *lane,
                    double width,
                    double lane_height,
                    gboolean keep_names)
{
  const gboolean compact = lane_height < 4 * sb_canvas_get_line_height (canvas, SB_FONT_BODY);
  const guint n_traces = lane->traces->len;
  SbPlotLegend self = {
    .font = compact ? SB_FONT_SMALL : SB_FONT_BODY,
    .bold_font = compact ? SB_FONT_SMALL_BOLD : SB_FONT_BODY_BOLD,
    .name_width = measure_names (canvas, lane, keep_names ? 2 * MAX_NAME_LINES : MAX_NAME_LINES),
    .has_readings = TRUE,
  };
  const double title_width = measure_title (&self, canvas, lane);
  const double bare_width = 2 * PADDING + SWATCH_WIDTH + measure_reading (&self, canvas, lane);
  guint max_rows;

  self.row_height = sb_canvas_get_line_height (canvas, self.font) + (compact ? 1 : 4);
  max_rows = (guint) fmax (MAX_HEADING_SHARE * lane_height / self.row_height, 1);

  self.chip_width = bare_width + self.name_width + SPACING;
  if (self.name_width > 0 && fill_rows (&self, n_traces, width, title_width, max_rows))
    return self;

  self.has_readings = !keep_names || self.name_width == 0;
  if (self.has_readings)
    self.name_width = 0;
  self.chip_width = self.has_readings ? bare_width : 2 * PADDING + SWATCH_WIDTH + self.name_width;
  if (fill_rows (&self, n_traces, width, title_width, max_rows))
    return self;

  /* One reading matters more than the end of a long title. */
  width -= measure_remainder (canvas);
  fill_rows (&self, n_traces, width, fmin (title_width, width - self.chip_width), max_rows);
  return self;
}

void
sb_plot_legend_draw_swatch (SbCanvas *canvas, const SbPlotTrace *trace, double x, double y)
{
  if (trace->is_reference)
    {
      sb_canvas_use_shaded_style (canvas, trace->style);
      cairo_rectangle (canvas->cr, x - 5, round (y) - 1, 4, 2);
      cairo_rectangle (canvas->cr, x + 1, round (y) - 1, 4, 2);
    }
  else
    {
      sb_canvas_use_style (canvas, trace->style, 1);
      sb_palette_add_mark (canvas->cr, trace->style, x, y, 4);
    }
  cairo_fill (canvas->cr);
}

static void
draw_chip (const SbPlotLegend *self, SbCanvas *canvas, const SbPlotTrace *trace, SbBox box)
{
  const SbBox pill = { box.x, box.y, box.width,
                       box.height - (self->font == SB_FONT_SMALL ? 1 : 2) };
  SbBox text = { pill.x + PADDING + SWATCH_WIDTH, pill.y, self->name_width, pill.height };

  sb_canvas_use_style (canvas, trace->style, 0.12);
  sb_canvas_add_rounded_box (canvas, pill, pill.height / 2);
  cairo_fill (canvas->cr);
  sb_plot_legend_draw_swatch (canvas, trace, pill.x + PADDING + 4, pill.y + pill.height / 2);

  if (self->name_width > 0)
    {
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, trace->name, text, 0);
    }
  if (!self->has_readings)
    return;
  text.width = pill.width - 2 * PADDING - SWATCH_WIDTH;
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, self->font, trace->reading, text, 1);
}

static void
draw_title (const SbPlotLegend *self, SbCanvas *canvas, const SbPlotLane *lane, SbBox box)
{
  const double advance = sb_canvas_measure (canvas, self->bold_font, lane->title) + NOTE_SPACING;

  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, self->bold_font, lane->title, box, 0);
  box.x += advance;
  box.width -= advance;
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  sb_canvas_show (canvas, SB_FONT_SMALL, get_note (lane), box, 0);
}

void
sb_plot_legend_draw (const SbPlotLegend *self, SbCanvas *canvas, const SbPlotLane *lane, SbBox box)
{
  const guint n_left_out = lane->traces->len - self->n_chips;
  const double pitch = self->chip_width + SPACING;
  const double right = box.x + box.width - (n_left_out > 0 ? measure_remainder (canvas) : 0);
  const guint n_beside_title = MIN (self->n_in_first_row, self->n_chips);
  guint next = 0;

  draw_title (
      self, canvas, lane,
      (SbBox){ box.x, box.y, right - n_beside_title * pitch - box.x, self->row_height - 2 });

  for (guint row = 0; row < self->n_rows; row++)
    {
      const guint n_chips = MIN (row == 0 ? n_beside_title : self->n_in_row, self->n_chips - next);

      for (guint i = 0; i < n_chips; i++)
        draw_chip (self, canvas, g_ptr_array_index (lane->traces, next++),
                   (SbBox){ right + SPACING - (n_chips - i) * pitch, box.y + row * self->row_height,
                            self->chip_width, self->row_height });
    }

  if (n_left_out > 0)
    {
      g_autofree char *text = g_strdup_printf ("+%u", n_left_out);

      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ right, box.y + (self->n_rows - 1) * self->row_height,
                               box.x + box.width - right, self->row_height - 2 },
                      1);
    }
}
