/* Where a move's command carries no speed cap, the drive's position speed is changed in RAM for it,
 * and put back afterwards. */
#pragma once

#include "app/core/bus/node.h"
#include "app/core/safety/move.h"

typedef struct SbLoan SbLoan;

/* To be freed with g_free(). */
SbLoan *sb_loan_new (SbNode *node);

/* Does nothing for a move that needs none. Waits. */
gboolean sb_loan_take (SbLoan *self, const SbMove *move, GError **error);
gboolean sb_loan_is_owed (const SbLoan *self);
void sb_loan_on_request (SbLoan *self, const SbTransaction *transaction);
/* Gives it back once the motor is disarmed and at rest. */
void sb_loan_tick (SbLoan *self);
/* Sees that through, and warns if it fails. Waits. */
void sb_loan_settle (SbLoan *self);
