/* Automatic tuning: steps on gains near the best so far, in RAM, until none does better. */
#pragma once

#include "app/core/procedures/autotune-progress.h"
#include "app/core/procedures/loop-gains.h"

typedef enum
{
  SB_STYLE_GENTLE,
  SB_STYLE_BALANCED,
  SB_STYLE_STIFF,
  SB_N_STYLES,
} SbStyle;

typedef struct
{
  SbLoop loop; /* speed or position */
  double size; /* of the steps, in the output shaft's units */
  SbStyle style;
} SbAutotuneOptions;

typedef struct
{
  SbRun before;
  SbRun after;           /* the same as `before` unless it improved */
  GArray *before_points; /* SbRunPoint; NULL until that step has been taken */
  GArray *after_points;
  gboolean improved; /* the new gains are in RAM, until sb_loop_gains_restore() */
  guint n_trials;
  double duration_s;
  SbLoopGains gains;
} SbAutotune;

/* For scripts: "gentle", "balanced", "stiff". */
const char *sb_style_get_name (SbStyle style);

/* Only reads. Says in translated sentences what will happen, or fails as sb_autotune_run() would
 * before it moves anything. */
char *
sb_autotune_preview (SbBus *bus, guint handle, const SbAutotuneOptions *options, GError **error);

/* For an armed motor, which it stops at the end. Gains that are sound and cannot be bettered are no
 * failure. After one the first gains are back, and the error says so, or says that they are not.
 * `progress` may be NULL. Clear the result in either case. */
gboolean sb_autotune_run (SbBus *bus,
                          guint handle,
                          const SbAutotuneOptions *options,
                          SbAutotuneFunc progress,
                          gpointer data,
                          SbAutotune *result,
                          GError **error);
void sb_autotune_clear (SbAutotune *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SbAutotune, sb_autotune_clear)
