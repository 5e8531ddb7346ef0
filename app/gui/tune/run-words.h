/* A run in translated plain text. */
#pragma once

#include "app/core/analysis/gain-search.h"
#include "app/gui/common/run-item.h"

G_BEGIN_DECLS

typedef enum
{
  SB_COLUMN_MOTOR,
  SB_COLUMN_TEST,
  SB_COLUMN_GAINS,
  SB_COLUMN_RISE,
  SB_COLUMN_OVERSHOOT,
  SB_COLUMN_SETTLING,
  SB_COLUMN_ERROR,
  SB_COLUMN_PEAK,
  SB_COLUMN_NOTES,
  SB_N_COLUMNS,
} SbColumn;

const char *sb_column_get_title (SbColumn column);
gboolean sb_column_is_figure (SbColumn column);
const char *sb_loop_get_label (SbLoop loop);

/* "Speed Kp 60 Ki 30"; ki may be NAN. */
char *sb_gain_pair_describe (SbLoop loop, SbGainPair gains);
/* How overshoot and settling went from one step to the other. */
char *sb_run_describe_change (const SbRun *before, const SbRun *after);

/* "Run 3", or "Run 3 (Baseline)" if that is its name. */
char *sb_run_item_get_label (SbRunItem *self);
gboolean sb_run_item_is_doubtful (SbRunItem *self, SbColumn column);
/* A doubtful figure is followed by "?", and one that the data do not give is a dash. Not for
 * SB_COLUMN_GAINS. */
char *sb_run_item_format (SbRunItem *self, SbColumn column);
/* Markup: the gains of its own loop, which goes unnamed, and those that are named in `varying`.
 * Those in which it differs from `reference`, which may be NULL, are bold. */
char *sb_run_item_mark_up_gains (SbRunItem *self, GPtrArray *varying, const SbRun *reference);
/* A sweep's, which take the place of the columns from the rise time on. */
char *sb_run_item_list_sweep_figures (SbRunItem *self);
/* Its label and its main figures. */
char *sb_run_item_summarise (SbRunItem *self);
/* In whole sentences; NULL when it has none. */
char *sb_run_item_describe_doubts (SbRunItem *self);
/* Its motor, every gain, and the doubts. */
char *sb_run_item_explain (SbRunItem *self);

G_END_DECLS
