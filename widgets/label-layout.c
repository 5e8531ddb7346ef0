#include "widgets/label-layout.h"

#include <math.h>

#define GAP 2
#define POINT_GAP 6

static gboolean
are_close (SbBox a, SbBox b)
{
  return a.x < b.x + b.width + GAP && b.x < a.x + a.width + GAP && a.y < b.y + b.height + GAP &&
         b.y < a.y + a.height + GAP;
}

static gboolean
is_free (SbBox box, const SbPointLabel *labels, guint n_labels, SbBox bounds)
{
  if (box.x < bounds.x || box.x + box.width > bounds.x + bounds.width || box.y < bounds.y ||
      box.y + box.height > bounds.y + bounds.height)
    return FALSE;

  /* Below a point is its peak. */
  for (const SbPointLabel *other = labels; other < labels + n_labels; other++)
    if ((other->is_placed && are_close (box, other->box)) ||
        are_close (box, (SbBox){ other->x, other->y, 0, bounds.height }))
      return FALSE;
  return TRUE;
}

/* Above the point or to either side, and ever higher; or else lower, beside the peak. */
static gboolean
place (SbPointLabel *self, const SbPointLabel *labels, guint n_labels, SbBox bounds)
{
  const double middle = fmax (
      fmin (self->x - self->box.width / 2, bounds.x + bounds.width - self->box.width), bounds.x);
  const double lefts[] = { middle, self->x + POINT_GAP, self->x - POINT_GAP - self->box.width };
  const double step = self->box.height / 2 + GAP;
  const int n_steps = (int) (bounds.height / step);

  for (int i = 0; i <= 2 * n_steps; i++)
    for (gsize j = 0; j < G_N_ELEMENTS (lefts); j++)
      {
        self->box.x = lefts[j];
        self->box.y =
            self->y - POINT_GAP - self->box.height + (i <= n_steps ? -i : i - n_steps) * step;
        if (is_free (self->box, labels, n_labels, bounds))
          return TRUE;
      }
  return FALSE;
}

void
sb_point_labels_place (SbPointLabel *labels, guint n_labels, SbBox bounds)
{
  for (guint i = 0; i < n_labels; i++)
    labels[i].is_placed = FALSE;
  for (guint i = 0; i < n_labels; i++)
    labels[i].is_placed = place (&labels[i], labels, n_labels, bounds);
}
