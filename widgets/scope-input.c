#include "widgets/scope-private.h"

#include <math.h>

#include "widgets/plot-cursors.h"

#define WHEEL_ZOOM 1.25
#define KEY_ZOOM 1.5
#define PAN_STEP 0.1
#define CURSOR_STRIDE_PX 20
#define CURSOR_REACH_PX 8
#define CURSOR_FLAG_REACH_PX 16
#define TOUCHPAD_PX_PER_STEP 25

/* A click that slips a little must not pause the scope. */
#define DRAG_THRESHOLD_PX 6

/* 0 at the lanes' left edge and 1 at their right; NAN before anything has been drawn. */
static double
get_position (const SbScope *self, double x)
{
  const SbBox *body = &self->layout->body;

  return body->width > 1 ? (x - body->x) / (body->width - 1) : NAN;
}

static void
zoom_time (SbScope *self, double factor, double x)
{
  const double position = get_position (self, x);

  sb_scope_zoom_at (self, factor, isnan (position) ? 0.5 : CLAMP (position, 0, 1));
}

/* NULL unless the user may move that lane. The layout can be a frame behind the lanes. */
static SbAxisRange *
get_free_range (const SbScope *self, int index)
{
  SbPlotLane *lane;

  if (self->plot->autoscale || index < 0 ||
      (guint) index >= MIN (self->plot->lanes->len, self->layout->lanes->len))
    return NULL;
  lane = g_ptr_array_index (self->plot->lanes, index);
  return &lane->range;
}

static const SbBox *
get_area (const SbScope *self, int index)
{
  return &g_array_index (self->layout->lanes, SbLaneLayout, index).area;
}

static gboolean
zoom_lane_at_pointer (SbScope *self, double factor)
{
  const int index = sb_plot_layout_find_lane (self->layout, self->pointer_y);
  SbAxisRange *range = get_free_range (self, index);
  double anchor;

  if (range == NULL)
    return FALSE;
  anchor = 1 - (self->pointer_y - get_area (self, index)->y) / get_area (self, index)->height;
  sb_axis_range_zoom (range, factor, CLAMP (anchor, 0, 1));
  sb_scope_invalidate (self);
  return TRUE;
}

/* The measuring cursor within reach of the pointer, or -1. */
static int
find_cursor (const SbScope *self, double x, double y)
{
  const SbPlot *plot = self->plot;
  double reach = CURSOR_REACH_PX;
  int nearest = -1;

  if (!plot->cursors.shown || self->layout->lanes->len == 0)
    return -1;
  if (y < get_area (self, 0)->y + CURSOR_FLAG_REACH_PX)
    reach = CURSOR_FLAG_REACH_PX;

  /* Of two in one place, the active one has its flag on top. */
  for (guint i = 0; i < SB_N_CURSORS; i++)
    {
      const double distance = fabs (x - sb_plot_cursors_get_x (plot, self->layout, i));

      if (distance < reach || (distance == reach && i == plot->cursors.active))
        {
          nearest = (int) i;
          reach = distance;
        }
    }
  return nearest;
}

static void
place_cursor (SbScope *self, double position)
{
  SbPlotCursors *cursors = &self->plot->cursors;

  if (isnan (position))
    return;
  cursors->times_s[cursors->active] =
      sb_time_view_get_time_s (&self->plot->view, CLAMP (position, 0, 1));
  sb_scope_invalidate (self);
}

static void
on_motion (SbScope *self, double x, double y)
{
  const double position = get_position (self, x);
  const gboolean grips = self->gesture.moves_cursor || find_cursor (self, x, y) >= 0;
  const double cursor = !grips && position >= 0 && position <= 1 ? position : NAN;

  if (grips != self->pointer_grips && !self->gesture.pans_time && !self->gesture.pans_lane)
    {
      gtk_widget_set_cursor_from_name (GTK_WIDGET (self), grips ? "col-resize" : NULL);
      self->pointer_grips = grips;
    }
  self->pointer_x = x;
  self->pointer_y = y;
  if (cursor == self->plot->cursor || (isnan (cursor) && isnan (self->plot->cursor)))
    return;
  self->plot->cursor = cursor;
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
  const gboolean for_lane = (state & GDK_CONTROL_MASK) || self->pointer_x < self->layout->body.x;
  double steps = sideways ? dx : dy;

  if (gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE)
    steps /= TOUCHPAD_PX_PER_STEP;

  if (steps == 0)
    return GDK_EVENT_PROPAGATE;
  if (sideways || (state & GDK_SHIFT_MASK))
    sb_scope_pan (self, steps * PAN_STEP * self->plot->view.span_s);
  else if (!for_lane || !zoom_lane_at_pointer (self, pow (WHEEL_ZOOM, -steps)))
    zoom_time (self, pow (WHEEL_ZOOM, -steps), self->pointer_x);
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (SbScope *self, double x, double y)
{
  const int cursor = find_cursor (self, x, y);

  self->gesture =
      (SbScopeGesture){ .lane = sb_plot_layout_find_lane (self->layout, y), .pinch_scale = 1 };
  if (self->gesture.lane >= 0)
    self->key_lane = self->gesture.lane;
  if (cursor >= 0)
    {
      self->gesture.moves_cursor = TRUE;
      self->gesture.cursor_x = sb_plot_cursors_get_x (self->plot, self->layout, cursor);
      self->plot->cursors.active = cursor;
      sb_scope_invalidate (self);
    }
  gtk_widget_grab_focus (GTK_WIDGET (self));
}

/* The first movement picks the direction, so that moving a lane does not pause. */
static void
on_drag_update (SbScope *self, double x, double y)
{
  SbScopeGesture *drag = &self->gesture;
  SbAxisRange *range = get_free_range (self, drag->lane);

  if (drag->moves_cursor)
    {
      place_cursor (self, get_position (self, drag->cursor_x + x));
      return;
    }
  if (!drag->pans_time && !drag->pans_lane)
    {
      drag->pans_lane = range != NULL && fabs (y) >= DRAG_THRESHOLD_PX && fabs (y) > fabs (x);
      drag->pans_time = !drag->pans_lane && fabs (x) >= DRAG_THRESHOLD_PX;
      if (!drag->pans_time && !drag->pans_lane)
        return;
      gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "grabbing");
    }

  if (drag->pans_time)
    sb_scope_pan (self,
                  (drag->x - x) / MAX (self->layout->body.width - 1, 1) * self->plot->view.span_s);
  else if (range != NULL)
    {
      sb_axis_range_pan (range, (y - drag->y) / get_area (self, drag->lane)->height);
      sb_scope_invalidate (self);
    }
  drag->x = x;
  drag->y = y;
}

static void
on_drag_end (SbScope *self)
{
  self->gesture = (SbScopeGesture){ .lane = -1, .pinch_scale = self->gesture.pinch_scale };
  self->pointer_grips = FALSE;
  gtk_widget_set_cursor (GTK_WIDGET (self), NULL);
}

static void
on_pinch_begin (SbScope *self)
{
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

static gboolean
handle_lane_key (SbScope *self, guint keyval, gboolean shift)
{
  SbAxisRange *range = get_free_range (self, (int) self->key_lane);
  const guint n_lanes = self->plot->lanes->len;
  const double direction = keyval == GDK_KEY_Up || keyval == GDK_KEY_KP_Up ? 1 : -1;

  if (range == NULL)
    return GDK_EVENT_PROPAGATE;

  switch (keyval)
    {
    case GDK_KEY_Up:
    case GDK_KEY_KP_Up:
    case GDK_KEY_Down:
    case GDK_KEY_KP_Down:
      if (shift)
        sb_axis_range_zoom (range, pow (KEY_ZOOM, direction), 0.5);
      else
        sb_axis_range_pan (range, direction * PAN_STEP);
      break;
    case GDK_KEY_Page_Up:
    case GDK_KEY_KP_Page_Up:
      self->key_lane = (self->key_lane + n_lanes - 1) % n_lanes;
      break;
    case GDK_KEY_Page_Down:
    case GDK_KEY_KP_Page_Down:
      self->key_lane = (self->key_lane + 1) % n_lanes;
      break;
    default:
      return GDK_EVENT_PROPAGATE;
    }
  sb_scope_invalidate (self);
  return GDK_EVENT_STOP;
}

/* At an edge the cursor pushes the view along, so that the keys can still pan. */
static void
nudge_cursor (SbScope *self, double shift_px)
{
  const SbPlot *plot = self->plot;
  const double old =
      sb_time_view_get_position (&plot->view, plot->cursors.times_s[plot->cursors.active]);
  const double position = CLAMP (old, 0, 1) + shift_px / MAX (self->layout->body.width - 1, 1);

  if (position < 0 || (position > 1 && plot->view.paused))
    sb_scope_pan (self, (position < 0 ? position : position - 1) * plot->view.span_s);
  place_cursor (self, position);
}

static gboolean
handle_cursor_key (SbScope *self, guint keyval, gboolean shift)
{
  switch (gdk_keyval_to_lower (keyval))
    {
    case GDK_KEY_a:
    case GDK_KEY_b:
      self->plot->cursors.active = gdk_keyval_to_lower (keyval) == GDK_KEY_b;
      sb_scope_invalidate (self);
      return GDK_EVENT_STOP;
    case GDK_KEY_Left:
    case GDK_KEY_KP_Left:
      nudge_cursor (self, shift ? -CURSOR_STRIDE_PX : -1);
      return GDK_EVENT_STOP;
    case GDK_KEY_Right:
    case GDK_KEY_KP_Right:
      nudge_cursor (self, shift ? CURSOR_STRIDE_PX : 1);
      return GDK_EVENT_STOP;
    default:
      return GDK_EVENT_PROPAGATE;
    }
}

static gboolean
on_key_pressed (SbScope *self, guint keyval, guint keycode, GdkModifierType state)
{
  const gboolean shift = (state & GDK_SHIFT_MASK) != 0;
  const double step_s = self->plot->view.span_s * (shift ? 1 : PAN_STEP);

  if (state & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK))
    return GDK_EVENT_PROPAGATE;
  if (self->plot->cursors.shown && handle_cursor_key (self, keyval, shift))
    return GDK_EVENT_STOP;

  switch (keyval)
    {
    case GDK_KEY_plus:
    case GDK_KEY_equal:
    case GDK_KEY_KP_Add:
      sb_scope_zoom (self, KEY_ZOOM);
      break;
    case GDK_KEY_minus:
    case GDK_KEY_KP_Subtract:
      sb_scope_zoom (self, 1 / KEY_ZOOM);
      break;
    case GDK_KEY_0:
    case GDK_KEY_KP_0:
      sb_scope_reset_view (self);
      break;
    case GDK_KEY_Left:
    case GDK_KEY_KP_Left:
      sb_scope_pan (self, -step_s);
      break;
    case GDK_KEY_Right:
    case GDK_KEY_KP_Right:
      if (sb_scope_get_paused (self))
        sb_scope_pan (self, step_s);
      break;
    case GDK_KEY_Home:
    case GDK_KEY_KP_Home:
      sb_scope_pan (self, -INFINITY);
      break;
    case GDK_KEY_End:
    case GDK_KEY_KP_End:
      if (self->plot->view.fixed)
        sb_scope_pan (self, INFINITY);
      else
        sb_scope_set_paused (self, FALSE);
      break;
    case GDK_KEY_space:
    case GDK_KEY_KP_Space:
      if (self->plot->view.fixed)
        return GDK_EVENT_PROPAGATE;
      sb_scope_set_paused (self, !sb_scope_get_paused (self));
      break;
    default:
      return handle_lane_key (self, keyval, shift);
    }
  return GDK_EVENT_STOP;
}

void
sb_scope_add_controllers (SbScope *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *pinch = gtk_gesture_zoom_new ();

  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_pinch_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);

  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, scroll);
  gtk_widget_add_controller (widget, keys);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (pinch));
}
