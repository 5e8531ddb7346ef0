/* Frames in and out of an adapter. A link knows nothing of motors and belongs to one thread. */
#pragma once

#include "proto/clock.h"
#include "proto/link/address.h"

#define SB_LINK_MAX_PACKED_BYTES 40

typedef struct SbLink SbLink;

typedef enum
{
  SB_RECEIVE_FRAME,
  SB_RECEIVE_NOTHING, /* the deadline passed, or the clock was woken */
  SB_RECEIVE_LOST,
} SbReceive;

typedef enum
{
  SB_CAN_STATE_UNKNOWN,
  SB_CAN_STATE_ACTIVE,
  SB_CAN_STATE_WARNING,
  SB_CAN_STATE_PASSIVE,
  SB_CAN_STATE_BUS_OFF,
  SB_CAN_STATE_STOPPED,
} SbCanState;

/* Whether any node acknowledges the CAN frames that this link sends. */
typedef enum
{
  SB_ACK_UNKNOWN,
  SB_ACK_SEEN,
  SB_ACK_MISSING,
} SbAck;

typedef struct
{
  SbCanState state;
  SbAck ack;
  gboolean has_counters;
  guint tx_errors;
  guint rx_errors;
  guint n_bus_offs; /* since the link was opened, whether or not the controller has recovered */
} SbLinkHealth;

typedef struct
{
  gboolean (*send) (SbLink *self, const SbFrame *frame, GError **error);
  SbReceive (*receive) (SbLink *self, SbFrame *frame, gint64 deadline_us, GError **error);
  void (*get_health) (SbLink *self, SbLinkHealth *health); /* optional */
  void (*free) (SbLink *self);
  /* Optional, and together. */
  int (*get_fd) (const SbLink *self);
  gsize (*pack) (const SbFrame *frame, guint8 *bytes);
} SbLinkClass;

/* The first member of each kind of link. */
struct SbLink
{
  const SbLinkClass *class;
  SbClock *clock; /* borrowed */
  SbMedium medium;
  guint bitrate;   /* in force; 0 when the interface does not tell */
  guint n_refused; /* frames that the adapter said it dropped, after sb_link_send() took them */
};

/* Queues a frame without waiting for the wire. Fails with SB_ERROR_QUEUE_FULL or
 * SB_ERROR_LINK_LOST. */
gboolean sb_link_send (SbLink *self, const SbFrame *frame, GError **error);

/* On CAN, gives one frame, never one of our own. On RS485, gives whatever bytes have arrived.
 * Whatever arrived before a loss is given first; SB_RECEIVE_LOST sets SB_ERROR_LINK_LOST. */
SbReceive sb_link_receive (SbLink *self, SbFrame *frame, gint64 deadline_us, GError **error);

/* Does not wait for the wire. What the link cannot tell is left unknown. */
void sb_link_get_health (SbLink *self, SbLinkHealth *health);

/* For another process that must be able to send a frame: a descriptor, or -1 when the link has
 * none, and the bytes to write to it. `frame` is a short one, such as a stop. */
int sb_link_get_fd (const SbLink *self);
gsize
sb_link_pack (const SbLink *self, const SbFrame *frame, guint8 bytes[SB_LINK_MAX_PACKED_BYTES]);

void sb_link_free (SbLink *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbLink, sb_link_free)
