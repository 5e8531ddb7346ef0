#include "widgets/labels.h"

#define PADDING 4
#define SPACING 3
#define RADIUS 3

static const SbBox *
find_collision (const SbLabels *self, SbBox box)
{
  for (guint i = 0; i < self->n_boxes; i++)
    {
      const SbBox *other = &self->boxes[i];

      if (box.x < other->x + other->width + SPACING && other->x < box.x + box.width + SPACING &&
          box.y < other->y + other->height && other->y < box.y + box.height)
        return other;
    }
  return NULL;
}

void
sb_labels_add (SbLabels *self, SbBox box)
{
  if (self->n_boxes < SB_MAX_LABELS)
    self->boxes[self->n_boxes++] = box;
}

gboolean
sb_labels_claim (SbLabels *self, SbBox box)
{
  if (self->n_boxes == SB_MAX_LABELS || find_collision (self, box) != NULL)
    return FALSE;
  sb_labels_add (self, box);
  return TRUE;
}

gboolean
sb_labels_claim_leftwards (SbLabels *self, SbBox *box, double min_x)
{
  SbBox place = *box;
  const SbBox *other;

  while ((other = find_collision (self, place)) != NULL)
    place.x = other->x - place.width - SPACING - 1;
  if (place.x < min_x || !sb_labels_claim (self, place))
    return FALSE;
  *box = place;
  return TRUE;
}

SbBox
sb_tag_measure (SbCanvas *canvas, const char *text)
{
  return (SbBox){ 0, 0, sb_canvas_measure (canvas, SB_FONT_SMALL, text) + 2 * PADDING,
                  sb_canvas_get_line_height (canvas, SB_FONT_SMALL) };
}

void
sb_tag_draw (SbCanvas *canvas, const char *text, SbBox box, const GdkRGBA *color, double tint)
{
  sb_canvas_use_veil (canvas, color, tint);
  sb_canvas_add_rounded_box (canvas, box, RADIUS);
  cairo_fill (canvas->cr);
  box.x += PADDING;
  box.width -= 2 * PADDING;
  gdk_cairo_set_source_rgba (canvas->cr, color);
  sb_canvas_show_name (canvas, SB_FONT_SMALL, text, box);
}
