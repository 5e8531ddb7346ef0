#pragma once

#include <gdk/gdk.h>

G_BEGIN_DECLS

GdkRGBA sb_palette_get_color (guint style, gboolean dark);

G_END_DECLS
