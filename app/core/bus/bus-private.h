/* What the parts of the bus share. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/bus/decoder.h"
#include "app/core/bus/offload.h"
#include "app/core/bus/sampler.h"
#include "app/core/bus/transactions.h"
#include "app/core/bus/units.h"
#include "app/core/safety/estimator.h"
#include "app/core/safety/guard.h"
#include "app/core/safety/position.h"
#include "app/core/safety/restart.h"
#include "app/core/safety/suspend.h"
#include "app/core/safety/watch.h"

#include <stdatomic.h>

typedef struct
{
  SbTransaction transaction;
  gint64 due_us;
  gint64 status_due_us;
  gboolean read_phases; /* for the sample to come */
  guint n_misses;
} SbPolling;

/* A run of requests that got no reply in time. */
typedef struct
{
  guint n_misses;
  gint64 duration_us; /* from the first of them to the next reply */
  gint64 ended_us;
  guint64 n_stale;             /* the motor's count at the last */
  gboolean was_unacknowledged; /* so they may have waited in a CAN queue */
} SbSilence;

typedef struct
{
  SbTransaction transaction;
  SbEstimator estimator;
  SbRestartDetector detector;
  SbPosition position;
  guint n_restarts_taken;

  gboolean is_recalled;
  gboolean must_save;
  SbPositionRecord saved;

  gboolean owes_status;
  gboolean owes_angle;
  gboolean gave_up; /* on the latest check */

  gint64 heard_us;
  guint n_misses;     /* in a row */
  guint n_foreigners; /* the same, of replies that came with another device's */
  gint64 silent_us;   /* when the first of those misses left */
  guint64 n_stale;    /* the motor's count at the last of them */
  SbSilence longest;  /* in the present test */
} SbTracking;

typedef struct
{
  SbTransaction transaction;
  SbMessage order; /* a speed of 0, stop, or off */
  gboolean order_is_next;
  gint64 began_us;
  gint64 due_us;
  guint n_orders;
  gint64 obeyed_us; /* from when readings count; SB_FOREVER until an order has arrived */
  gint64 review_us;
  double review_dps; /* the speed at the last review; NAN without a reading */
  double creep_dps;  /* the same by the encoder; infinite unless it was creeping */
} SbStopping;

typedef struct
{
  SbTransaction transaction;
  SbMove move;
  SbWatch watch;
  gint64 seen_us; /* the last sample that had all that the watch needs */
  gint64 outside_us;
  guint n_restarts;        /* when it was armed */
  gboolean had_position;   /* the same */
  gboolean lacks_limit[2]; /* its firmware has no lowest, or no highest angle */
  char trip[300];          /* why it was disarmed; empty if that was asked for */
  gboolean trip_is_vague;  /* a restart would explain it better */
} SbDriving;

typedef struct
{
  SbTransaction transaction;
  gboolean is_owed;
  double owed_raw; /* the drive's own position speed */
  guint n_restarts;
  guint n_tries;
} SbLoan;

typedef struct SbNode
{
  SbBus *bus;
  SbMotor motor;
  SbSampler sampler;
  SbSample latest;
  SbPolling polling;
  SbTracking tracking;
  SbStopping stopping;
  SbDriving driving;
  SbLoan loan;
} SbNode;

struct SbBus
{
  SbWire wire;
  SbTransactions transactions;
  gint64 timeout_us;
  GArray *observers;
  SbOffload offload;
  SbUnits units;
  GPtrArray *nodes; /* by handle, from 1 */
  gboolean linked;
  SbLinkHealth health;
  guint64 n_requests;
  gint64 busy_us;
  SbDecoder *decoder; /* while it sniffs */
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
  SbSuspendLock *suspend_lock; /* while a motor is armed or driven */
  gboolean lacks_guard;        /* it ended with the link */
  gint64 unlinked_us;          /* when the link was last lost */

  double rate_hz;
  gboolean reads_phases;
  gboolean scanning;
  gboolean stops_newcomers;
  atomic_bool stop_requested;
  GCancellable *cancellable;
  atomic_uint own_run_number;
  atomic_uint *run_number;
};

SbNode *sb_bus_get_node (const SbBus *self, guint handle);
SbNode *sb_bus_add_node (SbBus *self, const SbMotor *motor);
/* The user's time-out if there is one, or else `usual_us` with room for the adapter's delay. */
gint64 sb_bus_choose_timeout_us (const SbBus *self, gint64 usual_us);
/* Turns until the transaction has ended. */
void sb_bus_await (SbBus *self, const SbTransaction *transaction);

void sb_bus_report_sample (SbBus *self, const SbSample *sample);
gint64 sb_listener_tick (SbBus *bus, gint64 now_us);

SbNode *sb_node_new (SbBus *bus, const SbMotor *motor);
/* Whoever asked, every reply tells something of its motor. */
void sb_node_on_reply (SbNode *self, SbTransaction *transaction);
void sb_node_announce (SbNode *self);
/* See sb_device_apply(). */
gboolean sb_node_apply (SbNode *self, SbDeviceInput input);
void sb_node_set_presence (SbNode *self, SbPresence presence);
/* Fills in a transaction with a short time-out, whose `data` is the node. It keeps its `done`. */
void sb_node_prepare (SbNode *self,
                      SbTransaction *transaction,
                      const SbMessage *request,
                      SbPriority priority);

/* Each queues what is due, and returns when it next has something to do. */
gint64 sb_poller_tick (SbNode *node, gint64 now_us);
gint64 sb_stopper_tick (SbNode *node, gint64 now_us);
gint64 sb_supervisor_tick (SbBus *bus, gint64 now_us);

/* For a stream of commands, whose replies are the samples: sees through what the last one still
 * needs, and the status when it is due, and puts the next poll off. */
void sb_poller_make_way (SbNode *node);

void sb_tracking_init (SbNode *node);
void sb_tracking_tick (SbNode *node);
void sb_tracking_on_request (SbNode *node, const SbMessage *request);
void sb_tracking_on_miss (SbNode *node, gint64 sent_us);
/* Adds the turns that are carried over to the reply's angle. */
void sb_tracking_on_reply (SbNode *node, SbMessage *reply, gint64 time_us);
void sb_tracking_on_restart (SbNode *node, SbEvidence evidence);
/* Has the status, the angle and every witness read again. */
void sb_tracking_recheck (SbNode *node);
gboolean sb_tracking_is_checking (const SbNode *node);
/* Stores its position. `unsettled` is for before it is moved or switched off. */
gboolean sb_tracking_save (SbNode *node, gboolean unsettled, GError **error);
/* From the drive itself, where a sample's may be the encoder's. Waits. */
gboolean sb_tracking_read_angle (SbNode *node, double *angle_deg, GError **error);
gboolean sb_tracking_confirm (SbNode *node, double joint_deg, GError **error);

void sb_stopper_begin (SbNode *node);
/* The same, but the drive first brakes the rotor, where a stop lets it coast. */
void sb_stopper_brake (SbNode *node);
/* For a motor that a scan no longer finds. */
void sb_stopper_on_gone (SbNode *node);

/* Just before a motor is armed or calibrated, with no turn in between. */
void sb_supervisor_hold_off_suspend (SbBus *bus);
void sb_supervisor_arm (SbNode *node);
/* For a motor that is under no command. */
void sb_supervisor_disarm (SbNode *node);
/* Before the move's command is sent. FALSE, after a trip, if the guard cannot be told. */
gboolean sb_supervisor_begin (SbNode *node, const SbMove *move);
/* Of every motor that is driven. FALSE, after a trip, if it is gone. */
gboolean sb_supervisor_notify_guard (SbBus *bus, gint64 now_us);
/* Before anything is made of a reply, for the guard may have stopped the motor meanwhile. */
void sb_supervisor_check_frozen (SbBus *bus);
void sb_supervisor_report_command (SbNode *node);
void sb_supervisor_see (SbNode *node, const SbSample *sample);
/* It turned, and now stands with no current, where any speed loop would be pushing. */
gboolean sb_supervisor_sees_lapse (const SbNode *node);
/* How long until it can judge a silence that has only just ended. */
gint64 sb_supervisor_get_pending_us (const SbNode *node);

/* Where a move's command carries no cap, the drive's position speed is borrowed for it. Waits. */
gboolean sb_loan_take (SbNode *node, const SbMove *move, GError **error);
void sb_loan_on_request (SbNode *node, const SbTransaction *transaction);
/* Gives it back once the motor is disarmed and at rest. */
void sb_loan_tick (SbNode *node);
/* Sees that through, and warns if it fails. Waits. */
void sb_loan_settle (SbNode *node);

/* Switches a drive on without resuming anything. Waits. */
gboolean sb_switch_wake (SbNode *node, GError **error);
/* NAN when the motor has no such parameter, or does not tell it. Waits. */
double sb_node_read_ram (SbNode *self, const SbParameter *parameter);
/* For a request with no values. `reply` may be NULL. Waits. */
gboolean sb_node_ask (SbNode *self, SbOp op, SbMessage *reply, GError **error);
