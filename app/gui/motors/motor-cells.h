/* What the table of motors says in each column, and how it sorts by it. */
#pragma once

#include "app/core/service/source.h"

typedef enum
{
  SB_CELL_ID,
  SB_CELL_NAME,
  SB_CELL_ANGLE,
  SB_CELL_SPEED,
  SB_CELL_CURRENT,
  SB_CELL_TEMPERATURE,
  SB_CELL_SUPPLY,
  SB_CELL_STATE,
  SB_CELL_FAULTS,
  SB_CELL_UNSAVED, /* its rank is below 0 if there are any */
  SB_N_CELLS,
} SbCellKind;

typedef struct
{
  char *text;
  char *tooltip;     /* may be NULL */
  const char *style; /* a CSS class, or NULL */
  double rank;       /* sorts before the text does; NAN for a value that is not known */
} SbCell;

/* Now, or at the playhead. */
SbCell sb_cell_read (SbSource *source, SbMotorItem *item, SbCellKind kind);
int sb_cell_compare (const SbCell *a, const SbCell *b);
void sb_cell_clear (SbCell *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SbCell, sb_cell_clear)
