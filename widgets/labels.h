#pragma once

#include "widgets/canvas.h"

G_BEGIN_DECLS

#define SB_MAX_LABELS 160

/* The places that text has taken in one frame. What comes first wins, so labels never pile up. */
typedef struct
{
  SbBox boxes[SB_MAX_LABELS];
  guint n_boxes;
} SbLabels;

/* Takes @box in any case. */
void sb_labels_add (SbLabels *self, SbBox box);

/* Takes @box if it is free. */
gboolean sb_labels_claim (SbLabels *self, SbBox box);

/* The same, but moves @box to the left until it is free, as far as @min_x. */
gboolean sb_labels_claim_leftwards (SbLabels *self, SbBox *box, double min_x);

/* The size of a tag, which is small text on a ground of its own. */
SbBox sb_tag_measure (SbCanvas *canvas, const char *text);

/* The ground is paper with a tint of @color, through which traces show faintly. */
void sb_tag_draw (SbCanvas *canvas, const char *text, SbBox box, const GdkRGBA *color, double tint);

G_END_DECLS
