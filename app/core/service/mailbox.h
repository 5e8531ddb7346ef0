/* The one road from a bus's thread to its owner's: motors, frames, samples, events, runs and the
 * progress of operations. The bus's thread never waits for the owner. */
#pragma once

#include "app/core/bus/bus.h"

typedef struct SbMailbox SbMailbox;

/* Observes `bus`, and passes it all on to `observer` in the thread-default main context. */
SbMailbox *sb_mailbox_new (SbBus *bus, const SbObserver *observer, gpointer data);
/* Once the bus's thread has ended, and after a last dispatch. */
void sb_mailbox_free (SbMailbox *self);

/* From any thread: has `func` called by a dispatch, after all that has come so far. */
void sb_mailbox_post (SbMailbox *self, GDestroyNotify func, gpointer data);
/* For the bus's thread. Calls for a dispatch, and is TRUE if none has followed for 0.7 s. */
gboolean sb_mailbox_is_owner_frozen (SbMailbox *self);

/* The main loop does this for anything but a few samples. It does nothing from within itself. */
void sb_mailbox_dispatch (SbMailbox *self);
gboolean sb_mailbox_is_dispatching (const SbMailbox *self);
