/* An open bus and its motors. It belongs to one thread and has none of its own: polling and
 * stopping go on whenever that thread is inside sb_bus_run() or any call that waits. */
#pragma once

#include "app/core/base/text.h"
#include "app/core/model/motor.h"
#include "app/core/model/observer.h"
#include "app/core/model/run.h"
#include "proto/link/link.h"
#include "proto/sim/bench.h"

#include <gio/gio.h>
#include <math.h>
#include <stdatomic.h>

#define SB_RATE_MAX INFINITY
#define SB_TIMEOUT_MAX_MS 10000
/* A stop waits for the gap too. */
#define SB_GAP_MAX_MS 10
#define SB_LINK_PATIENCE_S 5

typedef struct SbBus SbBus;

typedef struct
{
  SbAddress address;
  gint64 timeout_us;     /* how long to wait for any reply; 0 chooses by the task */
  SbSimBench *bench;     /* takes the built-in bench's place; usually NULL */
  gboolean listens_only; /* nothing at all can be sent, not even a stop */
} SbBusOptions;

typedef struct
{
  gboolean linked;
  guint bitrate; /* 0 when unknown */
  guint64 samples;
  guint64 timeouts;
  guint64 stale;
  guint64 garbled;
  double round_trip_us; /* 0 before the first reply */
  gint64 time_us;
  guint64 requests;
  gint64 busy_us;           /* for how long frames have held the wire */
  SbLinkHealth health;      /* as of the last sb_bus_check_link() */
  gboolean expects_silence; /* we have asked for a restart, whose errors are not counted */
} SbBusStats;

/* It is opened by sb_bus_open() of safety/control.h, so that it never runs unsupervised. */
void sb_bus_free (SbBus *self);

void sb_bus_add_observer (SbBus *self, const SbObserver *observer, gpointer data);
/* By its `data`. */
void sb_bus_remove_observer (SbBus *self, gconstpointer data);

/* With the rate that is in force. */
const SbAddress *sb_bus_get_address (const SbBus *self);
gint64 sb_bus_now_us (const SbBus *self);
SbBusStats sb_bus_get_stats (const SbBus *self);
/* Asks the adapter for its state, without waiting for the wire. */
void sb_bus_check_link (SbBus *self);

/* The motors of the built-in bench, or NULL on every other bus. */
SbSimBench *sb_bus_get_builtin_bench (const SbBus *self);

/* Handles run from 1 to this. */
guint sb_bus_count_motors (const SbBus *self);
/* Lives as long as the bus, and changes while it runs. */
const SbMotor *sb_bus_get_motor (const SbBus *self, guint handle);
/* How many requests to it have gone unanswered, those that were then sent again included. */
guint64 sb_bus_count_misses (const SbBus *self, guint handle);
/* Does not store the profile. */
void sb_bus_set_profile (SbBus *self, guint handle, const SbProfile *profile);

/* For a bus that only listens: from now on, the motors that are sniffed are its motors. `named`
 * may be NULL. What `overrides` sets goes before each motor's stored profile. */
void sb_bus_sniff (SbBus *self, SbIdSet ids, const SbProtocol *named, const SbProfile *overrides);

/* Samples a second for each motor, or SB_RATE_MAX. At 0, as at first, nothing is polled. */
void sb_bus_set_rate (SbBus *self, double rate_hz);
/* For motors that miss a request which follows their last reply too closely. */
void sb_bus_set_gap (SbBus *self, gint64 gap_us);
/* Phase currents cost one more request for each sample. */
void sb_bus_set_reads_phases (SbBus *self, gboolean reads_phases);

/* Waits for one thing to happen, or for the deadline. */
void sb_bus_turn (SbBus *self, gint64 deadline_us);
/* Lets that time pass. Fails only with SB_ERROR_CANCELLED. */
gboolean sb_bus_run (SbBus *self, gint64 duration_us, GError **error);
/* Ends polling, and waits for the replies that are under way. */
void sb_bus_settle (SbBus *self);

/* Sends one request to a motor and waits for the reply; only a read is ever sent again. The
 * request's ID is filled in. `reply` may be NULL. SB_ERROR_NO_REPLY leaves open whether the motor
 * obeyed; after any other error, nothing was sent. */
gboolean
sb_bus_ask (SbBus *self, guint handle, const SbMessage *request, SbMessage *reply, GError **error);

/* Makes sure, by a read that is safe for any device, that this motor is still what answers. */
gboolean sb_bus_probe_motor (SbBus *self, guint handle, GError **error);

/* Opens the link again at that rate, and on failure at the old one. */
gboolean sb_bus_set_bitrate (SbBus *self, guint bitrate, GError **error);
/* Reads every channel once, but for the phase currents. */
gboolean sb_bus_read_sample (SbBus *self, guint handle, SbSample *sample, GError **error);

/* Stamps the event and passes it to the observers. */
void sb_bus_report (SbBus *self, SbEvent *event);
/* Numbers the run, unless it has its number. `points` may be NULL, and must not change later. */
void sb_bus_report_run (SbBus *self, SbRun *run, GArray *points);
/* From now on runs count on from `last_number`, which the buses of a session share. NULL gives the
 * bus its own count again. */
void sb_bus_set_run_counter (SbBus *self, atomic_uint *last_number);
void sb_bus_report_parameter (SbBus *self, SbParameterRead *read);
/* The same for an event with no details. `handle` may be 0. */
void sb_bus_log (SbBus *self, SbEventKind kind, guint handle, const SbReasons *reasons);
/* For one of the whole bus. */
void sb_bus_log_error (SbBus *self, SbEventKind kind, const GError *error);

/* Once that is cancelled, waits fail with SB_ERROR_CANCELLED. A stop carries on, and so does
 * sb_bus_ask(), so that whoever was writing can leave things in order. Whoever cancels it from
 * another thread also wakes the clock. Takes no reference, and returns the one from before. */
GCancellable *sb_bus_set_cancellable (SbBus *self, GCancellable *cancellable);

gboolean sb_bus_check_cancelled (const SbBus *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbBus, sb_bus_free)
