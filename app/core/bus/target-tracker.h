/* Follows one motor's requests and replies, whoever sends them, to know the command in force and
 * the faults. A command counts from its reply on; in any doubt there is none. Pure. */
#pragma once

#include "app/core/model/motor.h"

typedef enum
{
  SB_CONTROL_UNKNOWN,
  SB_CONTROL_POSITION,
  SB_CONTROL_OTHER, /* or none */
} SbControlMode;

typedef struct
{
  SbTarget target; /* an angle is as the drive counts it */
  SbControlMode mode;
} SbCommandState;

typedef struct
{
  SbCommandState present;
  SbTarget paused;      /* by a stop; on some drives, enabling resumes it */
  gboolean is_disabled; /* it answers motion commands, but ignores them */
  gboolean has_faults;
  guint faults;

  /* The latest motion request. */
  SbOp op;
  double value;
  gboolean reverse;
  gboolean is_pending;
  guint n_replies_due;
  SbCommandState before;

  double read_deg; /* the angle, if it has been read since the last command took effect */
  gboolean has_read_deg;
  gint64 read_us;
  gint64 settled_us; /* when it will have been at rest for a while */

  gint64 replied_us;
  gint64 interval_us; /* about the longest between its replies, lately */
  guint n_unanswered;
  gint64 unanswered_us; /* since when */
} SbTargetTracker;      /* starts zeroed */

void sb_target_tracker_on_request (SbTargetTracker *self,
                                   const SbMotor *motor,
                                   const SbMessage *request,
                                   gint64 time_us);
/* `angle_deg` is where the motor was as it replied, or NAN. */
void sb_target_tracker_on_reply (SbTargetTracker *self,
                                 const SbMotor *motor,
                                 const SbMessage *reply,
                                 double angle_deg,
                                 gint64 time_us);
/* For a frame that answers none of our requests: a late reply, or another controller's traffic. */
void sb_target_tracker_on_stray (SbTargetTracker *self, const SbMotor *motor, const SbFrame *frame);
/* It may have restarted, or be another unit. */
void sb_target_tracker_forget (SbTargetTracker *self);

/* Sets the sample's target and faults. */
void sb_target_tracker_fill (const SbTargetTracker *self, const SbMotor *motor, SbSample *sample);
/* Whether the motor has now been silent for much longer than is usual for it. */
gboolean sb_target_tracker_is_overdue (const SbTargetTracker *self, gint64 now_us);
