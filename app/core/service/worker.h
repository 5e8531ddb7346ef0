/* Jobs of the window that are not yet operations of their own. */
#pragma once

#include "app/core/service/scheduler.h"

typedef void (*SbJobFunc) (SbBus *bus, gpointer data);
typedef void (*SbJobDoneFunc) (gpointer data);

/* Returns no reference. `done` is not called once the scheduler is closed. */
SbOperation *sb_worker_submit (SbScheduler *scheduler,
                               SbOperationFlags flags,
                               SbJobFunc run,
                               SbJobDoneFunc done,
                               gpointer data,
                               GDestroyNotify destroy);
