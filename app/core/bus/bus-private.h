/* What the parts of the bus share. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/bus/exchanger.h"
#include "app/core/bus/guard.h"
#include "app/core/motor/sampler.h"
#include "app/core/safety/watch.h"
#include "app/core/traffic/decoder.h"

#include <stdatomic.h>

typedef struct
{
  SbExchange exchange;
  gint64 due_us;
  gint64 status_due_us;
  gboolean read_phases; /* for the sample to come */
  guint n_misses;
} SbPolling;

typedef struct
{
  SbExchange exchange;
  SbOp order; /* stop, or off */
  gboolean order_is_next;
  gint64 began_us;
  gint64 due_us;
  guint n_orders;
  guint n_still;
  double encoder;
  double speed_dps; /* NAN without a reading */
  gint64 review_us;
  double review_dps; /* the speed at the last review */
} SbStopping;

typedef struct
{
  SbExchange exchange;
  SbMove move;
  SbWatch watch;
  gint64 seen_us; /* the last sample that had all that the watch needs */
  gint64 outside_us;
  char trip[300]; /* why it was disarmed; empty if that was asked for */
  gboolean owes_cap;
  double owed_cap; /* the drive's own position speed, raw */
} SbDriving;

typedef struct SbNode
{
  SbBus *bus;
  SbMotor motor;
  SbSampler sampler;
  SbSample latest;
  SbPolling polling;
  SbStopping stopping;
  SbDriving driving;
} SbNode;

struct SbBus
{
  SbWire wire;
  SbExchanger exchanger;
  gint64 timeout_us;
  GArray *observers;
  GHashTable *scratch;
  GPtrArray *nodes; /* by handle, from 1 */
  gboolean linked;
  SbLinkHealth health;
  guint64 n_requests;
  gint64 busy_us;
  SbDecoder *decoder; /* while it overhears */
  SbProfile overrides;
  gint64 listened_us;
  SbIdSet doubts_seen;
  SbIdSet doubts_told;
  guint64 n_samples;
  guint n_changes; /* of any motor */

  SbNode *armed;
  guint focus;
  guint n_stops;
  SbGuard guard;

  double rate_hz;
  gboolean reads_phases;
  gboolean scanning;
  gboolean stops_newcomers;
  atomic_bool stop_requested;
  atomic_bool cancelled;
};

SbNode *sb_bus_get_node (const SbBus *self, guint handle);
SbNode *sb_bus_add_node (SbBus *self, const SbMotor *motor);
/* The user's time-out if there is one, or else `usual_us` with room for the adapter's delay. */
gint64 sb_bus_choose_timeout_us (const SbBus *self, gint64 usual_us);
/* Turns until the exchange has ended. */
void sb_bus_await (SbBus *self, const SbExchange *exchange);

void sb_bus_report_sample (SbBus *self, const SbSample *sample);
gint64 sb_listener_tick (SbBus *bus, gint64 now_us);

void sb_node_announce (SbNode *self);
/* See sb_device_apply(). */
gboolean sb_node_apply (SbNode *self, SbDeviceInput input);
void sb_node_set_presence (SbNode *self, SbPresence presence);
/* Queues a request that has no values. `exchange` keeps its `done` and `data`. */
void sb_node_submit (SbNode *self, SbExchange *exchange, SbOp op, SbPriority priority);

/* Each queues what is due, and returns when it next has something to do. */
gint64 sb_poller_tick (SbNode *node, gint64 now_us);
gint64 sb_stopper_tick (SbNode *node, gint64 now_us);
gint64 sb_supervisor_tick (SbBus *bus, gint64 now_us);

/* For a stream of commands, whose replies are the samples: sees through what the last one still
 * needs, and the status when it is due, and puts the next poll off. */
void sb_poller_make_way (SbNode *node);

void sb_stopper_begin (SbNode *node);

void sb_supervisor_arm (SbNode *node);
/* For a motor that is under no command. */
void sb_supervisor_disarm (SbNode *node);
/* Before the move's command is sent. FALSE, after a trip, if the guard cannot be told. */
gboolean sb_supervisor_begin (SbNode *node, const SbMove *move);
/* Of every motor that is driven. FALSE, after a trip, if it is gone. */
gboolean sb_supervisor_tell_guard (SbBus *bus, gint64 now_us);
void sb_supervisor_report_command (SbNode *node);
void sb_supervisor_see (SbNode *node, const SbSample *sample);
void sb_supervisor_hear (SbNode *node, const SbMessage *reply);
SbMessage sb_supervisor_make_cap_write (const SbNode *node, double raw);
void sb_supervisor_report_cap (SbNode *node, double old_raw, double raw);
