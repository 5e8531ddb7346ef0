#pragma once

#include <gdk/gdk.h>

G_BEGIN_DECLS

/* There are twelve colours and twelve shapes, and the first 144 styles all differ in one of them.
 */
GdkRGBA sb_palette_get_color (guint style, gboolean dark);

/* Adds the style's shape to the path, so that styles can be told apart without their colours. */
void sb_palette_add_mark (cairo_t *cr, guint style, double x, double y, double radius);

G_END_DECLS
