/* A run in translated plain text. */
#pragma once

#include "app/gui/common/run-item.h"

G_BEGIN_DECLS

typedef enum
{
  SB_COLUMN_MOTOR,
  SB_COLUMN_LOOP,
  SB_COLUMN_SIZE,
  SB_COLUMN_GAINS, /* of the loop that was tested */
  SB_COLUMN_RISE,
  SB_COLUMN_OVERSHOOT,
  SB_COLUMN_SETTLING,
  SB_COLUMN_ERROR,
  SB_COLUMN_PEAK,
  SB_COLUMN_RATE,

  SB_N_COLUMNS,
} SbColumn;

const char *sb_column_get_title (SbColumn column);
const char *sb_loop_get_label (SbLoop loop);

gboolean sb_run_item_is_doubtful (SbRunItem *self, SbColumn column);
/* A doubtful figure is followed by "?", and one that the data do not give is a dash. */
char *sb_run_item_format (SbRunItem *self, SbColumn column);
/* NULL when it has none. */
char *sb_run_item_list_doubts (SbRunItem *self);
/* A sweep's, which take the place of the columns from the rise time on. */
char *sb_run_item_list_sweep_figures (SbRunItem *self);
/* The main figures, and the doubts in brief. */
char *sb_run_item_summarise (SbRunItem *self);
/* Every gain, and the doubts in full. */
char *sb_run_item_explain (SbRunItem *self);

G_END_DECLS
