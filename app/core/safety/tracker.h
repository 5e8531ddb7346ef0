/* Follows what is known of a motor from all that it is sent and answers: its speed, its position
 * and its restarts. After a silence it reads the witnesses again, since silence proves nothing. */
#pragma once

#include "app/core/bus/node.h"
#include "app/core/model/position-record.h"
#include "app/core/safety/estimator.h"

typedef struct SbTracker SbTracker;

/* To be freed with g_free(). */
SbTracker *sb_tracker_new (SbNode *node);

void sb_tracker_tick (SbTracker *self);
void sb_tracker_on_request (SbTracker *self, const SbMessage *request);
/* Adds the turns that are carried over to the reply's angle. */
void sb_tracker_on_reply (SbTracker *self, SbMessage *reply, const SbSilence *silence);
void sb_tracker_on_restart (SbTracker *self, SbEvidence evidence, gboolean was_asked);
/* TRUE once after each restart. */
gboolean sb_tracker_take_restart (SbTracker *self);

const SbEstimator *sb_tracker_get_estimator (const SbTracker *self);
/* Whether it is reading the witnesses again. */
gboolean sb_tracker_is_checking (const SbTracker *self);
/* Whether the motor may have been moved or switched off since its angle was last read. */
gboolean sb_tracker_is_unsettled (const SbTracker *self);

/* Its position carries on from that record, unless it has begun to be followed. */
void sb_tracker_set_stored (SbTracker *self, const SbPositionRecord *record);
/* Stores its position. */
void sb_tracker_save_behind (SbTracker *self);

/* These wait. */

/* Until the disk has its position. `unsettled` is for before it is moved or switched off. */
gboolean sb_tracker_save (SbTracker *self, gboolean unsettled, GError **error);
/* See sb_position_confirm(). */
gboolean sb_tracker_confirm (SbTracker *self, double joint_deg, GError **error);
/* Reads the status, the angle and every witness again. FALSE if one of them gets no answer. */
gboolean sb_tracker_check (SbTracker *self);
/* From the drive itself, where a sample's may be the encoder's. */
gboolean sb_tracker_read_angle (SbTracker *self, double *angle_deg, GError **error);
/* Brings the drive's own angle limits in the motor's `device` up to date. */
gboolean sb_tracker_read_limits (SbTracker *self, GError **error);
