#include "widgets/plot-hit.h"

#include <math.h>

#include "widgets/plot-cursors.h"

#define CURSOR_REACH 8
#define FLAG_REACH 16
#define DIVIDER_REACH 4
#define TRACE_REACH 5

/* The measuring cursor within @reach, or -1. */
static int
find_cursor (const SbPlot *plot, const SbPlotLayout *layout, double x, double reach)
{
  int nearest = -1;

  /* Of two in one place, the active one has its flag on top. */
  for (guint i = 0; plot->cursors.shown && i < SB_N_CURSORS; i++)
    {
      const double distance = fabs (x - sb_plot_cursors_get_x (plot, layout, i));

      if (distance < reach || (distance == reach && i == plot->cursors.active))
        {
          nearest = (int) i;
          reach = distance;
        }
    }
  return nearest;
}

/* Of traces that are as near, the one on top. */
static guint
find_series (const SbPlot *plot, const SbPlotLayout *layout, guint lane_index, double x, double y)
{
  const SbPlotLane *lane = sb_plot_get_lane (plot, lane_index);
  const SbLaneLayout *place = sb_plot_layout_get_lane (layout, lane_index);
  const double from_s =
      sb_time_view_get_time_s (&plot->view, sb_plot_layout_get_position (layout, x - 2));
  const double before_s =
      sb_time_view_get_time_s (&plot->view, sb_plot_layout_get_position (layout, x + 2));
  guint series = SB_NO_STYLE;
  double reach = TRACE_REACH;

  if (layout->legend.n_series < 2 || !sb_axis_range_is_set (&place->range))
    return SB_NO_STYLE;
  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = sb_plot_lane_get_trace (lane, i);
      const SbExtremes shown = sb_plot_trace_get_extremes (trace, from_s, before_s);
      double distance;

      if (shown.low > shown.high)
        continue;
      distance = fmax (fmax (sb_lane_layout_get_y (place, shown.high) - y,
                             y - sb_lane_layout_get_y (place, shown.low)),
                       0);
      if (distance <= reach)
        {
          series = sb_plot_trace_get_series (trace);
          reach = distance;
        }
    }
  return series;
}

static SbPlotHit
make_hit (SbPlotPart part, int index)
{
  return (SbPlotHit){ part, (guint) index, SB_NO_STYLE };
}

static SbPlotHit
test_lane (const SbPlot *plot, const SbPlotLayout *layout, int lane, double x, double y)
{
  const SbLaneLayout *place = sb_plot_layout_get_lane (layout, lane);
  const int cursor = find_cursor (plot, layout, x, CURSOR_REACH);

  if (lane > 0 && y - place->area.y < DIVIDER_REACH)
    return make_hit (SB_PART_DIVIDER, lane - 1);
  if ((guint) lane + 1 < plot->lanes->len &&
      place->area.y + place->area.height - y <= DIVIDER_REACH)
    return make_hit (SB_PART_DIVIDER, lane);
  if (cursor >= 0)
    return make_hit (SB_PART_CURSOR, cursor);
  if (x < layout->body.x)
    return make_hit (SB_PART_VALUE_AXIS, lane);
  if (plot->has_lane_menu && sb_box_contains (place->title, x, y))
    return make_hit (SB_PART_TITLE, lane);
  return (SbPlotHit){ SB_PART_LANE, lane, find_series (plot, layout, lane, x, y) };
}

SbPlotHit
sb_plot_hit_test (const SbPlot *plot, const SbPlotLayout *layout, double x, double y)
{
  const int lane = sb_plot_layout_find_lane (layout, y);
  const int name = sb_plot_legend_find (&layout->legend, x, y);
  const int flag = find_cursor (plot, layout, x, FLAG_REACH);

  if (plot->lanes->len == 0 || plot->lanes->len != layout->lanes->len)
    return make_hit (SB_PART_NONE, 0);
  if (lane >= 0)
    return test_lane (plot, layout, lane, x, y);
  if (name >= 0)
    return (SbPlotHit){ SB_PART_NAME, name,
                        g_array_index (layout->legend.entries, SbLegendEntry, name).series };
  if (y >= layout->time_row.y && y < layout->time_row.y + layout->time_row.height)
    return flag >= 0 ? make_hit (SB_PART_CURSOR, flag) : make_hit (SB_PART_TIME_AXIS, 0);
  return make_hit (sb_box_contains (layout->table.box, x, y) ? SB_PART_TABLE : SB_PART_NONE, 0);
}
