/* Simulated motors on one simulated wire.
 *
 * Every function here and in motor.h may be called from any thread. The bench follows the clock
 * of its open links, which must all share one; while none is open its time stands still. */
#pragma once

#include "proto/frame.h"
#include "proto/sim/motor.h"

typedef struct SbSimBench SbSimBench;

/* Probabilities for each reply, 0 to 1, drawn from the bench's seed. */
typedef struct
{
  double dropped;
  double late;
  double doubled;
  double corrupted; /* one bit is flipped */
  gint64 late_us;   /* how late; 0 means 50 ms */
} SbSimReplyFaults;

typedef enum
{
  SB_SIM_REPLY,
  SB_SIM_REQUEST,
} SbSimDirection;

/* Of the next frames that match, `skip` get through and then `count` are lost. */
typedef struct
{
  SbSimDirection direction;
  guint count;
  guint8 command; /* 0: any */
  guint id;       /* 0: any motor's */
  guint skip;
} SbSimLoss;

/* The kinds of motor, by index; NULL after the last. */
const char *sb_sim_kind_get_name (guint index);
/* One translated line, or NULL for an unknown kind. */
const char *sb_sim_kind_get_description (const char *kind);
/* Fails with SB_ERROR_REFUSED, naming the valid kinds. */
gboolean sb_sim_kind_get_medium (const char *kind, SbMedium *medium, GError **error);

SbSimBench *sb_sim_bench_new (SbMedium medium, guint32 seed);
SbSimBench *sb_sim_bench_ref (SbSimBench *self);
void sb_sim_bench_unref (SbSimBench *self);

/* What `sim:can` and `sim:rs485` connect to. */
SbSimBench *sb_sim_bench_new_builtin (SbMedium medium);
/* Adds the motors of that bench to this one. */
void sb_sim_bench_add_builtin (SbSimBench *self);
/* A translated short name for a motor of the built-in bench, or NULL. */
const char *sb_sim_builtin_label (SbMedium medium, guint id);

SbMedium sb_sim_bench_get_medium (const SbSimBench *self);

/* Adds a powered motor, at rest at 0°, which lives as long as the bench. An ID may be used twice,
 * and each motor has a serial number of its own. Fails with SB_ERROR_REFUSED. */
SbSimMotor *sb_sim_bench_add (SbSimBench *self, guint id, const char *kind, GError **error);
/* The first motor that has this ID now, or NULL. */
SbSimMotor *sb_sim_bench_get_motor (SbSimBench *self, guint id);
/* A new array of those that are on the wire. */
GPtrArray *sb_sim_bench_list_motors (SbSimBench *self);

/* Sets every motor to this rate; FALSE if one of them lacks it. */
gboolean sb_sim_bench_set_bitrate (SbSimBench *self, guint bitrate);

/* Lets time pass on the bench at once, without moving any clock. */
void sb_sim_bench_run_for (SbSimBench *self, gint64 duration_us);

/* The adapter holds what it receives for this long. */
void sb_sim_bench_set_latency (SbSimBench *self, gint64 latency_us);
/* Each frame takes this long, whatever the bit rate, and the motors answer at once. 0 ends it. */
void sb_sim_bench_set_frame_time (SbSimBench *self, gint64 frame_us);
/* RS485: the adapter receives what it sends. */
void sb_sim_bench_set_echo (SbSimBench *self, gboolean echo);
/* RS485: a request that overlaps a reply is garbled. Otherwise they take turns. */
void sb_sim_bench_set_collisions (SbSimBench *self, gboolean collisions);
void sb_sim_bench_set_reply_faults (SbSimBench *self, const SbSimReplyFaults *faults);
/* The chance that no motor takes in a request. It is still logged, and on CAN acknowledged. */
void sb_sim_bench_set_request_loss (SbSimBench *self, double chance);
/* Adds to the losses that are waiting to happen. */
void sb_sim_bench_lose (SbSimBench *self, const SbSimLoss *loss);
/* Forgets those, and tells how many frames they had yet to lose. */
guint sb_sim_bench_clear_losses (SbSimBench *self);

/* CAN: the adapter holds so many frames, the one on the wire included; 0 for plenty. It drops what
 * does not fit. sb_link_send() succeeds, and the next sb_link_receive() raises `n_refused`. */
void sb_sim_bench_set_transmit_buffers (SbSimBench *self, guint n_buffers);
/* CAN: a frame that no node acknowledges waits until one listens, with up to `n_frames` in all.
 * The rest fail with SB_ERROR_QUEUE_FULL. The queue outlasts the link, but not an unplug.
 * With 0, such a frame is dropped. */
void sb_sim_bench_set_can_queue (SbSimBench *self, guint n_frames);
/* CAN: after `delay_us` the adapter drops what it holds and reports bus-off. For `duration_us`,
 * which may be SB_FOREVER, it hears nothing, and drops what is sent without a word.
 * Each call ends a bus-off that is in force, and a duration of 0 does only that. */
void sb_sim_bench_plan_bus_off (SbSimBench *self, gint64 delay_us, gint64 duration_us);

/* Open links are lost for good, and new ones fail until the replug. The motors run on. */
void sb_sim_bench_unplug (SbSimBench *self);
void sb_sim_bench_replug (SbSimBench *self);

/* Another node sends this: the links receive it, and the motors obey it. */
void sb_sim_bench_inject (SbSimBench *self, const SbFrame *frame);
/* Another controller reads every motor's speed once a period; 0 ends it. */
void sb_sim_bench_set_other_controller (SbSimBench *self, gint64 period_us);

/* Starts keeping the frames that links put on the wire. */
void sb_sim_bench_start_log (SbSimBench *self);
/* Returns those kept since the last call, as a new array of SbFrame. */
GArray *sb_sim_bench_take_log (SbSimBench *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSimBench, sb_sim_bench_unref)
