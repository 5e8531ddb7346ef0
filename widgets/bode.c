#include "widgets/bode.h"

#include "widgets/canvas.h"
#include "widgets/palette.h"
#include "widgets/ticks.h"

#include <glib/gi18n.h>
#include <math.h>

#define MARGIN 8
#define GUTTER 46
#define RIGHT_MARGIN 36
#define MARK_RADIUS 3.2
#define TOOLTIP_REACH 14
#define HALF_POWER_DB (-3)
/* The axes start out this wide, so that they seldom move while a curve grows. */
#define LOW_HZ 0.7
#define HIGH_HZ 100
/* Points in doubt below this are not worth squeezing the others for. */
#define DOUBTED_FLOOR_DB (-45)

typedef struct
{
  char *name;
  guint style;
  GArray *points;
  double bandwidth_hz;
} Curve;

typedef struct
{
  gboolean is_phase;
  SbBox box;
  double low;
  double high;
} Pane;

struct _SbBode
{
  GtkWidget parent_instance;

  SbCanvas *canvas;
  GArray *curves;
  /* As last drawn. */
  Pane panes[2];
  double low_hz;
  double high_hz;
};

G_DEFINE_FINAL_TYPE (SbBode, sb_bode, GTK_TYPE_WIDGET)

static const Curve *
get_curve (const SbBode *self, guint index)
{
  return &g_array_index (self->curves, Curve, index);
}

static const SbBodePoint *
get_point (const Curve *curve, guint index)
{
  return &g_array_index (curve->points, SbBodePoint, index);
}

static double
get_x (const SbBode *self, double hz)
{
  const SbBox *box = &self->panes[0].box;

  return box->x + box->width * log (hz / self->low_hz) / log (self->high_hz / self->low_hz);
}

static double
get_y (const Pane *pane, double value)
{
  return pane->box.y + pane->box.height * (pane->high - value) / (pane->high - pane->low);
}

static double
get_value (const Pane *pane, const SbBodePoint *point)
{
  return pane->is_phase ? point->phase_deg : point->gain_db;
}

static void
lay_out (SbBode *self, double width, double height)
{
  double line = sb_canvas_get_line_height (self->canvas, SB_FONT_BODY) + 4;
  double pane_height = fmax ((height - 3 * line - MARGIN) / 2, 1);
  SbBox box = { GUTTER, MARGIN / 2.0 + line, fmax (width - GUTTER - RIGHT_MARGIN, 1), pane_height };

  self->panes[0] = (Pane){ FALSE, box, -20, 5 };
  box.y += pane_height + line;
  self->panes[1] = (Pane){ TRUE, box, -190, 10 };
  self->low_hz = LOW_HZ;
  self->high_hz = HIGH_HZ;
  for (guint i = 0; i < self->curves->len; i++)
    for (guint j = 0; j < get_curve (self, i)->points->len; j++)
      {
        const SbBodePoint *point = get_point (get_curve (self, i), j);

        self->low_hz = fmin (self->low_hz, point->hz * 0.9);
        self->high_hz = fmax (self->high_hz, point->hz * 1.1);
        for (Pane *pane = self->panes; pane < self->panes + G_N_ELEMENTS (self->panes); pane++)
          {
            double room = pane->is_phase ? 10 : 2;
            double low = get_value (pane, point) - room;

            pane->low = fmin (pane->low, !pane->is_phase && *point->doubt != '\0'
                                             ? fmax (low, DOUBTED_FLOOR_DB)
                                             : low);
            pane->high = fmax (pane->high, get_value (pane, point) + room);
          }
      }
}

static void
draw_level (const SbBode *self, const Pane *pane, double value, double strength)
{
  SbCanvas *canvas = self->canvas;

  sb_canvas_use_ink (canvas, strength);
  cairo_move_to (canvas->cr, pane->box.x, floor (get_y (pane, value)) + 0.5);
  cairo_rel_line_to (canvas->cr, pane->box.width, 0);
  cairo_stroke (canvas->cr);
}

static void
draw_levels (const SbBode *self, const Pane *pane)
{
  static const double dashes[] = { 4, 4 };
  SbCanvas *canvas = self->canvas;
  double min_step = (pane->high - pane->low) * 20 / pane->box.height;
  /* Phase is read in parts of a turn. */
  double step = pane->is_phase ? 45 * exp2 (ceil (log2 (fmax (min_step / 45, 1))))
                               : sb_ticks_round_step (fmax (min_step, 5));

  for (long i = lround (ceil (pane->low / step)); (double) i * step <= pane->high; i++)
    {
      double value = (double) i * step;
      g_autofree char *text = sb_ticks_format (value, 0, NULL);

      draw_level (self, pane, value, SB_INK_GRID);
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ 0, get_y (pane, value) - 10, GUTTER - 6, 20 }, 1);
    }
  cairo_set_dash (canvas->cr, dashes, G_N_ELEMENTS (dashes), 0);
  if (!pane->is_phase)
    draw_level (self, pane, HALF_POWER_DB, SB_INK_MARK);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
}

static void
draw_frequencies (const SbBode *self, const Pane *pane)
{
  SbCanvas *canvas = self->canvas;
  gboolean is_roomy = get_x (self, 2) - get_x (self, 1) > 44;

  for (int decade = (int) floor (log10 (self->low_hz)); pow (10, decade) <= self->high_hz; decade++)
    for (int digit = 1; digit <= 9; digit++)
      {
        double hz = digit * pow (10, decade);
        double x = floor (get_x (self, hz)) + 0.5;
        g_autofree char *text = NULL;

        if (hz < self->low_hz || hz > self->high_hz)
          continue;
        sb_canvas_use_ink (canvas, digit == 1 ? 2 * SB_INK_GRID : SB_INK_GRID / 2);
        cairo_move_to (canvas->cr, x, pane->box.y);
        cairo_rel_line_to (canvas->cr, 0, pane->box.height);
        cairo_stroke (canvas->cr);
        if (!pane->is_phase || !(digit == 1 || (is_roomy && (digit == 2 || digit == 5))))
          continue;
        text = sb_ticks_format (hz, MAX (-decade, 0), digit == 1 ? "Hz" : NULL);
        sb_canvas_use_ink (canvas, SB_INK_DIM);
        sb_canvas_show (canvas, SB_FONT_SMALL, text,
                        (SbBox){ x - 40, pane->box.y + pane->box.height, 80, 20 }, 0.5);
      }
}

static void
use_color (const SbBode *self, const Curve *curve, gboolean is_doubted)
{
  if (is_doubted)
    sb_canvas_use_ink (self->canvas, SB_INK_MARK);
  else
    sb_canvas_use_style (self->canvas, curve->style, 1);
}

/* A point in doubt is hollow as well as grey, and keeps its curve's shape. */
static void
draw_curve (const SbBode *self, const Pane *pane, const Curve *curve)
{
  cairo_t *cr = self->canvas->cr;

  cairo_set_line_width (cr, 1.5);
  for (guint i = 1; i < curve->points->len; i++)
    {
      const SbBodePoint *from = get_point (curve, i - 1);
      const SbBodePoint *to = get_point (curve, i);

      use_color (self, curve, *from->doubt != '\0' || *to->doubt != '\0');
      cairo_move_to (cr, get_x (self, from->hz), get_y (pane, get_value (pane, from)));
      cairo_line_to (cr, get_x (self, to->hz), get_y (pane, get_value (pane, to)));
      cairo_stroke (cr);
    }
  cairo_set_line_width (cr, 1);
  for (guint i = 0; i < curve->points->len; i++)
    {
      const SbBodePoint *point = get_point (curve, i);

      sb_palette_add_mark (cr, curve->style, get_x (self, point->hz),
                           get_y (pane, get_value (pane, point)), MARK_RADIUS);
      use_color (self, curve, FALSE);
      if (*point->doubt != '\0')
        sb_canvas_use_paper (self->canvas);
      cairo_fill_preserve (cr);
      use_color (self, curve, *point->doubt != '\0');
      cairo_stroke (cr);
    }
  if (pane->is_phase || isnan (curve->bandwidth_hz))
    return;
  use_color (self, curve, FALSE);
  cairo_move_to (cr, floor (get_x (self, curve->bandwidth_hz)) + 0.5, get_y (pane, HALF_POWER_DB));
  cairo_rel_line_to (cr, 0, get_y (pane, pane->low) - get_y (pane, HALF_POWER_DB));
  cairo_stroke (cr);
}

/* The newest names come first, and those that find no room are left out. */
static void
draw_heading (const SbBode *self, const Pane *pane)
{
  SbCanvas *canvas = self->canvas;
  const char *title = pane->is_phase ? _ ("Phase (°)") : _ ("Gain (dB)");
  double line = sb_canvas_get_line_height (canvas, SB_FONT_BODY) + 4;
  SbBox box = { pane->box.x, pane->box.y - line, pane->box.width, line };
  double used = sb_canvas_measure (canvas, SB_FONT_BODY_BOLD, title) + 24;

  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_BODY_BOLD, title, box, 0);
  for (guint i = self->curves->len; !pane->is_phase && i-- > 0;)
    {
      const Curve *curve = get_curve (self, i);
      double width = sb_canvas_measure (canvas, SB_FONT_SMALL, curve->name) + 2;

      if (used + 10 + width > box.width)
        break;
      use_color (self, curve, FALSE);
      sb_palette_add_mark (canvas->cr, curve->style, box.x + used, box.y + line / 2,
                           MARK_RADIUS + 1);
      cairo_fill (canvas->cr);
      sb_canvas_use_ink (canvas, SB_INK_FULL);
      sb_canvas_show (canvas, SB_FONT_SMALL, curve->name,
                      (SbBox){ box.x + used + 10, box.y, width, line }, 0);
      used += width + 28;
    }
}

static void
draw (SbBode *self, int width, int height)
{
  SbCanvas *canvas = self->canvas;

  lay_out (self, width, height);
  for (const Pane *pane = self->panes; pane < self->panes + G_N_ELEMENTS (self->panes); pane++)
    {
      cairo_set_line_width (canvas->cr, 1);
      draw_heading (self, pane);
      draw_levels (self, pane);
      draw_frequencies (self, pane);
      cairo_save (canvas->cr);
      cairo_rectangle (canvas->cr, pane->box.x, pane->box.y, pane->box.width, pane->box.height);
      cairo_clip (canvas->cr);
      for (guint i = 0; i < self->curves->len; i++)
        draw_curve (self, pane, get_curve (self, i));
      cairo_restore (canvas->cr);
    }
}

static void
sb_bode_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SbCanvas *canvas = SB_BODE (widget)->canvas;
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);

  sb_canvas_take_ink (canvas, widget);
  canvas->cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  draw (SB_BODE (widget), width, height);
  g_clear_pointer (&canvas->cr, cairo_destroy);
}

void
sb_bode_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale)
{
  SbCanvas *canvas = SB_BODE (widget)->canvas;

  sb_canvas_take_ink (canvas, widget);
  canvas->scale = scale;
  canvas->cr = cr;
  sb_canvas_use_paper (canvas);
  cairo_paint (cr);
  draw (SB_BODE (widget), width, height);
  canvas->cr = NULL;
}

static gboolean
sb_bode_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const SbBode *self = SB_BODE (widget);
  const Pane *pane = &self->panes[y >= self->panes[1].box.y];
  g_autofree char *text = NULL;
  double nearest = TOOLTIP_REACH;

  for (guint i = 0; i < self->curves->len; i++)
    for (guint j = 0; j < get_curve (self, i)->points->len; j++)
      {
        const SbBodePoint *point = get_point (get_curve (self, i), j);
        double distance =
            hypot (get_x (self, point->hz) - x, get_y (pane, get_value (pane, point)) - y);

        if (!(distance <= nearest))
          continue;
        nearest = distance;
        g_free (text);
        text = g_strdup_printf ("%s\n%.3g Hz   %.1f dB   %.0f°\n%s", get_curve (self, i)->name,
                                point->hz, point->gain_db, point->phase_deg, point->doubt);
      }
  if (text != NULL)
    gtk_tooltip_set_text (tooltip, g_strchomp (text));
  return text != NULL;
}

static void
clear_curve (gpointer data)
{
  Curve *curve = data;

  g_free (curve->name);
  g_array_unref (curve->points);
}

static void
sb_bode_finalize (GObject *object)
{
  sb_canvas_free (SB_BODE (object)->canvas);
  g_array_unref (SB_BODE (object)->curves);
  G_OBJECT_CLASS (sb_bode_parent_class)->finalize (object);
}

static void
sb_bode_class_init (SbBodeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_bode_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = sb_bode_snapshot;
  GTK_WIDGET_CLASS (klass)->query_tooltip = sb_bode_query_tooltip;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
sb_bode_init (SbBode *self)
{
  self->canvas = sb_canvas_new (gtk_widget_get_pango_context (GTK_WIDGET (self)));
  self->curves = g_array_new (FALSE, FALSE, sizeof (Curve));
  g_array_set_clear_func (self->curves, clear_curve);
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  gtk_widget_set_size_request (GTK_WIDGET (self), 200, 150);
}

void
sb_bode_clear (SbBode *self)
{
  g_return_if_fail (SB_IS_BODE (self));

  g_array_set_size (self->curves, 0);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_bode_add_curve (SbBode *self, const char *name, guint style, GArray *points, double bandwidth_hz)
{
  g_return_if_fail (SB_IS_BODE (self));

  g_array_append_vals (self->curves,
                       &(Curve){ g_strdup (name), style, g_array_ref (points), bandwidth_hz }, 1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
