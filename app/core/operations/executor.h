/* Between an operation and whatever runs its stages. */
#pragma once

#include "app/core/operations/operation.h"

typedef struct
{
  /* Has sb_operation_run_stage() called on its thread, then sb_operation_end_stage() on this one.
   */
  void (*submit) (SbOperation *operation, gpointer executor);
  /* It has been cancelled while it was submitted. Optional. */
  void (*interrupt) (SbOperation *operation, gpointer executor);
  /* From a stage: has `func` called with `data` on the owner's thread, before the stage's end. */
  void (*post) (SbOperation *operation, GDestroyNotify func, gpointer data, gpointer executor);
} SbExecutor;

void sb_operation_start (SbOperation *self,
                         const SbExecutor *executor,
                         gpointer executor_data,
                         GAsyncReadyCallback callback,
                         gpointer data);

/* Of the stage or question that is next. */
SbOperationFlags sb_operation_get_flags (SbOperation *self);
/* Whether the stage that is next may be dropped or cancelled. */
gboolean sb_operation_is_cancellable (SbOperation *self);

/* TRUE if another stage follows with no question. */
gboolean sb_operation_run_stage (SbOperation *self, SbBus *bus);
/* Also for a stage that was dropped unrun: as it was cancelled, or with `refusal`, which it takes.
 */
void sb_operation_end_stage (SbOperation *self, GError *refusal);
/* Ends it with no further stage, as its executor is going. */
void sb_operation_abandon (SbOperation *self);
