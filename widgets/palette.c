#include "widgets/palette.h"

#include <math.h>

/* The hues of Okabe and Ito's colour-blind-safe set, made darker or lighter so that a thin line
 * stands out on either background; then four that fill the widest gaps between them. */
static const struct
{
  guint32 on_light;
  guint32 on_dark;
} colors[SB_PALETTE_N_COLORS] = {
  { 0x0067b8, 0x56aef5 }, /* blue */
  { 0xd55e00, 0xff8a3d }, /* vermilion */
  { 0x00916a, 0x2fcf9f }, /* bluish green */
  { 0xb8538f, 0xe592c4 }, /* reddish purple */
  { 0xa88400, 0xf0e442 }, /* yellow */
  { 0x3d3846, 0xe6e4e0 }, /* neutral */
  { 0x2f97cc, 0x7b7df0 }, /* a second blue */
  { 0x7a3b00, 0xb07d48 }, /* brown */
  { 0x7a2bd1, 0xd055f0 }, /* violet */
  { 0x5f9400, 0x8fd926 }, /* lime */
  { 0xd4143c, 0xff4d6a }, /* crimson */
  { 0x005c63, 0x8ff0f5 }, /* teal */
};

GdkRGBA
sb_palette_get_color (guint style, gboolean dark)
{
  const gsize index = style % G_N_ELEMENTS (colors);
  const guint32 rgb = dark ? colors[index].on_dark : colors[index].on_light;

  return (GdkRGBA){ (rgb >> 16) / 255.0F, (rgb >> 8 & 0xff) / 255.0F, (rgb & 0xff) / 255.0F, 1 };
}

void
sb_palette_add_mark (cairo_t *cr, guint style, double x, double y, double radius)
{
  /* Polygons whose corners lie alternately at two distances from the middle. */
  static const struct
  {
    int n_corners;
    double first_deg;
    double reach[2];
  } shapes[G_N_ELEMENTS (colors)] = {
    { 24, 0, { 1, 1 } },         /* disc */
    { 4, 45, { 1.25, 1.25 } },   /* square */
    { 3, -90, { 1.3, 1.3 } },    /* triangle */
    { 4, 0, { 1.25, 1.25 } },    /* diamond */
    { 3, 90, { 1.3, 1.3 } },     /* triangle on its tip */
    { 8, 45, { 1.45, 0.45 } },   /* cross */
    { 10, -90, { 1.35, 0.55 } }, /* star */
    { 3, 0, { 1.3, 1.3 } },      /* arrowhead */
    { 8, 0, { 1.45, 0.45 } },    /* plus */
    { 3, 180, { 1.3, 1.3 } },    /* arrowhead to the left */
    { 4, 0, { 1.45, 0.65 } },    /* flat lozenge */
    { 4, 0, { 0.65, 1.45 } },    /* upright lozenge */
  };
  const gsize index = (style + style / G_N_ELEMENTS (colors) * 5) % G_N_ELEMENTS (shapes);

  cairo_new_sub_path (cr);
  for (int i = 0; i < shapes[index].n_corners; i++)
    {
      const double angle =
          (shapes[index].first_deg / 180 + 2.0 * i / shapes[index].n_corners) * G_PI;
      const double reach = radius * shapes[index].reach[i % 2];

      cairo_line_to (cr, x + reach * cos (angle), y + reach * sin (angle));
    }
  cairo_close_path (cr);
}
