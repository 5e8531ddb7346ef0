/* The inside of a bench, for the rest of the simulator. */
#pragma once

#include "proto/sim/wire.h"

#include <pthread.h>

/* An open link, as the bench sees it. */
typedef struct
{
  SbSimTap tap;
  int wake_fd;
  gboolean waiting;     /* it sleeps until a time that a change to the bench may make wrong */
  gboolean wakes_clock; /* in place of `wake_fd` */
  gboolean lost;
} SbSimPort;

struct SbSimBench
{
  gint references;
  pthread_mutex_t mutex; /* ThreadSanitizer cannot see a GMutex */
  SbSimWire wire;
  GPtrArray *ports; /* those that are not lost */
  SbClock *clock;   /* theirs */
  gboolean unplugged;
};

/* Also brings the wire up to the clock. */
SbSimWire *sb_sim_bench_lock (SbSimBench *self);
void sb_sim_bench_unlock (SbSimBench *self);

/* With the lock held. */
gboolean sb_sim_bench_open_port (SbSimBench *self, SbSimPort *port, SbClock *clock, GError **error);
void sb_sim_bench_close_port (SbSimBench *self, SbSimPort *port);
void sb_sim_bench_wake_ports (SbSimBench *self);

/* For a server, which sleeps on something other than its link to the bench. Tells when, on the
 * clock, that link next needs attention; a change to the bench before then wakes the clock. */
gint64 sb_sim_link_prepare_sleep (SbLink *link);
/* For a server, which must say at once whether its adapter takes a frame. */
gboolean sb_sim_link_has_room (SbLink *link);
