/* Something that a user can ask for: options, a preview, a confirmation, progress and a result.
 *
 * It runs in stages on the bus's thread, and leaves the bus to others in between. Each subclass
 * adds its options and its result, as plain data. They are the bus thread's while the state is
 * SB_OPERATION_WORKING, and otherwise the owner's. A result may hold something after a failure too.
 *
 * Properties:
 *   state     SbOperationState
 *   fraction  the share that is done, from 0 to 1; -1 when unknown
 *   status    what it is doing, translated; or NULL
 *
 * Signals:
 *   asked ()  it waits for sb_operation_answer() */
#pragma once

#include "app/core/bus/bus.h"

#include <gio/gio.h>

G_BEGIN_DECLS

#define SB_TYPE_OPERATION (sb_operation_get_type ())
G_DECLARE_DERIVABLE_TYPE (SbOperation, sb_operation, SB, OPERATION, GObject)

/* The number of the question that follows the preview. Any others count on from it. */
#define SB_QUESTION_PREVIEW 1

typedef enum
{
  SB_OPERATION_NEW,
  SB_OPERATION_WORKING,
  SB_OPERATION_ASKING,
  SB_OPERATION_ENDED,
} SbOperationState;

typedef enum
{
  SB_OPERATION_PROMPT = 1 << 0,    /* SB_ERROR_BUSY unless it can begin at once */
  SB_OPERATION_STOPPABLE = 1 << 1, /* STOP cancels it while it works */
  /* Any stop, release or disarming cancels it, also while it asks. */
  SB_OPERATION_MOVES = 1 << 2,
  SB_OPERATION_OCCUPIES = 1 << 3, /* it takes so long that the bus counts as busy meanwhile */
  SB_OPERATION_MOTION = SB_OPERATION_PROMPT | SB_OPERATION_STOPPABLE | SB_OPERATION_MOVES,
} SbOperationFlags;

/* It may wait. `bus` is NULL in an operation on files. A failure ends the operation. */
typedef gboolean (*SbOperationStage) (SbOperation *self, SbBus *bus, GError **error);

struct _SbOperationClass
{
  GObjectClass parent_class;

  SbOperationStage preview; /* optional; it only reads, and is followed by a question */
  SbOperationStage run;
};

/* For an operation on files, which runs on a thread of its own. One on a bus is started by that
 * bus's connection. `callback` may be NULL. */
void sb_operation_run_async (SbOperation *self, GAsyncReadyCallback callback, gpointer data);
/* One that was cancelled or declined, or whose bus was closed, is SB_ERROR_CANCELLED. */
gboolean sb_operation_run_finish (SbOperation *self, GAsyncResult *result, GError **error);

SbOperationState sb_operation_get_state (SbOperation *self);
double sb_operation_get_fraction (SbOperation *self);
const char *sb_operation_get_status (SbOperation *self);
/* As it was when the last stage ended. NULL before that, and if it is about no one motor. */
const SbMotor *sb_operation_get_motor (SbOperation *self);

/* The number of the question that it is asking, or 0. */
guint sb_operation_get_question (SbOperation *self);
/* Does nothing unless that is still the question. */
void sb_operation_answer (SbOperation *self, guint question, gboolean accept);
/* Accepts the preview in advance: before the start, or from the preview if it changes nothing. */
void sb_operation_confirm (SbOperation *self);
gboolean sb_operation_is_confirmed_in_advance (SbOperation *self);

/* To be cancelled on the owner's thread. */
GCancellable *sb_operation_get_cancellable (SbOperation *self);
/* `self` may be NULL. */
void sb_operation_cancel (SbOperation *self);

/* For subclasses */

/* `handle` is that of its motor, or 0. */
gpointer sb_operation_new (GType type, guint handle, SbOperationFlags flags);
guint sb_operation_get_handle (SbOperation *self);

/* The rest is for stages. */

/* For a motor that has been given another ID. */
void sb_operation_set_handle (SbOperation *self, guint handle);
/* For the question that this stage asks, and the stages after that. */
void sb_operation_set_flags (SbOperation *self, SbOperationFlags flags);
/* Once this stage has returned, asks. `otherwise` takes the place of `next` after a no, a
 * cancellation or a refusal, and cannot be cancelled. Without it, the operation then ends. */
void sb_operation_ask (SbOperation *self, SbOperationStage next, SbOperationStage otherwise);
/* The same with no question: `next` runs after whatever else is waiting for the bus. */
void sb_operation_continue (SbOperation *self, SbOperationStage next, SbOperationStage otherwise);

/* Sets the two properties; `fraction` may be NAN. With the same `status`, it is passed on at most
 * 20 times a second. TRUE if it was. */
gboolean sb_operation_report (SbOperation *self, double fraction, const char *status);
/* For progress of its own kind: has `apply` called with a copy of `data` on the owner's thread, in
 * order with the samples and events. */
void sb_operation_post (SbOperation *self,
                        void (*apply) (SbOperation *self, gconstpointer data),
                        gconstpointer data,
                        gsize size);

G_END_DECLS
