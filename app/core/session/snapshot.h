/* All of a session that a replay keeps in memory. */

#pragma once

#include "app/core/session/history.h"
#include "app/core/session/recent-runs.h"
#include "app/core/session/timeline.h"

#define SB_SNAPSHOT_COLUMNS 1000

typedef struct
{
  SbSession *session; /* with its file closed again */
  SbTimeline *timeline;
  SbHistory *history; /* of its whole length, for every motor, in that many columns */
  SbRecentRuns *runs;
} SbSnapshot;

SbSnapshot *sb_snapshot_read (const char *path, GError **error);
void sb_snapshot_free (SbSnapshot *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSnapshot, sb_snapshot_free)
