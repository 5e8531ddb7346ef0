/* The wire, which carries one frame at a time between adapters and motors.
 * Times are the bench's, and the bench's lock is held throughout. */
#pragma once

#include "proto/link/link.h"
#include "proto/sim/drive.h"

/* An adapter's place on the wire. */
typedef struct
{
  guint bitrate; /* 0: it suits every listener */
  SbAck ack;
  GQueue outbox;
  GQueue inbox; /* of SbFrame, each stamped with the time at which it is due */
} SbSimTap;

typedef struct SbSimTransmission SbSimTransmission;

typedef struct
{
  SbMedium medium;
  GRand *random;
  gint64 now_us;
  GPtrArray *motors;
  GPtrArray *unplugged; /* motors that have left */
  GPtrArray *taps;      /* borrowed */

  gint64 latency_us;
  gboolean echo;
  gboolean collisions;
  SbSimReplyFaults reply_faults;
  GArray *log;          /* NULL unless it is being kept */
  gint64 clock_lead_us; /* of the bench over its links' clock */

  SbSimTap stranger; /* any other node */
  gint64 poll_period_us;
  gint64 next_poll_us;
  guint next_polled;

  GQueue replies;
  SbSimTransmission *current;
  gint64 free_us; /* when the last frame ended */
} SbSimWire;

void sb_sim_wire_init (SbSimWire *self, SbMedium medium, guint32 seed);
void sb_sim_wire_clear (SbSimWire *self);

void sb_sim_wire_attach (SbSimWire *self, SbSimTap *tap);
/* Drops what the tap has yet to send or to receive, but not what has arrived. */
void sb_sim_wire_detach (SbSimWire *self, SbSimTap *tap);

void sb_sim_wire_send (SbSimWire *self, SbSimTap *tap, const SbFrame *frame);
/* SB_FOREVER when nothing is going to happen. */
gint64 sb_sim_wire_get_next_event_us (const SbSimWire *self);
void sb_sim_wire_run_until (SbSimWire *self, gint64 until_us);
/* Runs until the tap has sent everything, and the replies to it have passed. */
void sb_sim_wire_flush (SbSimWire *self, const SbSimTap *tap);
