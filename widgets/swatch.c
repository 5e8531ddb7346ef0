#include "widgets/swatch.h"

#include "widgets/canvas.h"
#include "widgets/palette.h"

#define SIZE 16
#define MARK_RADIUS 4.5

struct _SbSwatch
{
  GtkWidget parent_instance;

  guint style;
};

enum
{
  PROP_STYLE = 1,
};

G_DEFINE_FINAL_TYPE (SbSwatch, sb_swatch, GTK_TYPE_WIDGET)

static void
sb_swatch_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  const guint style = SB_SWATCH (widget)->style;
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);
  SbCanvas canvas = { .cr = gtk_snapshot_append_cairo (snapshot,
                                                       &GRAPHENE_RECT_INIT (0, 0, width, height)) };

  sb_canvas_take_ink (&canvas, widget);
  sb_canvas_use_style (&canvas, style, 1);
  sb_palette_add_mark (canvas.cr, style, width / 2.0, height / 2.0, MARK_RADIUS);
  cairo_fill (canvas.cr);
  cairo_destroy (canvas.cr);
}

static void
sb_swatch_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_STYLE)
    g_value_set_uint (value, SB_SWATCH (object)->style);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_swatch_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_STYLE)
    sb_swatch_set_style (SB_SWATCH (object), g_value_get_uint (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_swatch_class_init (SbSwatchClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = sb_swatch_get_property;
  object_class->set_property = sb_swatch_set_property;
  widget_class->snapshot = sb_swatch_snapshot;

  g_object_class_install_property (
      object_class, PROP_STYLE,
      g_param_spec_uint ("style", NULL, NULL, 0, G_MAXUINT, 0,
                         G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS));
  gtk_widget_class_set_css_name (widget_class, "swatch");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
sb_swatch_init (SbSwatch *self)
{
  gtk_widget_set_size_request (GTK_WIDGET (self), SIZE, SIZE);
}

void
sb_swatch_set_style (SbSwatch *self, guint style)
{
  g_return_if_fail (SB_IS_SWATCH (self));

  if (self->style == style)
    return;
  self->style = style;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_object_notify (G_OBJECT (self), "style");
}
