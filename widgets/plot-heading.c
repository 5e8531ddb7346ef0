#include "widgets/plot-heading.h"

#include <glib/gi18n.h>
#include <math.h>

#define INSET 2
#define PADDING 4
#define SPACING 8
#define ARROW_WIDTH 11

/* In a lane of fewer headings' height, the readings of a crowd would hide too much of it. */
#define MIN_CROWD_ROWS 3.5

/* From the fullest to the shortest. */
typedef enum
{
  CHIPS_NAMED,
  CHIPS_REFERENCES_NAMED,
  CHIPS_WITH_UNITS,
  CHIPS_BARE,
} ChipForm;

typedef struct
{
  const SbPlotLane *lane;
  SbCanvas *canvas;
  GPtrArray *traces; /* those that have a chip */
  ChipForm form;
  double value_width;
} Chips;

SbBox
sb_plot_heading_place_title (const SbPlot *plot,
                             const SbPlotLane *lane,
                             SbCanvas *canvas,
                             SbBox area)
{
  const double width = PADDING + sb_canvas_measure (canvas, SB_FONT_SMALL_BOLD, lane->title) +
                       (plot->has_lane_menu ? ARROW_WIDTH : 0);

  return (SbBox){ area.x + INSET, area.y + INSET, fmin (width, floor (0.6 * area.width)),
                  sb_canvas_get_line_height (canvas, SB_FONT_SMALL) + 1 };
}

static void
draw_title (const SbPlot *plot, const SbPlotLane *lane, SbCanvas *canvas, SbBox box)
{
  box.x += PADDING;
  box.width -= PADDING + (plot->has_lane_menu ? ARROW_WIDTH : 0);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, lane->title, box, 0);
  if (!plot->has_lane_menu)
    return;
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  cairo_move_to (canvas->cr, box.x + box.width + 3, round (box.y + box.height / 2) - 2);
  cairo_rel_line_to (canvas->cr, 7, 0);
  cairo_rel_line_to (canvas->cr, -3.5, 4);
  cairo_fill (canvas->cr);
}

/* An empty lane shows its note in the middle instead. */
static char *
make_remarks (const SbPlotLane *lane, gboolean with_unit)
{
  const char *parts[] = {
    lane->is_zoomed                             ? C_ ("range of a lane", "zoomed")
    : sb_axis_range_is_set (&lane->fixed_range) ? C_ ("range of a lane", "fixed")
                                                : "",
    sb_plot_lane_is_empty (lane) ? "" : lane->note,
  };
  GString *text = g_string_new (NULL);

  if (with_unit && *lane->unit != '\0')
    g_string_printf (text, "(%s)", lane->unit);
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    if (*parts[i] != '\0')
      g_string_append_printf (text, "%s%s", text->len > 0 ? " · " : "", parts[i]);
  return g_string_free (text, FALSE);
}

static double
measure_remarks (SbCanvas *canvas, const char *remarks)
{
  return *remarks != '\0' ? PADDING + sb_canvas_measure (canvas, SB_FONT_SMALL, remarks) : 0;
}

/* Room for a sign and as many digits as the lane has ever needed. */
static double
measure_value (const Chips *chips)
{
  const SbPlotLane *lane = chips->lane;
  const double rounded = lane->largest_reading + 0.5 * pow (10, -lane->decimals);
  const double widest = pow (10, floor (log10 (fmax (rounded, lane->decimals > 0 ? 1 : 10))));
  g_autofree char *text =
      sb_ticks_format (-widest, lane->decimals, chips->form == CHIPS_BARE ? NULL : lane->unit);

  /* Even tabular digits round to widths that differ a little. */
  return sb_canvas_measure (chips->canvas, SB_FONT_SMALL, text) + 2;
}

static double
measure_name (const Chips *chips, const SbPlotTrace *trace)
{
  if (*trace->name == '\0' ||
      chips->form > (trace->is_reference ? CHIPS_REFERENCES_NAMED : CHIPS_NAMED))
    return 0;
  return sb_canvas_measure (chips->canvas, SB_FONT_SMALL, trace->name) + PADDING;
}

static double
measure_chip (const Chips *chips, guint index)
{
  return SPACING + SB_SWATCH_WIDTH + measure_name (chips, chips->traces->pdata[index]) +
         chips->value_width;
}

/* Returns how many fit in @room, and sets @width to what they take. */
static guint
count_chips (const Chips *chips, double room, double *width)
{
  guint count = 0;

  for (*width = 0; count < chips->traces->len && *width + measure_chip (chips, count) <= room;
       count++)
    *width += measure_chip (chips, count);
  return count;
}

static void
draw_chip (const Chips *chips, const SbPlotTrace *trace, SbBox box)
{
  SbCanvas *canvas = chips->canvas;
  g_autofree char *bare = chips->form == CHIPS_BARE
                              ? sb_ticks_format (trace->value, chips->lane->decimals, NULL)
                              : NULL;

  box.x += SPACING;
  sb_plot_legend_draw_swatch (canvas, trace, box, 1);
  box.x += SB_SWATCH_WIDTH;
  box.width = measure_name (chips, trace);
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  if (box.width > 0)
    sb_canvas_show (canvas, SB_FONT_SMALL, trace->name, box, 0);
  box.x += box.width;
  box.width = chips->value_width;
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL, bare != NULL ? bare : trace->reading, box, 0);
}

/* The highlighted traces alone, by name; else all, but no references in a crowd. The end of a fixed
 * range is of no interest, so that has readings only under the pointer. */
static void
choose_traces (Chips *chips, const SbPlot *plot, const SbPlotLayout *layout, guint lane_index)
{
  const SbPlotLegend *legend = &layout->legend;
  const SbLaneLayout *place = sb_plot_layout_get_lane (layout, lane_index);
  const guint highlight = sb_plot_get_highlight (plot);
  const gboolean is_crowd = highlight == SB_NO_STYLE && legend->n_series > 2;

  if (is_crowd)
    chips->form = CHIPS_BARE;
  else if (highlight != SB_NO_STYLE)
    chips->form = CHIPS_NAMED;
  else if (legend->n_shown > 0)
    chips->form = CHIPS_WITH_UNITS;
  else
    chips->form = lane_index == 0 ? CHIPS_NAMED : CHIPS_REFERENCES_NAMED;

  if ((plot->view.fixed && isnan (plot->cursor)) || sb_plot_lane_is_empty (chips->lane) ||
      (is_crowd && place->area.height < MIN_CROWD_ROWS * place->title.height))
    return;
  for (guint i = 0; i < chips->lane->traces->len; i++)
    {
      SbPlotTrace *trace = chips->lane->traces->pdata[i];

      if (!sb_plot_is_dimmed (plot, trace) && !(is_crowd && trace->is_reference))
        g_ptr_array_add (chips->traces, trace);
    }
}

SbBox
sb_plot_heading_draw (const SbPlot *plot,
                      SbCanvas *canvas,
                      const SbPlotLayout *layout,
                      guint lane_index)
{
  const SbPlotLane *lane = sb_plot_get_lane (plot, lane_index);
  const SbLaneLayout *place = sb_plot_layout_get_lane (layout, lane_index);
  const double room = place->area.width - 2 * INSET - place->title.width;
  g_autoptr (GPtrArray) traces = g_ptr_array_new ();
  g_autofree char *remarks = make_remarks (lane, FALSE);
  g_autofree char *rest = NULL;
  Chips chips = { lane, canvas, traces };
  SbBox whole = place->title;
  SbBox box = place->title;
  double rest_width = 0;
  double chips_width;
  guint n_chips;

  choose_traces (&chips, plot, layout, lane_index);
  for (;; chips.form++)
    {
      chips.value_width = measure_value (&chips);
      if (chips.form == CHIPS_BARE || count_chips (&chips, room - measure_remarks (canvas, remarks),
                                                   &chips_width) == traces->len)
        break;
    }
  g_free (remarks);
  remarks = make_remarks (lane, chips.form == CHIPS_BARE || traces->len == 0);

  /* One reading matters more than the end of a long remark. */
  box.x += box.width;
  box.width = fmax (fmin (measure_remarks (canvas, remarks),
                          room - (traces->len > 0 ? measure_chip (&chips, 0) : 0)),
                    0);
  if (count_chips (&chips, room - box.width, &chips_width) < traces->len)
    rest_width = sb_canvas_measure (canvas, SB_FONT_SMALL, "+00") + PADDING;
  n_chips = count_chips (&chips, room - box.width - rest_width, &chips_width);

  whole.width += fmin (box.width + chips_width + rest_width + PADDING, room);
  sb_canvas_use_veil (canvas, &canvas->ink, 0);
  cairo_rectangle (canvas->cr, whole.x, whole.y, whole.width, whole.height);
  cairo_fill (canvas->cr);
  draw_title (plot, lane, canvas, place->title);
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  sb_canvas_show (canvas, SB_FONT_SMALL, remarks,
                  (SbBox){ box.x + PADDING, box.y, box.width - PADDING, box.height }, 0);

  for (guint i = 0; i < n_chips; i++)
    {
      box.x += box.width;
      box.width = measure_chip (&chips, i);
      draw_chip (&chips, traces->pdata[i], box);
    }
  if (n_chips < traces->len)
    {
      rest = g_strdup_printf ("+%u", traces->len - n_chips);
      box.x += box.width;
      box.width = whole.x + whole.width - box.x;
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, rest, box, 0.5);
    }
  return whole;
}
