#include "widgets/palette.h"

/* The hues of Okabe and Ito's colour-blind-safe set, made darker or lighter so that a thin line
 * stands out on either background. */
static const struct
{
  guint32 on_light;
  guint32 on_dark;
} colors[] = {
  { 0x0067b8, 0x56aef5 }, /* blue */
  { 0xd55e00, 0xff8a3d }, /* vermilion */
  { 0x00916a, 0x2fcf9f }, /* bluish green */
  { 0xb8538f, 0xe592c4 }, /* reddish purple */
  { 0xa88400, 0xf0e442 }, /* yellow */
  { 0x3d3846, 0xe6e4e0 }, /* neutral */
  { 0x2f97cc, 0x7b7df0 }, /* a second blue */
  { 0x7a3b00, 0xb07d48 }, /* brown */
};

GdkRGBA
sb_palette_get_color (guint style, gboolean dark)
{
  const gsize index = style % G_N_ELEMENTS (colors);
  const guint32 rgb = dark ? colors[index].on_dark : colors[index].on_light;

  return (GdkRGBA){ (rgb >> 16) / 255.0F, (rgb >> 8 & 0xff) / 255.0F, (rgb & 0xff) / 255.0F, 1 };
}
