#include "widgets/dial.h"

#include "widgets/canvas.h"
#include "widgets/ticks.h"

#include <math.h>

#define SIZE 190
#define RING_WIDTH 9
#define TICK_DEG 15
#define LABEL_DEG 90
#define MIN_FLAW_DEG 5

typedef struct
{
  double from_deg;
  double width_deg;
  gboolean is_hollow;
} Flaw;

struct _SbDial
{
  GtkWidget parent_instance;

  SbCanvas *canvas;
  double angle_deg;
  char *text;
  GByteArray *passed;
  GArray *flaws;
};

G_DEFINE_FINAL_TYPE (SbDial, sb_dial, GTK_TYPE_WIDGET)

static double
to_radians (double angle_deg)
{
  return (angle_deg - 90) * G_PI / 180;
}

static void
add_ray (cairo_t *cr, double angle_deg, double inner, double outer)
{
  cairo_move_to (cr, inner * cos (to_radians (angle_deg)), inner * sin (to_radians (angle_deg)));
  cairo_line_to (cr, outer * cos (to_radians (angle_deg)), outer * sin (to_radians (angle_deg)));
}

static void
add_sector (cairo_t *cr, double from_deg, double to_deg, double inner, double outer)
{
  cairo_new_sub_path (cr);
  cairo_arc (cr, 0, 0, outer, to_radians (from_deg), to_radians (to_deg));
  cairo_arc_negative (cr, 0, 0, inner, to_radians (to_deg), to_radians (from_deg));
  cairo_close_path (cr);
}

static void
draw_ring (const SbDial *self, double radius)
{
  cairo_t *cr = self->canvas->cr;

  sb_canvas_use_ink (self->canvas, SB_INK_GRID);
  add_sector (cr, 0, 360, radius - RING_WIDTH, radius);
  cairo_fill (cr);
  sb_canvas_use_style (self->canvas, 0, 1);
  for (guint i = 0; i < self->passed->len; i++)
    if (self->passed->data[i])
      add_sector (cr, 360.0 * i / self->passed->len, 360.0 * (i + 1) / self->passed->len,
                  radius - RING_WIDTH, radius);
  cairo_fill (cr);

  cairo_set_line_width (cr, 2);
  for (guint i = 0; i < self->flaws->len; i++)
    {
      const Flaw *flaw = &g_array_index (self->flaws, Flaw, i);

      add_sector (cr, flaw->from_deg, flaw->from_deg + MAX (flaw->width_deg, MIN_FLAW_DEG),
                  radius - RING_WIDTH - 4, radius + 4);
      sb_canvas_use_paper (self->canvas);
      cairo_fill_preserve (cr);
      sb_canvas_use_style (self->canvas, 1, 1);
      if (!flaw->is_hollow)
        cairo_fill_preserve (cr);
      cairo_stroke (cr);
    }
}

static void
draw_scale (const SbDial *self, double radius)
{
  SbCanvas *canvas = self->canvas;

  sb_canvas_use_ink (canvas, SB_INK_DIM);
  cairo_set_line_width (canvas->cr, 1);
  for (int angle_deg = 0; angle_deg < 360; angle_deg += TICK_DEG)
    add_ray (canvas->cr, angle_deg, radius - (angle_deg % LABEL_DEG == 0 ? 8 : 4), radius);
  cairo_stroke (canvas->cr);
  for (int angle_deg = 0; angle_deg < 360; angle_deg += LABEL_DEG)
    {
      g_autofree char *text = sb_ticks_format (angle_deg, 0, "°");

      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ (radius - 24) * cos (to_radians (angle_deg)) - 20,
                               (radius - 18) * sin (to_radians (angle_deg)) - 10, 40, 20 },
                      0.5);
    }
}

static void
sb_dial_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SbDial *self = SB_DIAL (widget);
  SbCanvas *canvas = self->canvas;
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);
  const double radius = MIN (width, height) / 2.0 - 6;

  sb_canvas_take_ink (canvas, widget);
  canvas->cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  cairo_translate (canvas->cr, round (width / 2.0), round (height / 2.0));
  draw_ring (self, radius);
  draw_scale (self, radius - RING_WIDTH - 2);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_BODY_BOLD, self->text, (SbBox){ -radius / 2, -10, radius, 20 },
                  0.5);
  if (!isnan (self->angle_deg))
    add_ray (canvas->cr, self->angle_deg, radius * 0.42, radius + 3);
  cairo_set_line_width (canvas->cr, 3);
  cairo_stroke (canvas->cr);
  g_clear_pointer (&canvas->cr, cairo_destroy);
}

static void
sb_dial_finalize (GObject *object)
{
  SbDial *self = SB_DIAL (object);

  sb_canvas_free (self->canvas);
  g_byte_array_unref (self->passed);
  g_array_unref (self->flaws);
  g_free (self->text);
  G_OBJECT_CLASS (sb_dial_parent_class)->finalize (object);
}

static void
sb_dial_class_init (SbDialClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_dial_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = sb_dial_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
sb_dial_init (SbDial *self)
{
  self->canvas = sb_canvas_new (gtk_widget_get_pango_context (GTK_WIDGET (self)));
  self->angle_deg = NAN;
  self->text = g_strdup ("");
  self->passed = g_byte_array_new ();
  self->flaws = g_array_new (FALSE, FALSE, sizeof (Flaw));
  gtk_widget_set_size_request (GTK_WIDGET (self), SIZE, SIZE);
}

void
sb_dial_set_angle (SbDial *self, double angle_deg, const char *text)
{
  g_return_if_fail (SB_IS_DIAL (self));

  if (g_str_equal (text, self->text))
    return;
  self->angle_deg = angle_deg;
  g_free (self->text);
  self->text = g_strdup (text);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                  -1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_dial_set_ring (SbDial *self, const guint8 *passed, guint n_sectors)
{
  g_return_if_fail (SB_IS_DIAL (self));

  g_byte_array_append (g_byte_array_set_size (self->passed, 0), passed, n_sectors);
  g_array_set_size (self->flaws, 0);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_dial_add_flaw (SbDial *self, double from_deg, double width_deg, gboolean is_hollow)
{
  g_return_if_fail (SB_IS_DIAL (self));

  g_array_append_vals (self->flaws, &(Flaw){ from_deg, width_deg, is_hollow }, 1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
