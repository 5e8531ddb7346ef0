#pragma once

#include <gdk/gdk.h>
#include <gtk/gtk.h>
#include <pango/pangocairo.h>

G_BEGIN_DECLS

typedef struct
{
  double x;
  double y;
  double width;
  double height;
} SbBox;

static inline gboolean
sb_box_contains (SbBox box, double x, double y)
{
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

static inline GdkRectangle
sb_box_to_rectangle (SbBox box)
{
  return (GdkRectangle){ (int) box.x, (int) box.y, (int) box.width, (int) box.height };
}

/* Sizes relative to the context's font. All have tabular digits. */
typedef enum
{
  SB_FONT_BODY,
  SB_FONT_BODY_BOLD,
  SB_FONT_SMALL,
  SB_FONT_SMALL_BOLD,
} SbFont;

/* A cairo context with the style to draw in. Lengths are in logical pixels.
 * Keep it from frame to frame: it remembers shaped text. */
typedef struct
{
  cairo_t *cr; /* borrowed; the owner sets these three before each frame */
  GdkRGBA ink; /* the colour of text */
  int scale;   /* device pixels to a logical pixel */

  GdkRGBA accent; /* for an owner that has one */
  PangoContext *context;
  GHashTable *layouts;
} SbCanvas;

/* How strong the ink is for each purpose. */
#define SB_INK_FULL 1.0
#define SB_INK_DIM 0.7
#define SB_INK_MARK 0.4
#define SB_INK_GRID 0.1
#define SB_INK_PANEL 0.04

SbCanvas *sb_canvas_new (PangoContext *context);
void sb_canvas_free (SbCanvas *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbCanvas, sb_canvas_free)

/* Sets the ink and the scale to the widget's. */
void sb_canvas_take_ink (SbCanvas *self, GtkWidget *widget);
void sb_canvas_use_ink (SbCanvas *self, double strength);

/* Light ink means a dark background. */
gboolean sb_canvas_is_dark (const SbCanvas *self);

/* Uses a colour of the palette. */
void sb_canvas_use_style (SbCanvas *self, guint style, double alpha);

/* That colour halfway to the ink, which shows on top of the colour itself. */
void sb_canvas_use_shaded_style (SbCanvas *self, guint style, double alpha);

/* An opaque colour close to the background, for text on ink and for covering traces. */
void sb_canvas_use_paper (SbCanvas *self);

/* Paper with a @tint of @color that traces show through faintly, as the ground of text over them.
 */
void sb_canvas_use_veil (SbCanvas *self, const GdkRGBA *color, double tint);

/* These two add to the path. */
void sb_canvas_add_rounded_box (SbCanvas *self, SbBox box, double radius);
void sb_canvas_add_dot (SbCanvas *self, double x, double y, double radius);

double sb_canvas_get_line_height (SbCanvas *self, SbFont font);
double sb_canvas_measure (SbCanvas *self, SbFont font, const char *text);

/* Shows one line in the current colour, centred in the height of @box and shortened to its width.
 * @align is 0 for left and 1 for right. */
void sb_canvas_show (SbCanvas *self, SbFont font, const char *text, SbBox box, double align);

/* The same, flush left, but shortened in the middle: names often differ only at one end. */
void sb_canvas_show_name (SbCanvas *self, SbFont font, const char *text, SbBox box);

G_END_DECLS
