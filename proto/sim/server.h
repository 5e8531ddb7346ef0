/* Serves a simulated bench to other programs, with the wire's timing. */
#pragma once

#include "proto/link/link.h"
#include "proto/sim/bench.h"

typedef struct SbSimServer SbSimServer;

/* A pseudo-terminal that acts as an RS485 adapter, or for a CAN bench as an slcan adapter.
 * The clock is a real one, and is borrowed. */
SbSimServer *sb_sim_server_new_pty (SbSimBench *bench, SbClock *clock, GError **error);
/* Takes `link`, even on failure. */
SbSimServer *sb_sim_server_new_on_link (SbSimBench *bench, SbLink *link, GError **error);
void sb_sim_server_free (SbSimServer *self);

/* The pseudo-terminal's path; NULL on a link. */
const char *sb_sim_server_get_path (const SbSimServer *self);

/* Serves until told to quit. Fails when the link is lost or the bench is unplugged. */
gboolean sb_sim_server_run (SbSimServer *self, GError **error);
/* Safe from any thread and from signal handlers, and before the run has begun. */
void sb_sim_server_quit (SbSimServer *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSimServer, sb_sim_server_free)
