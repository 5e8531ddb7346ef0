#include "widgets/scope-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/plot-figures.h"
#include "widgets/plot-render.h"

#define MIN_WIDTH 240
#define MIN_HEIGHT 160
#define NATURAL_WIDTH 680
#define NATURAL_HEIGHT 520
#define RING_WIDTH 2
#define RING_RADIUS 6

enum
{
  PROP_PAUSED = 1,
  PROP_AUTOSCALE,
  PROP_SPAN_S,
  PROP_END_S,
  PROP_CURSORS,
  PROP_TRIGGER_STATE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];
static guint lane_activated_signal;

G_DEFINE_FINAL_TYPE (SbScope, sb_scope, GTK_TYPE_WIDGET)

void
sb_scope_invalidate (SbScope *self)
{
  self->readings_stale = TRUE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
refresh (SbScope *self)
{
  if (sb_plot_refresh_step (&self->refresh, self->plot, self->layout->grid.n_columns,
                            g_get_monotonic_time ()))
    gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
update_description (gpointer data)
{
  SbScope *self = data;
  g_autofree char *old = self->description;
  g_autofree char *latest = sb_plot_describe (self->plot);
  GString *text = g_string_new (latest);
  const GdkRectangle area = sb_box_to_rectangle (self->layout->body);

  if (self->plot->cursors.shown)
    sb_figures_describe (self->plot, text);
  self->description = g_string_free (text, FALSE);
  if (g_strcmp0 (old, self->description) != 0)
    gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                    self->description, -1);

  if (!gdk_rectangle_equal (&area, &self->allocated_area))
    gtk_widget_queue_allocate (GTK_WIDGET (self));

  /* No stale reading stays on show if the owner has stopped setting the time. */
  refresh (self);
  return G_SOURCE_CONTINUE;
}

/* This and sb_canvas_take_ink() alone use GtkStyleContext, which GTK 4.10 deprecates. */
void
sb_scope_take_colors (SbScope *self, GdkRGBA *background)
{
  GtkStyleContext *style = gtk_widget_get_style_context (GTK_WIDGET (self));
  GdkRGBA *ink = &self->canvas->ink;
  GdkRGBA *accent = &self->canvas->accent;

  gtk_style_context_get_color (style, ink);
  if (!gtk_style_context_lookup_color (style, "accent_color", accent))
    *accent = *ink;
  if (!gtk_style_context_lookup_color (style, "view_bg_color", background))
    *background = (GdkRGBA){ 0 };
}

static void
draw_ring (SbCanvas *canvas, SbBox box)
{
  const GdkRGBA *accent = &canvas->accent;
  const double inset = RING_WIDTH / 2.0;

  sb_canvas_add_rounded_box (
      canvas,
      (SbBox){ box.x + inset, box.y + inset, box.width - RING_WIDTH, box.height - RING_WIDTH },
      RING_RADIUS);
  cairo_set_source_rgba (canvas->cr, accent->red, accent->green, accent->blue, 0.6);
  cairo_set_line_width (canvas->cr, RING_WIDTH);
  cairo_stroke (canvas->cr);
}

static void
sb_scope_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SbScope *self = SB_SCOPE (widget);
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);
  SbCanvas *canvas = self->canvas;
  GdkRGBA background;

  if (self->readings_stale)
    sb_plot_take_readings (self->plot);
  self->readings_stale = FALSE;

  sb_scope_take_colors (self, &background);
  canvas->scale = gtk_widget_get_scale_factor (widget);
  canvas->cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  self->plot->has_lane_menu = g_signal_has_handler_pending (self, lane_activated_signal, 0, TRUE);
  sb_plot_layout_update (self->layout, self->plot, canvas, width, height);
  sb_plot_render (self->plot, canvas, self->layout);

  if (gtk_widget_has_visible_focus (widget))
    draw_ring (canvas, self->key_lane < self->layout->lanes->len
                           ? sb_plot_layout_get_lane (self->layout, self->key_lane)->area
                           : self->layout->bounds);
  g_clear_pointer (&canvas->cr, cairo_destroy);
}

static void
sb_scope_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SbScope *self = SB_SCOPE (widget);

  sb_plot_layout_update (self->layout, self->plot, self->canvas, width, height);
  self->allocated_area = sb_box_to_rectangle (self->layout->body);
  gtk_widget_measure (self->plot_area, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
  gtk_widget_size_allocate (self->plot_area, &self->allocated_area, -1);
}

static void
sb_scope_measure (GtkWidget *widget,
                  GtkOrientation orientation,
                  int for_size,
                  int *minimum,
                  int *natural,
                  int *minimum_baseline,
                  int *natural_baseline)
{
  const gboolean horizontal = orientation == GTK_ORIENTATION_HORIZONTAL;

  *minimum = horizontal ? MIN_WIDTH : MIN_HEIGHT;
  *natural = horizontal ? NATURAL_WIDTH : NATURAL_HEIGHT;
  *minimum_baseline = -1;
  *natural_baseline = -1;
}

static void
sb_scope_state_flags_changed (GtkWidget *widget, GtkStateFlags old_flags)
{
  GTK_WIDGET_CLASS (sb_scope_parent_class)->state_flags_changed (widget, old_flags);
  if ((old_flags ^ gtk_widget_get_state_flags (widget)) &
      (GTK_STATE_FLAG_FOCUSED | GTK_STATE_FLAG_FOCUS_VISIBLE))
    gtk_widget_queue_draw (widget);
}

static void
sb_scope_map (GtkWidget *widget)
{
  SbScope *self = SB_SCOPE (widget);

  GTK_WIDGET_CLASS (sb_scope_parent_class)->map (widget);
  update_description (self);
  self->describe_source = g_timeout_add_seconds (1, update_description, self);
}

static void
sb_scope_unmap (GtkWidget *widget)
{
  g_clear_handle_id (&SB_SCOPE (widget)->describe_source, g_source_remove);
  GTK_WIDGET_CLASS (sb_scope_parent_class)->unmap (widget);
}

static void
sb_scope_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SbScope *self = SB_SCOPE (object);

  switch (id)
    {
    case PROP_PAUSED:
      g_value_set_boolean (value, sb_scope_get_paused (self));
      break;
    case PROP_AUTOSCALE:
      g_value_set_boolean (value, sb_scope_get_autoscale (self));
      break;
    case PROP_SPAN_S:
      g_value_set_double (value, sb_scope_get_span_s (self));
      break;
    case PROP_END_S:
      g_value_set_double (value, sb_scope_get_end_s (self));
      break;
    case PROP_CURSORS:
      g_value_set_boolean (value, sb_scope_get_cursors (self));
      break;
    case PROP_TRIGGER_STATE:
      g_value_set_enum (value, sb_scope_get_trigger_state (self));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
sb_scope_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SbScope *self = SB_SCOPE (object);

  switch (id)
    {
    case PROP_PAUSED:
      sb_scope_set_paused (self, g_value_get_boolean (value));
      break;
    case PROP_AUTOSCALE:
      sb_scope_set_autoscale (self, g_value_get_boolean (value));
      break;
    case PROP_SPAN_S:
      sb_scope_set_span_s (self, g_value_get_double (value));
      break;
    case PROP_END_S:
      sb_scope_set_end_s (self, g_value_get_double (value));
      break;
    case PROP_CURSORS:
      sb_scope_set_cursors (self, g_value_get_boolean (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
sb_scope_dispose (GObject *object)
{
  g_clear_pointer (&SB_SCOPE (object)->plot_area, gtk_widget_unparent);
  G_OBJECT_CLASS (sb_scope_parent_class)->dispose (object);
}

static void
sb_scope_finalize (GObject *object)
{
  SbScope *self = SB_SCOPE (object);

  sb_plot_free (self->plot);
  sb_plot_layout_free (self->layout);
  sb_canvas_free (self->canvas);
  g_free (self->description);
  G_OBJECT_CLASS (sb_scope_parent_class)->finalize (object);
}

static void
sb_scope_class_init (SbScopeClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = sb_scope_get_property;
  object_class->set_property = sb_scope_set_property;
  object_class->dispose = sb_scope_dispose;
  object_class->finalize = sb_scope_finalize;
  widget_class->snapshot = sb_scope_snapshot;
  widget_class->size_allocate = sb_scope_size_allocate;
  widget_class->measure = sb_scope_measure;
  widget_class->state_flags_changed = sb_scope_state_flags_changed;
  widget_class->map = sb_scope_map;
  widget_class->unmap = sb_scope_unmap;

  properties[PROP_PAUSED] = g_param_spec_boolean ("paused", NULL, NULL, FALSE, flags);
  properties[PROP_AUTOSCALE] = g_param_spec_boolean ("autoscale", NULL, NULL, TRUE, flags);
  properties[PROP_SPAN_S] =
      g_param_spec_double ("span-s", NULL, NULL, SB_TIME_VIEW_MIN_SPAN_S, SB_TIME_VIEW_MAX_SPAN_S,
                           SB_TIME_VIEW_DEFAULT_SPAN_S, flags);
  properties[PROP_END_S] =
      g_param_spec_double ("end-s", NULL, NULL, -G_MAXDOUBLE, G_MAXDOUBLE, 0, flags);
  properties[PROP_CURSORS] = g_param_spec_boolean ("cursors", NULL, NULL, FALSE, flags);
  properties[PROP_TRIGGER_STATE] =
      g_param_spec_enum ("trigger-state", NULL, NULL, SB_TYPE_TRIGGER_STATE, SB_TRIGGER_OFF,
                         flags & ~G_PARAM_WRITABLE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_signal_new ("lanes-changed", SB_TYPE_SCOPE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  lane_activated_signal =
      g_signal_new ("lane-activated", SB_TYPE_SCOPE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                    G_TYPE_NONE, 2, G_TYPE_UINT, GDK_TYPE_RECTANGLE);
  g_signal_new ("cursors-moved", SB_TYPE_SCOPE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("time-clicked", SB_TYPE_SCOPE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_DOUBLE);

  gtk_widget_class_set_css_name (widget_class, "scope");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
sb_scope_init (SbScope *self)
{
  GtkWidget *widget = GTK_WIDGET (self);

  self->plot = sb_plot_new ();
  self->layout = sb_plot_layout_new ();
  self->canvas = sb_canvas_new (gtk_widget_get_pango_context (widget));
  self->pointer_x = NAN;
  self->pointer_y = NAN;

  gtk_widget_set_focusable (widget, TRUE);
  gtk_widget_add_css_class (widget, "view");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Scope"),
                                  -1);
  sb_scope_add_pointer_controllers (self);
  sb_scope_add_key_controller (self);

  self->plot_area = g_object_new (GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                  "can-target", FALSE, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->plot_area), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Plot area"), -1);
  gtk_widget_set_parent (self->plot_area, widget);
}

GtkWidget *
sb_scope_new (void)
{
  return g_object_new (SB_TYPE_SCOPE, NULL);
}

void
sb_scope_get_plot_area (SbScope *self, GdkRectangle *area)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  *area = sb_box_to_rectangle (self->layout->body);
}

void
sb_scope_add_marker (SbScope *self, double time_s, const char *label)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (isfinite (time_s));

  sb_plot_add_marker (self->plot, time_s, label);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_scope_clear_markers (SbScope *self)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  g_array_set_size (self->plot->markers, 0);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_scope_set_anchor (SbScope *self, double time_s, const char *label)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  g_free (self->plot->anchor.label);
  self->plot->anchor = (SbPlotMarker){ time_s, sb_plot_copy_text (label) };
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_scope_set_now (SbScope *self, double time_s)
{
  SbTimeView old;

  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (isfinite (time_s));

  old = self->plot->view;
  sb_time_view_set_now (&self->plot->view, time_s);
  if (!old.paused)
    sb_scope_carry_cursors (self, &old);
  else if (self->plot->axis != SB_TIME_AXIS_LIVE && time_s != old.now_s)
    sb_scope_invalidate (self);
  sb_scope_step_trigger (self);
  refresh (self);
}
