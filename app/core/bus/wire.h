/* A link that gives whole frames, and opens itself again after a loss. */
#pragma once

#include "proto/framer.h"
#include "proto/link/link.h"
#include "proto/sim/bench.h"

typedef struct
{
  SbAddress address;
  SbSimBench *bench; /* of a simulated address */
  gboolean is_builtin;
  gboolean is_mute; /* it refuses to send */
  SbClock *clock;

  SbLink *link; /* NULL while it is lost */
  GError *loss;
  gint64 retry_us;
  guint bitrate; /* the last that was known, or else the medium's default */
  SbFramer framer;
  gint64 received_us; /* when bytes last came */
} SbWire;

/* `bench` may be NULL; a simulated address then gets the built-in one. */
gboolean sb_wire_open (SbWire *self,
                       const SbAddress *address,
                       SbSimBench *bench,
                       SbClock *clock,
                       GError **error);
void sb_wire_close (SbWire *self);
/* For good. */
void sb_wire_mute (SbWire *self);

/* On failure it goes back to the rate that it had. */
gboolean sb_wire_set_bitrate (SbWire *self, guint bitrate, GError **error);

/* Stamps the frame with its time and direction. */
gboolean sb_wire_send (SbWire *self, SbFrame *frame, GError **error);

/* FALSE at the deadline, when the clock is woken, and when the link goes or comes back. */
gboolean sb_wire_receive (SbWire *self, SbFrame *frame, gint64 deadline_us);

/* How long a frame of that many bytes holds the wire. */
gint64 sb_wire_get_duration_us (const SbWire *self, gsize n_bytes, gboolean is_extended);
