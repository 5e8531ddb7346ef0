#include "app/core/formats/svg.h"

void
sb_svg_open (GString *html, int height)
{
  g_string_append_printf (html,
                          "<svg viewBox=\"0 0 %d %d\" width=\"%d\" height=\"%d\" role=\"img\"><g "
                          "fill=\"none\" stroke-width=\"10\">",
                          SB_SVG_FINE * SB_SVG_WIDTH, SB_SVG_FINE * height, SB_SVG_WIDTH, height);
}

void
sb_svg_append_label (GString *html,
                     long x,
                     long y,
                     const char *anchor,
                     double value,
                     const char *unit)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf (
      html,
      "<text x=\"%ld\" y=\"%ld\" fill=\"#333\" font-size=\"110\" text-anchor=\"%s\">%s %s</text>",
      x, y, anchor, g_ascii_formatd (number, sizeof number, "%.4g", value + 0.0), unit);
}

void
sb_svg_close (GString *html)
{
  g_string_append (html, "</g></svg>\n");
}
