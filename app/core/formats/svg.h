/* What the small pictures of a page have in common. They are styled by attributes, since converters
 * to PDF do not apply a page's style sheet to pictures. */
#pragma once

#include <glib.h>

/* Coordinates are whole tenths of a pixel, which no locale prints differently. */
#define SB_SVG_FINE 10
#define SB_SVG_WIDTH 420
#define SB_SVG_LEFT 64
#define SB_SVG_RIGHT (SB_SVG_WIDTH - 24)

void sb_svg_open (GString *html, int height);
void sb_svg_append_label (GString *html,
                          long x,
                          long y,
                          const char *anchor,
                          double value,
                          const char *unit);
void sb_svg_close (GString *html);
