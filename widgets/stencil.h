#pragma once

#include "widgets/canvas.h"

G_BEGIN_DECLS

/* In device pixels, from the corner of an area; never empty, and never above it. */
typedef struct
{
  int column;
  int n_columns;
  double top;
  double bottom;
} SbBar;

/* Fills @bars, an array of SbBar from left to right, in the current colour. On pixels that takes a
 * fraction of what cairo does for so many thin rectangles, which matters because Escape waits for
 * the frame. */
void sb_stencil_fill (SbCanvas *canvas, SbBox area, const GArray *bars);

G_END_DECLS
