/* The step tests and sweeps that a session holds. */

#pragma once

#include "app/core/model/run.h"
#include "app/core/session/session.h"

typedef struct
{
  SbRun run;
  double factor; /* from the raw values of its channel to the run's units */
} SbSavedRun;

/* The latest `n_runs`, in order, as SbSavedRun. */
GArray *sb_saved_runs_read (const SbSession *session, guint n_runs, GError **error);
/* SbStepPoint, with a little from before the step. A sweep has none. */
GArray *
sb_saved_run_read_response (const SbSavedRun *self, const SbSession *session, GError **error);
