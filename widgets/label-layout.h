/* Places labels near the points that they name, so that none covers another. */
#pragma once

#include "widgets/canvas.h"

G_BEGIN_DECLS

typedef struct
{
  double x; /* of the point */
  double y;
  SbBox box; /* its size is given */
  gboolean is_placed;
} SbPointLabel;

/* The first have the first choice. A label stays within `bounds` and off all the points, or else
 * is not placed. */
void sb_point_labels_place (SbPointLabel *labels, guint n_labels, SbBox bounds);

G_END_DECLS
