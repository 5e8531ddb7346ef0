/* One motor on a bus: what is known of it, whether it answers, and its samples. Only the node
 * writes its SbMotor, and it passes each change to the bus's observers. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/bus/transactions.h"

typedef struct SbNode SbNode;

/* A run of requests that got no reply in time. */
typedef struct
{
  guint n_misses;
  gint64 began_us; /* when the first of them left */
  gint64 ended_us; /* with the next reply */
  guint64 n_stale; /* the motor's count of stale replies at the last of them */
} SbSilence;

/* To be freed with g_free(). */
SbNode *sb_node_new (SbBus *bus, const SbMotor *motor, guint handle);

SbBus *sb_node_get_bus (const SbNode *self);
const SbMotor *sb_node_get_motor (const SbNode *self);

/* See sb_device_apply(). */
gboolean sb_node_apply (SbNode *self, SbDeviceInput input);
void sb_node_set_presence (SbNode *self, SbPresence presence);
void sb_node_set_profile (SbNode *self, const SbProfile *profile);
void sb_node_set_envelope (SbNode *self, const SbEnvelope *envelope);
void sb_node_set_outside (SbNode *self, gboolean outside);
/* TRUE if that is a change. */
gboolean sb_node_set_position (SbNode *self, gboolean lost, double carried_deg);
/* Takes the drive's own angle limits from `device`. */
void sb_node_set_limits (SbNode *self, const SbDevice *device);
/* For the outage. A silence that is no longer expected is reported. */
void sb_node_expect (SbNode *self, SbExpectation expectation);
/* The same for the faults that were excused in its latest status. */
void sb_node_review_faults (SbNode *self);
void sb_node_add_restart (SbNode *self, SbEvidence evidence);

/* Takes what a scan has found. The profile in use is kept, stored or not, unless it `reloads` or
 * there is other cause to take the file's. */
void sb_node_update_found (SbNode *self, const SbMotor *found, gboolean reloads);
void sb_node_update_sniffed (SbNode *self, const SbMotor *sniffed);
void sb_node_retire (SbNode *self, guint successor);
/* Nothing more is stored under its joint's key. */
void sb_node_leave_joint (SbNode *self);

void sb_node_on_request (SbNode *self, const SbTransaction *transaction);
/* For any frame that answers nothing in flight. */
void sb_node_on_stray (SbNode *self, const SbFrame *frame);
/* It may have restarted, so that its command and its faults are no longer known. */
void sb_node_forget_command (SbNode *self);
void sb_node_on_miss (SbNode *self, gint64 sent_us);
/* Whoever asked, every reply shows something of its motor. FALSE if it is not taken for this
 * motor's. */
gboolean sb_node_on_reply (SbNode *self, SbTransaction *transaction);
/* Since its last reply; the first has no end yet. */
const SbSilence *sb_node_get_silence (const SbNode *self);
guint sb_node_count_misses (const SbNode *self);
/* Counts at least so many, for a reply that was of no use. */
void sb_node_assume_misses (SbNode *self, guint n_misses);
gint64 sb_node_get_replied_us (const SbNode *self);

const SbSample *sb_node_get_latest (const SbNode *self);
/* See sampler.h. */
gboolean sb_node_wants_angle (const SbNode *self);
void sb_node_flush_sample (SbNode *self);
void sb_node_rewind_sampler (SbNode *self);

/* Fills in a transaction with a short time-out, and keeps its `done` and `data`. */
void sb_node_prepare (SbNode *self,
                      SbTransaction *transaction,
                      const SbMessage *request,
                      SbPriority priority);
/* For a request with no values. `reply` may be NULL. Waits. */
gboolean sb_node_ask (SbNode *self, SbOp op, SbMessage *reply, GError **error);
/* NAN when the motor has no such parameter, or does not give it. Waits. */
double sb_node_read_ram (SbNode *self, const SbParameter *parameter);
