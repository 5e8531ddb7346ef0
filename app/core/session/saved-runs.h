/* The step tests and sweeps that a session holds. */

#pragma once

#include "app/core/model/run.h"
#include "app/core/session/session.h"

typedef struct
{
  SbRun run;
  double factor;         /* from the raw values of its channel to the run's units */
  double amps_per_count; /* NAN for a motor without iq */
  char name[4 * SB_RUN_NAME_MAX_CHARS + 1]; /* the user's; may be empty */
} SbSavedRun;

/* The latest `n_runs`, in order, as SbSavedRun. */
GArray *sb_saved_runs_read (const SbSession *session, guint n_runs, GError **error);
/* SbRunPoint, with a little from before the step. A sweep has none. */
GArray *
sb_saved_run_read_response (const SbSavedRun *self, const SbSession *session, GError **error);
