#include "widgets/scope-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/plot-cursors.h"

#define WHEEL_ZOOM 1.25
#define TOUCHPAD_PX_PER_STEP 25

/* A click that slips a little must not pause the scope. */
#define DRAG_THRESHOLD_PX 6

static SbPlotHit
hit_test (const SbScope *self, double x, double y)
{
  return sb_plot_hit_test (self->plot, self->layout, x, y);
}

static gboolean
is_on_lane (SbPlotHit hit)
{
  return hit.part == SB_PART_LANE || hit.part == SB_PART_TITLE || hit.part == SB_PART_VALUE_AXIS;
}

static void
zoom_time (SbScope *self, double factor, double x)
{
  const double position = sb_plot_layout_get_position (self->layout, x);

  sb_scope_zoom_at (self, factor, isnan (position) ? 0.5 : CLAMP (position, 0, 1));
}

static void
zoom_lane_at_pointer (SbScope *self, double factor)
{
  const int lane = sb_plot_layout_find_lane (self->layout, self->pointer_y);
  const SbBox *area;

  if (lane < 0 || (guint) lane >= self->plot->lanes->len)
    return;
  area = &sb_plot_layout_get_lane (self->layout, lane)->area;
  sb_scope_move_lane (self, lane, factor, 1 - (self->pointer_y - area->y) / area->height, 0);
}

static void
set_shape (SbScope *self, const char *name)
{
  if (g_strcmp0 (name, self->pointer_shape) != 0)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), name);
  self->pointer_shape = name;
}

static void
on_motion (SbScope *self, double x, double y)
{
  static const char *const shapes[] = {
    [SB_PART_TITLE] = "pointer",      [SB_PART_VALUE_AXIS] = "ns-resize",
    [SB_PART_DIVIDER] = "row-resize", [SB_PART_CURSOR] = "col-resize",
    [SB_PART_NAME] = "pointer",       [SB_PART_TABLE] = NULL,
  };
  SbPlot *plot = self->plot;
  const gboolean drags = self->gesture.drag != SB_DRAG_NONE;
  const SbPlotHit hit = drags ? self->gesture.hit : hit_test (self, x, y);
  const double position = sb_plot_layout_get_position (self->layout, x);
  const gboolean reads =
      (hit.part == SB_PART_LANE || hit.part == SB_PART_TIME_AXIS) && position >= 0 && position <= 1;
  const double cursor = reads ? position : NAN;

  if (!drags)
    set_shape (self, shapes[hit.part]);
  self->pointer_x = x;
  self->pointer_y = y;
  if (hit.series == plot->pointed_series &&
      (cursor == plot->cursor || (isnan (cursor) && isnan (plot->cursor))))
    return;
  plot->cursor = cursor;
  plot->pointed_series = hit.series;
  sb_scope_invalidate (self);
}

static void
on_leave (SbScope *self)
{
  on_motion (self, NAN, NAN);
}

static gboolean
on_scroll (SbScope *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  const GdkModifierType state =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller));
  const gboolean sideways = fabs (dx) > fabs (dy);
  double steps = sideways ? dx : dy;

  if (gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE)
    steps /= TOUCHPAD_PX_PER_STEP;

  if (steps == 0)
    return GDK_EVENT_PROPAGATE;
  if (sideways || (state & GDK_SHIFT_MASK))
    sb_scope_pan (self, steps * SB_SCOPE_PAN_STEP * self->plot->view.span_s);
  else if ((state & GDK_CONTROL_MASK) || self->pointer_x < self->layout->body.x)
    zoom_lane_at_pointer (self, pow (WHEEL_ZOOM, -steps));
  else
    zoom_time (self, pow (WHEEL_ZOOM, -steps), self->pointer_x);
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (SbScope *self, double x, double y)
{
  const SbPlotHit hit = hit_test (self, x, y);
  SbScopeGesture *gesture = &self->gesture;

  *gesture = (SbScopeGesture){ .hit = hit, .start_x = x, .pinch_scale = 1 };
  if (is_on_lane (hit))
    self->key_lane = hit.index;
  else if (hit.part == SB_PART_CURSOR)
    {
      gesture->drag = SB_DRAG_CURSOR;
      gesture->start_x = sb_plot_cursors_get_x (self->plot, self->layout, hit.index);
      self->plot->cursors.active = hit.index;
      sb_scope_invalidate (self);
    }
  else if (hit.part == SB_PART_DIVIDER)
    {
      gesture->drag = SB_DRAG_DIVIDER;
      for (guint i = 0; i < G_N_ELEMENTS (gesture->weights); i++)
        gesture->weights[i] = sb_plot_get_lane (self->plot, hit.index + i)->weight;
    }
  gtk_widget_grab_focus (GTK_WIDGET (self));
}

/* Passes weight between the two lanes, so that the others stay as they are. */
static void
move_divider (SbScope *self, double shift_px)
{
  const SbScopeGesture *gesture = &self->gesture;
  const double shift = CLAMP (shift_px / fmax (self->layout->weight_px, 1e-3), -gesture->weights[0],
                              gesture->weights[1]);
  const SbPlotLane *upper = sb_plot_get_lane (self->plot, gesture->hit.index);
  const SbPlotLane *lower = sb_plot_get_lane (self->plot, gesture->hit.index + 1);

  sb_lane_settings_set_weight (&self->plot->settings, upper->key, gesture->weights[0] + shift);
  sb_scope_set_lane_weight (self, lower->key, gesture->weights[1] - shift);
}

/* The first movement picks the direction, so that moving a lane does not pause. A lane that scales
 * itself moves only by its axis, lest a slanted drag stop that. */
static SbScopeDrag
choose_drag (const SbScope *self, double x, double y)
{
  const SbPlotHit hit = self->gesture.hit;

  if (hit.part == SB_PART_VALUE_AXIS)
    return fabs (y) >= DRAG_THRESHOLD_PX / 2.0 ? SB_DRAG_LANE : SB_DRAG_NONE;
  if (is_on_lane (hit) &&
      !sb_plot_is_autoscaled (self->plot, sb_plot_get_lane (self->plot, hit.index)) &&
      fabs (y) >= DRAG_THRESHOLD_PX && fabs (y) > fabs (x))
    return SB_DRAG_LANE;
  if ((is_on_lane (hit) || hit.part == SB_PART_TIME_AXIS) && fabs (x) >= DRAG_THRESHOLD_PX)
    return SB_DRAG_TIME;
  return SB_DRAG_NONE;
}

static void
on_drag_update (SbScope *self, double x, double y)
{
  SbScopeGesture *gesture = &self->gesture;
  const SbPlotLayout *layout = self->layout;

  if (gesture->drag == SB_DRAG_NONE)
    gesture->drag = choose_drag (self, x, y);

  /* The lanes may have been replaced since the drag began. */
  switch (gesture->drag)
    {
    case SB_DRAG_NONE:
      return;
    case SB_DRAG_CURSOR:
      sb_scope_place_cursor (self, sb_plot_layout_get_position (layout, gesture->start_x + x));
      break;
    case SB_DRAG_DIVIDER:
      if (gesture->hit.part == SB_PART_DIVIDER)
        move_divider (self, y);
      break;
    case SB_DRAG_LANE:
      set_shape (self, "grabbing");
      if (is_on_lane (gesture->hit))
        sb_scope_move_lane (self, gesture->hit.index, 1, 0,
                            (y - gesture->y) /
                                sb_plot_layout_get_lane (layout, gesture->hit.index)->area.height);
      break;
    case SB_DRAG_TIME:
      set_shape (self, "grabbing");
      sb_scope_pan (self,
                    (gesture->x - x) / MAX (layout->body.width - 1, 1) * self->plot->view.span_s);
      break;
    }
  gesture->x = x;
  gesture->y = y;
}

static void
click (SbScope *self, SbPlotHit hit, double x)
{
  const double position = sb_plot_layout_get_position (self->layout, x);

  if (hit.part == SB_PART_TITLE)
    sb_scope_activate_lane (self, hit.index);
  else if (hit.part == SB_PART_NAME)
    sb_scope_set_highlight (self,
                            hit.series == self->plot->chosen_series ? SB_NO_STYLE : hit.series);
  else if ((hit.part == SB_PART_LANE || hit.part == SB_PART_TIME_AXIS) && position >= 0 &&
           position <= 1)
    g_signal_emit_by_name (self, "time-clicked",
                           sb_time_view_get_time_s (&self->plot->view, position));
}

static void
on_drag_end (SbScope *self, double x, double y)
{
  const SbScopeGesture ended = self->gesture;

  self->gesture = (SbScopeGesture){ .pinch_scale = ended.pinch_scale };
  if (ended.drag != SB_DRAG_NONE)
    on_motion (self, self->pointer_x, self->pointer_y);
  else if (hypot (x, y) < DRAG_THRESHOLD_PX)
    click (self, ended.hit, ended.start_x);
}

static void
on_pressed (SbScope *self, int n_presses, double x, double y, GtkGestureSingle *gesture)
{
  const SbPlotHit hit = hit_test (self, x, y);

  if (gtk_gesture_single_get_current_button (gesture) == GDK_BUTTON_SECONDARY)
    {
      if (is_on_lane (hit))
        sb_scope_activate_lane (self, hit.index);
    }
  else if (n_presses == 2 && hit.part == SB_PART_VALUE_AXIS)
    sb_scope_reset_lane (self, hit.index);
  else if (n_presses == 2 && hit.part == SB_PART_DIVIDER)
    {
      self->gesture.hit.part = SB_PART_NONE;
      for (guint i = 0; i < self->plot->lanes->len; i++)
        sb_scope_set_lane_weight (self, sb_plot_get_lane (self->plot, i)->key, 1);
    }
}

static void
on_pinch_begin (SbScope *self)
{
  self->gesture.hit.part = SB_PART_NONE;
  self->gesture.pinch_scale = 1;
}

static void
on_pinch (SbScope *self, double scale, GtkGesture *gesture)
{
  double x;
  double y;

  if (!(scale > 0) || !gtk_gesture_get_bounding_box_center (gesture, &x, &y))
    return;
  zoom_time (self, scale / self->gesture.pinch_scale, x);
  self->gesture.pinch_scale = scale;
}

static const char *
get_shortened_name (const SbLegendEntry *entry)
{
  return entry->box.width < SB_SWATCH_WIDTH + entry->name_width ? entry->trace->name : NULL;
}

static const char *
explain (const SbScope *self, SbPlotHit hit)
{
  switch (hit.part)
    {
    case SB_PART_TITLE:
      return _ ("Set the range");
    case SB_PART_VALUE_AXIS:
      return _ ("Scroll to zoom, drag to move, double-click to reset");
    case SB_PART_DIVIDER:
      return _ ("Drag to resize the lanes, double-click to make them equal");
    case SB_PART_NAME:
      return get_shortened_name (
          &g_array_index (self->layout->legend.entries, SbLegendEntry, hit.index));
    case SB_PART_TABLE:
      return self->layout->legend.n_series > 1 ? _ ("Values between the cursors. Click a name in "
                                                    "the legend to see those of its traces.")
                                               : NULL;
    default:
      return NULL;
    }
}

static gboolean
on_query_tooltip (SbScope *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const char *text = by_keyboard || self->gesture.drag != SB_DRAG_NONE
                         ? NULL
                         : explain (self, hit_test (self, x, y));

  gtk_tooltip_set_text (tooltip, text);
  return text != NULL;
}

void
sb_scope_add_pointer_controllers (SbScope *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkGesture *presses = gtk_gesture_click_new ();
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *pinch = gtk_gesture_zoom_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (presses), 0);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (presses, "pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_pinch_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);

  gtk_widget_set_has_tooltip (widget, TRUE);
  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, scroll);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (presses));
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (pinch));
}
