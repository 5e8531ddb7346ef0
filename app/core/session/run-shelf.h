/* The latest step tests of a saved session, with all that it takes to list and plot them. */

#pragma once

#include "app/core/session/saved-runs.h"

#define SB_RUN_SHELF_MAX_RUNS 25

typedef struct
{
  SbSavedRun saved;
  SbMotor motor;
  GArray *points; /* SbStepPoint */
} SbShelvedRun;

/* Of SbShelvedRun, the oldest first. */
typedef GArray SbRunShelf;

/* Reads the file, and so belongs on a thread of its own. */
SbRunShelf *sb_run_shelf_read (const SbSession *session, GError **error);
void sb_run_shelf_free (SbRunShelf *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbRunShelf, sb_run_shelf_free)
