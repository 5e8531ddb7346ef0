#pragma once

#include <gdk/gdk.h>

G_BEGIN_DECLS

/* Styles that differ by a multiple of this have the same colour. */
#define SB_PALETTE_N_COLORS 12

/* There are twelve colours and twelve shapes, and the first 144 styles all differ in one of them.
 */
GdkRGBA sb_palette_get_color (guint style, gboolean dark);

/* Adds the style's shape to the path, so that styles can be told apart without their colours. */
void sb_palette_add_mark (cairo_t *cr, guint style, double x, double y, double radius);

G_END_DECLS
