/* The motion command that a motor is under, and its way to the motor. */
#pragma once

#include "app/core/bus/node.h"
#include "app/core/safety/move.h"

typedef struct SbCommander SbCommander;

/* To be freed with g_free(). */
SbCommander *sb_commander_new (SbNode *node);

/* For the armed motor, before anything of the move is sent. */
void sb_commander_begin (SbCommander *self, const SbMove *move);
/* For a move with a window. */
void sb_commander_set_target (SbCommander *self, double target);
/* Once a stop has begun: takes back what has not left yet, and reports the end. */
void sb_commander_end (SbCommander *self);
/* Logs the command, or that it has ended. */
void sb_commander_report (SbCommander *self);

/* NULL when none is in force. */
const SbMove *sb_commander_get_move (const SbCommander *self);
/* In force or not. */
const SbMove *sb_commander_get_last_move (const SbCommander *self);

/* Sends it once, and waits. `time_us` gets when its reply came, or would have come. */
SbOutcome sb_commander_send (SbCommander *self, const SbMessage *request, gint64 *time_us);
