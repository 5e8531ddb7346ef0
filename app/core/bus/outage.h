/* A restart or power cycle that we have asked for, which is no trouble. While it lasts, the motor's
 * silence and its dying supply are expected, and the errors that they cause are not counted. An
 * idle motor that falls silent along with it is taken to share its supply. */
#pragma once

#include "app/core/bus/node.h"

typedef struct SbOutage SbOutage;

/* To be freed with g_free(). */
SbOutage *sb_outage_new (SbBus *bus);

/* May be called again, when a command has not worked and the user is asked instead. */
void sb_outage_begin (SbOutage *self, guint handle, SbExpectation expectation);
/* Whatever outlasts it is reported. Motors that may be about to return get a moment for that. */
void sb_outage_end (SbOutage *self);

/* `node` is NULL for a device that is still being identified. */
void sb_outage_on_miss (SbOutage *self, SbNode *node);
/* Returns when it next has something to do. */
gint64 sb_outage_tick (SbOutage *self, gint64 now_us);

/* The SbFault bits that this motor may now report without being at fault. */
guint sb_outage_get_excused_faults (const SbOutage *self, const SbMotor *motor);
/* Takes the errors that it has caused off the bus's totals. */
void sb_outage_correct_stats (const SbOutage *self, SbBusStats *stats);
