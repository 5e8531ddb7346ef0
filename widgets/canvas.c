#include "widgets/canvas.h"

#include <math.h>

#include "widgets/palette.h"

#define MAX_LAYOUTS 1024
#define LINE_HEIGHT_EM 1.25
#define VEIL_ALPHA 0.8
#define ANY_WIDTH (-1)

static const struct
{
  double scale;
  PangoWeight weight;
} fonts[] = {
  [SB_FONT_BODY] = { 0.92, PANGO_WEIGHT_NORMAL },
  [SB_FONT_BODY_BOLD] = { 0.92, PANGO_WEIGHT_BOLD },
  [SB_FONT_SMALL] = { 0.8, PANGO_WEIGHT_NORMAL },
  [SB_FONT_SMALL_BOLD] = { 0.8, PANGO_WEIGHT_BOLD },
};

SbCanvas *
sb_canvas_new (PangoContext *context)
{
  SbCanvas *self = g_new0 (SbCanvas, 1);

  self->ink.alpha = 1;
  self->accent.alpha = 1;
  self->scale = 1;
  self->context = g_object_ref (context);
  self->layouts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
  return self;
}

void
sb_canvas_free (SbCanvas *self)
{
  g_hash_table_unref (self->layouts);
  g_object_unref (self->context);
  g_free (self);
}

void
sb_canvas_take_ink (SbCanvas *self, GtkWidget *widget)
{
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &self->ink);
  self->scale = gtk_widget_get_scale_factor (widget);
}

void
sb_canvas_use_ink (SbCanvas *self, double strength)
{
  const GdkRGBA *ink = &self->ink;

  cairo_set_source_rgba (self->cr, ink->red, ink->green, ink->blue, ink->alpha * strength);
}

gboolean
sb_canvas_is_dark (const SbCanvas *self)
{
  return self->ink.red + self->ink.green + self->ink.blue > 1.5;
}

static double
get_paper_grey (const SbCanvas *self)
{
  return sb_canvas_is_dark (self) ? 0.12 : 1;
}

void
sb_canvas_use_veil (SbCanvas *self, const GdkRGBA *color, double tint)
{
  const double paper = (1 - tint) * get_paper_grey (self);

  cairo_set_source_rgba (self->cr, paper + tint * color->red, paper + tint * color->green,
                         paper + tint * color->blue, VEIL_ALPHA);
}

void
sb_canvas_use_paper (SbCanvas *self)
{
  const double grey = get_paper_grey (self);

  cairo_set_source_rgb (self->cr, grey, grey, grey);
}

void
sb_canvas_use_shaded_style (SbCanvas *self, guint style, double alpha)
{
  const GdkRGBA color = sb_palette_get_color (style, sb_canvas_is_dark (self));

  cairo_set_source_rgba (self->cr, (color.red + self->ink.red) / 2,
                         (color.green + self->ink.green) / 2, (color.blue + self->ink.blue) / 2,
                         alpha);
}

void
sb_canvas_use_style (SbCanvas *self, guint style, double alpha)
{
  const GdkRGBA color = sb_palette_get_color (style, sb_canvas_is_dark (self));

  cairo_set_source_rgba (self->cr, color.red, color.green, color.blue, alpha);
}

void
sb_canvas_add_rounded_box (SbCanvas *self, SbBox box, double radius)
{
  const double r = MIN (radius, MIN (box.width, box.height) / 2);
  const double left = box.x + r;
  const double right = box.x + box.width - r;
  const double top = box.y + r;
  const double bottom = box.y + box.height - r;

  cairo_new_sub_path (self->cr);
  cairo_arc (self->cr, right, top, r, -G_PI_2, 0);
  cairo_arc (self->cr, right, bottom, r, 0, G_PI_2);
  cairo_arc (self->cr, left, bottom, r, G_PI_2, G_PI);
  cairo_arc (self->cr, left, top, r, G_PI, 3 * G_PI_2);
  cairo_close_path (self->cr);
}

void
sb_canvas_add_dot (SbCanvas *self, double x, double y, double radius)
{
  cairo_new_sub_path (self->cr);
  cairo_arc (self->cr, x, y, radius, 0, 2 * G_PI);
}

double
sb_canvas_get_line_height (SbCanvas *self, SbFont font)
{
  const PangoFontDescription *description = pango_context_get_font_description (self->context);
  const double dpi = pango_cairo_context_get_resolution (self->context);
  double size = pango_units_to_double (pango_font_description_get_size (description));

  if (!pango_font_description_get_size_is_absolute (description))
    size *= (dpi > 0 ? dpi : 96) / 72;
  return ceil (size * fonts[font].scale * LINE_HEIGHT_EM);
}

/* The result lasts until the next call. */
static PangoLayout *
get_layout (SbCanvas *self, SbFont font, const char *text, int width, PangoEllipsizeMode mode)
{
  g_autofree char *key = g_strdup_printf ("%d %d %d %s", (int) font, width, (int) mode, text);
  g_autoptr (PangoAttrList) attributes = NULL;
  PangoLayout *layout = g_hash_table_lookup (self->layouts, key);

  if (layout != NULL)
    return layout;
  if (g_hash_table_size (self->layouts) >= MAX_LAYOUTS)
    g_hash_table_remove_all (self->layouts);

  attributes = pango_attr_list_new ();
  pango_attr_list_insert (attributes, pango_attr_scale_new (fonts[font].scale));
  pango_attr_list_insert (attributes, pango_attr_weight_new (fonts[font].weight));
  pango_attr_list_insert (attributes, pango_attr_font_features_new ("tnum"));

  /* A layout notices by itself when the context's font changes. */
  layout = pango_layout_new (self->context);
  pango_layout_set_attributes (layout, attributes);
  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_set_text (layout, text, -1);
  if (width != ANY_WIDTH)
    {
      pango_layout_set_width (layout, width * PANGO_SCALE);
      pango_layout_set_ellipsize (layout, mode);
    }
  g_hash_table_insert (self->layouts, g_steal_pointer (&key), layout);
  return layout;
}

double
sb_canvas_measure (SbCanvas *self, SbFont font, const char *text)
{
  int width;

  pango_layout_get_pixel_size (get_layout (self, font, text, ANY_WIDTH, PANGO_ELLIPSIZE_NONE),
                               &width, NULL);
  return width;
}

static void
show (SbCanvas *self,
      SbFont font,
      const char *text,
      SbBox box,
      double align,
      PangoEllipsizeMode mode)
{
  const gboolean fits = sb_canvas_measure (self, font, text) <= box.width;
  const double line_height = sb_canvas_get_line_height (self, font);
  PangoLayout *layout;
  PangoRectangle extents;

  if (!fits && box.width < line_height)
    return;
  layout = get_layout (self, font, text, fits ? ANY_WIDTH : (int) box.width,
                       fits ? PANGO_ELLIPSIZE_NONE : mode);
  pango_layout_get_pixel_extents (layout, NULL, &extents);

  /* Placed by the baseline, which a fallback font does not move. */
  cairo_move_to (self->cr, round (box.x + align * (box.width - extents.width)) - extents.x,
                 round (box.y + box.height / 2 + 0.28 * line_height) -
                     pango_units_to_double (pango_layout_get_baseline (layout)));
  pango_cairo_show_layout (self->cr, layout);
  cairo_new_path (self->cr);
}

void
sb_canvas_show (SbCanvas *self, SbFont font, const char *text, SbBox box, double align)
{
  show (self, font, text, box, align, PANGO_ELLIPSIZE_END);
}

void
sb_canvas_show_name (SbCanvas *self, SbFont font, const char *text, SbBox box)
{
  show (self, font, text, box, 0, PANGO_ELLIPSIZE_MIDDLE);
}
