/* Stops a motor. An acknowledgement proves nothing, so the order is repeated, with a reading
 * after each, until the readings show the motor at rest. */
#pragma once

#include "app/core/safety/commander.h"
#include "app/core/safety/estimator.h"

#define SB_ALARM_AFTER_US 3000000

typedef struct SbStopper SbStopper;

/* To be freed with g_free(). */
SbStopper *sb_stopper_new (SbNode *node, const SbEstimator *estimator, SbCommander *commander);

void sb_stopper_begin (SbStopper *self);
/* The same, but the drive first brakes the rotor, where a stop lets it coast. */
void sb_stopper_brake (SbStopper *self);
/* For a motor that is under no command. A stop that goes badly does so itself. */
void sb_stopper_disarm (SbStopper *self);
/* For a new command, which takes over from the stop that ends a jog. */
void sb_stopper_recall (SbStopper *self);
/* For a motor that a scan no longer finds. */
void sb_stopper_on_gone (SbStopper *self);

/* Queues what is due, and returns when it next has something to do. */
gint64 sb_stopper_tick (SbStopper *self, gint64 now_us);
/* Until when its stop is worth waiting for; 0 for none. */
gint64 sb_stopper_get_wait_us (const SbStopper *self);
