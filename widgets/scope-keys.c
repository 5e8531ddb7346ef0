#include "widgets/scope-private.h"

#include <math.h>

#define KEY_ZOOM 1.5
#define KEY_RESIZE 1.25
#define CURSOR_STRIDE_PX 20

static gboolean
handle_lane_key (SbScope *self, guint keyval, GdkModifierType state)
{
  const guint n_lanes = self->plot->lanes->len;
  const double direction = keyval == GDK_KEY_Up || keyval == GDK_KEY_KP_Up ? 1 : -1;
  const SbPlotLane *lane;

  if (n_lanes == 0)
    return GDK_EVENT_PROPAGATE;
  lane = sb_plot_get_lane (self->plot, self->key_lane);

  switch (keyval)
    {
    case GDK_KEY_Up:
    case GDK_KEY_KP_Up:
    case GDK_KEY_Down:
    case GDK_KEY_KP_Down:
      if (state & GDK_CONTROL_MASK)
        sb_scope_set_lane_weight (self, lane->key, lane->weight * pow (KEY_RESIZE, direction));
      else if (state & GDK_SHIFT_MASK)
        sb_scope_move_lane (self, self->key_lane, pow (KEY_ZOOM, direction), 0.5, 0);
      else
        sb_scope_move_lane (self, self->key_lane, 1, 0, direction * SB_SCOPE_PAN_STEP);
      return GDK_EVENT_STOP;
    default:
      break;
    }
  if (state & GDK_CONTROL_MASK)
    return GDK_EVENT_PROPAGATE;

  switch (keyval)
    {
    case GDK_KEY_Page_Up:
    case GDK_KEY_KP_Page_Up:
      self->key_lane = (self->key_lane + n_lanes - 1) % n_lanes;
      break;
    case GDK_KEY_Page_Down:
    case GDK_KEY_KP_Page_Down:
      self->key_lane = (self->key_lane + 1) % n_lanes;
      break;
    case GDK_KEY_Return:
    case GDK_KEY_KP_Enter:
    case GDK_KEY_Menu:
      if (!self->plot->has_lane_menu)
        return GDK_EVENT_PROPAGATE;
      sb_scope_activate_lane (self, self->key_lane);
      break;
    default:
      return GDK_EVENT_PROPAGATE;
    }
  sb_scope_invalidate (self);
  return GDK_EVENT_STOP;
}

/* Goes through the legend's series, and then to none. */
static void
step_highlight (SbScope *self, gboolean backwards)
{
  const SbPlotLegend *legend = &self->layout->legend;
  g_autoptr (GArray) choices = g_array_new (FALSE, FALSE, sizeof (guint));
  const guint none = SB_NO_STYLE;
  guint present = 0;

  g_array_append_val (choices, none);
  for (guint i = 0; i < legend->n_series; i++)
    {
      const SbLegendEntry *entry = &g_array_index (legend->entries, SbLegendEntry, i);
      guint place = 0;

      while (place < choices->len && g_array_index (choices, guint, place) != entry->series)
        place++;
      if (place == choices->len)
        g_array_append_val (choices, entry->series);
      if (entry->series == self->plot->chosen_series)
        present = place;
    }
  sb_scope_set_highlight (
      self, g_array_index (choices, guint,
                           (present + (backwards ? choices->len - 1 : 1)) % choices->len));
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
  sb_scope_place_cursor (self, position);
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
  const double step_s = self->plot->view.span_s * (shift ? 1 : SB_SCOPE_PAN_STEP);

  if (state & (GDK_ALT_MASK | GDK_SUPER_MASK))
    return GDK_EVENT_PROPAGATE;
  if (state & GDK_CONTROL_MASK)
    return handle_lane_key (self, keyval, state);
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
      if (self->plot->view.fixed || self->plot->axis != SB_TIME_AXIS_LIVE)
        sb_scope_pan (self, INFINITY);
      else
        sb_scope_set_paused (self, FALSE);
      break;
    case GDK_KEY_n:
    case GDK_KEY_N:
      step_highlight (self, shift);
      break;
    case GDK_KEY_space:
    case GDK_KEY_KP_Space:
      if (self->plot->view.fixed)
        return GDK_EVENT_PROPAGATE;
      sb_scope_set_paused (self, !sb_scope_get_paused (self));
      break;
    default:
      return handle_lane_key (self, keyval, state);
    }
  return GDK_EVENT_STOP;
}

void
sb_scope_add_key_controller (SbScope *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}
