/* Keeps reading each motor of a bus at the chosen rate. Only reads are sent from here. */
#pragma once

#include "app/core/bus/node.h"

typedef struct SbPoller SbPoller;

SbPoller *sb_poller_new (SbBus *bus);
void sb_poller_free (SbPoller *self);

/* See sb_bus_set_rate() and sb_bus_set_reads_phases(). */
void sb_poller_set_rate (SbPoller *self, double rate_hz);
void sb_poller_set_reads_phases (SbPoller *self, gboolean reads_phases);
/* That motor is read as fast as the bus allows, and the others seldom; 0 for none. */
void sb_poller_set_focus (SbPoller *self, guint handle);
guint sb_poller_get_focus (const SbPoller *self);

/* Queues the read that is due, and returns when it next has something to do. */
gint64 sb_poller_tick (SbPoller *self, SbNode *node, gint64 now_us);
void sb_poller_on_reply (SbPoller *self, SbNode *node);
/* Makes its next read due at once. */
void sb_poller_hurry (SbPoller *self, SbNode *node);

/* These wait. */

/* For the read that is under way. */
void sb_poller_await (SbPoller *self, SbNode *node);
/* For a stream of commands, whose replies are the samples: sees through what the last one still
 * needs, and the status when it is due, and puts the next poll off. */
void sb_poller_make_way (SbPoller *self, SbNode *node);
