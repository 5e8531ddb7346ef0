/* The latest step tests of a saved session, with all that it takes to list and plot them. */

#pragma once

#include "app/core/session/saved-runs.h"

#define SB_RECENT_RUNS_MAX 25

typedef struct
{
  SbSavedRun saved;
  SbMotor motor;
  GArray *points; /* SbRunPoint */
} SbRecentRun;

/* Of SbRecentRun, the oldest first. */
typedef GArray SbRecentRuns;

/* Reads the file, and so belongs on a thread of its own. */
SbRecentRuns *sb_recent_runs_read (const SbSession *session, GError **error);
void sb_recent_runs_free (SbRecentRuns *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbRecentRuns, sb_recent_runs_free)
