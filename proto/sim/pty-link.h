/* A pseudo-terminal that another program takes for an RS485 or slcan adapter. */
#pragma once

#include "proto/link/link.h"

/* The link receives what that program sends, and its bit rate is the one that the program set. */
SbLink *sb_sim_pty_open (SbMedium medium, SbClock *clock, char **path, GError **error);
/* Answers the frame that was last received, where the adapter is of a kind that does. */
void sb_sim_pty_answer (SbLink *link, const SbFrame *frame, gboolean taken);
