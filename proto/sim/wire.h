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
  guint n_bus_offs;
  GQueue outbox;
  GQueue inbox; /* of SbFrame, each stamped with the time at which it is due */
} SbSimTap;

typedef struct
{
  SbFrame frame;
  gboolean is_reply;
  SbSimTap *tap; /* NULL for a reply, and once the sender is gone */
  guint bitrate;
  gboolean garbled;
  gboolean unacknowledged; /* it has been on the wire, and waits for a listener */
  gint64 ready_us;
  gint64 start_us;
  gint64 end_us;
} SbSimTransmission;

typedef struct
{
  SbMedium medium;
  GRand *random;
  gint64 now_us;
  GPtrArray *motors;
  GPtrArray *unplugged; /* motors that have left */
  GPtrArray *taps;      /* borrowed */

  gint64 latency_us;
  gint64 frame_us; /* 0: by the bit rate */
  gboolean echo;
  gboolean collisions;
  SbSimReplyFaults reply_faults;
  double request_loss;
  GArray *losses;       /* of SbSimLoss */
  GArray *log;          /* NULL unless it is being kept */
  gint64 clock_lead_us; /* of the bench over its links' clock */

  guint n_buffers;
  guint queue_frames;
  SbSimTap leftovers; /* it sends what closed links left in the queue, and hears nothing */
  gint64 bus_off_us;  /* when the adapter next goes bus-off; or SB_FOREVER */
  gint64 planned_bus_on_us;
  gint64 bus_on_us; /* when the last bus-off ends */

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
/* Puts a frame in the tap's inbox, to arrive after the latency. */
void sb_sim_wire_deliver (SbSimWire *self, SbSimTap *tap, const SbFrame *frame);
/* SB_FOREVER when nothing is going to happen. */
gint64 sb_sim_wire_get_next_event_us (const SbSimWire *self);
void sb_sim_wire_run_until (SbSimWire *self, gint64 until_us);
/* Runs until the tap has sent all that it can, and the replies to it have passed. */
void sb_sim_wire_flush (SbSimWire *self, const SbSimTap *tap);
