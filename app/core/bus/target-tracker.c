#include "app/core/bus/target-tracker.h"

#include "proto/codec.h"

#include <math.h>

#define SILENCE_US G_USEC_PER_SEC
#define SILENCE_INTERVALS 5
/* So many requests in a row, left unanswered for so long, may hide a restart. */
#define DROPOUT_REQUESTS 4
#define DROPOUT_US 100000
/* A controller may send a few commands before the first reply comes. */
#define MAX_REPLIES_DUE 4

/* How well the angle must be known, for a target that is counted from it. */
#define DOUBT_DEG 0.5
#define REST_DPS 15
#define REST_READ_US 250000
#define SETTLING_US 250000
#define REPLY_LAG_S 0.002
/* Stands for any gear ratio that a drive may have been given. */
#define ANY_RATIO 1000
/* Beyond what a session can store. */
#define MAX_TARGET 1e12

static gboolean
is_motion (SbOp op)
{
  return op >= SB_OP_POWER && op <= SB_OP_HOME_SHORTEST;
}

/* Its off lasts until it is enabled, and enabling resumes nothing. Some firmware has that with the
 * older commands; it then reports its state. */
static gboolean
latches_off (const SbMotor *motor)
{
  const SbDialect *dialect = &motor->dialect;

  return sb_dialect_can (dialect, SB_OP_ENABLE, 0) &&
         (!sb_dialect_enable_resumes (dialect) ||
          sb_dialect_reports (dialect, SB_OP_READ_STATUS, SB_FIELD_STATE_BYTE));
}

static void
end_command (SbTargetTracker *self, SbControlMode mode)
{
  self->present = (SbCommandState){ .mode = mode };
  self->paused.kind = SB_TARGET_NONE;
  self->is_pending = FALSE;
}

void
sb_target_tracker_forget (SbTargetTracker *self)
{
  self->present = self->before = (SbCommandState){ 0 };
  self->paused.kind = SB_TARGET_NONE;
  self->has_faults = self->has_read_deg = FALSE;
}

static SbTarget
make_angle (double angle_deg)
{
  return (SbTarget){ fabs (angle_deg) < MAX_TARGET ? SB_TARGET_ANGLE : SB_TARGET_NONE, angle_deg };
}

/* That of a request which depends on nothing else. */
static SbTarget
find_absolute (const SbTargetTracker *self, const SbMotor *motor)
{
  SbScales scales;

  switch (self->op)
    {
    case SB_OP_SPEED:
      return (SbTarget){ SB_TARGET_SPEED, self->value };
    case SB_OP_MOVE_TO:
    case SB_OP_MOVE_TO_CAPPED:
      return make_angle (self->value);
    case SB_OP_HOME:
      return make_angle (0);
    case SB_OP_TORQUE:
      scales = sb_motor_get_scales (motor);
      return (SbTarget){ scales.effort == SB_EFFORT_IQ ? SB_TARGET_IQ : SB_TARGET_NONE,
                         self->value * scales.counts_per_torque_count };
    case SB_OP_POWER:
      scales = sb_motor_get_scales (motor);
      return (SbTarget){ scales.effort == SB_EFFORT_POWER ? SB_TARGET_POWER : SB_TARGET_NONE,
                         self->value };
    default:
      return (SbTarget){ SB_TARGET_NONE };
    }
}

/* The manuals leave open whether a drive adds the step to its target or to its angle. */
static double
find_step_base (const SbTargetTracker *self, const SbMotor *motor, double from_deg)
{
  const SbCommandState *before = &self->before;

  if (motor->dialect.protocol->steps_from_angle || before->mode == SB_CONTROL_OTHER)
    return from_deg;
  if (before->target.kind == SB_TARGET_ANGLE)
    return fabs (before->target.value - from_deg) <= DOUBT_DEG ? before->target.value : NAN;
  /* Whatever target it had, it has arrived there. */
  return self->replied_us >= self->settled_us ? from_deg : NAN;
}

static double
turn_within (const SbTargetTracker *self, double from_deg, double doubt_deg, double turn_deg)
{
  double sign = self->reverse ? -1 : 1;
  double travel_deg = remainder (self->value - from_deg, turn_deg);

  /* Noise decides between no move and a whole turn. */
  if (fabs (travel_deg) <= doubt_deg || self->value >= turn_deg)
    return NAN;
  return from_deg + travel_deg + (travel_deg * sign < 0 ? sign * turn_deg : 0);
}

/* The turn is that of the gear ratio which the drive has been given, and no command reads that. */
static double
find_turn_target (const SbTargetTracker *self, const SbMotor *motor, double from_deg, double dps)
{
  double doubt_deg = DOUBT_DEG + dps * REPLY_LAG_S;
  double ratio = motor->identity.ratio;
  double geared_deg;

  if (ratio == 0 && latches_off (motor))
    ratio = motor->profile.ratio;
  if (ratio == 0)
    ratio = latches_off (motor) && motor->identity.model[0] == '\0' ? ANY_RATIO : 1;
  geared_deg = turn_within (self, from_deg, doubt_deg, 360 * ratio);
  if (self->value >= 360)
    return ratio != ANY_RATIO ? geared_deg : NAN;
  return fabs (turn_within (self, from_deg, doubt_deg, 360) - geared_deg) < DOUBT_DEG ? geared_deg
                                                                                      : NAN;
}

/* `from_deg` is as the drive counts it, and `dps` has no sign; either may be NAN. */
static SbTarget
find_target (const SbTargetTracker *self, const SbMotor *motor, double from_deg, double dps)
{
  switch (self->op)
    {
    case SB_OP_MOVE_BY:
    case SB_OP_MOVE_BY_CAPPED:
      return make_angle (find_step_base (self, motor, from_deg) + self->value);
    case SB_OP_TURN_TO:
    case SB_OP_TURN_TO_CAPPED:
      return make_angle (find_turn_target (self, motor, from_deg, dps));
    case SB_OP_HOME_SHORTEST:
      return make_angle (fabs (remainder (from_deg, 360)) < 180 - DOUBT_DEG - dps * REPLY_LAG_S
                             ? from_deg - remainder (from_deg, 360)
                             : NAN);
    default:
      return find_absolute (self, motor);
    }
}

static double
get_asked_value (const SbMessage *request)
{
  static const SbField fields[] = { SB_FIELD_EFFORT, SB_FIELD_SPEED_DPS, SB_FIELD_ANGLE_DEG,
                                    SB_FIELD_TURN_ANGLE_DEG };

  for (guint i = 0; i < G_N_ELEMENTS (fields); i++)
    if (sb_message_has (request, fields[i]))
      return request->values[fields[i]];
  return NAN;
}

static void
on_motion_request (SbTargetTracker *self, const SbMotor *motor, const SbMessage *request)
{
  gboolean is_group = request->op == SB_OP_GROUP_TORQUE;
  SbOp op = is_group ? SB_OP_TORQUE : request->op;
  SbTarget asked;

  self->n_replies_due = op == self->op ? MIN (self->n_replies_due + 1, MAX_REPLIES_DUE) : 1;
  self->op = op;
  self->value = is_group ? sb_message_get (request, SB_FIELD_EFFORT + motor->id - 1)
                         : get_asked_value (request);
  self->reverse = sb_message_get (request, SB_FIELD_REVERSE) > 0;
  self->before = self->present;
  /* Until it replies, it may follow either command, unless they are the same. */
  asked = find_absolute (self, motor);
  if (asked.kind == SB_TARGET_NONE || asked.kind != self->present.target.kind ||
      asked.value != self->present.target.value)
    end_command (self, SB_CONTROL_UNKNOWN);
  self->is_pending = TRUE;
}

static double
find_from_deg (const SbTargetTracker *self, double angle_deg, double dps, gint64 time_us)
{
  gint64 age_us = time_us - self->read_us;
  double travel_deg = dps * (double) age_us / G_USEC_PER_SEC;
  /* In a log without times, the age is 0. */
  gboolean is_fresh =
      dps <= REST_DPS ? age_us <= REST_READ_US : age_us > 0 && travel_deg <= DOUBT_DEG;

  return isnan (angle_deg) && self->has_read_deg && is_fresh ? self->read_deg : angle_deg;
}

static void
on_motion_reply (SbTargetTracker *self,
                 const SbMotor *motor,
                 const SbMessage *reply,
                 double angle_deg,
                 gint64 time_us)
{
  double dps = fabs (sb_message_get (reply, SB_FIELD_SPEED_DPS));
  double from_deg = find_from_deg (self, angle_deg, dps, time_us) - motor->device.carried_deg;

  self->has_read_deg = FALSE;
  /* Its request was not seen. */
  if (reply->op != self->op || self->n_replies_due == 0)
    {
      end_command (self, SB_CONTROL_UNKNOWN);
      return;
    }
  self->n_replies_due--;
  if (self->is_pending && !self->is_disabled)
    self->present =
        (SbCommandState){ find_target (self, motor, from_deg, dps),
                          self->op >= SB_OP_MOVE_TO ? SB_CONTROL_POSITION : SB_CONTROL_OTHER };
  self->is_pending = FALSE;
  self->settled_us = time_us + SETTLING_US;
}

/* These may have taken effect as soon as they are sent, and surely have once they are answered. */
static void
on_ending (SbTargetTracker *self, const SbMotor *motor, SbOp op, gboolean is_answered)
{
  SbControlMode mode = is_answered ? SB_CONTROL_OTHER : SB_CONTROL_UNKNOWN;
  SbTarget kept = self->present.target.kind != SB_TARGET_NONE ? self->present.target : self->paused;

  switch (op)
    {
    case SB_OP_STOP:
      end_command (self, mode);
      self->paused = kept;
      break;
    case SB_OP_OFF:
      end_command (self, mode);
      self->is_disabled = latches_off (motor);
      self->has_read_deg = FALSE;
      break;
    case SB_OP_RESTART:
      end_command (self, SB_CONTROL_UNKNOWN);
      sb_target_tracker_forget (self);
      self->is_disabled = FALSE;
      break;
    case SB_OP_CLEAR_TURNS:
    case SB_OP_FACTORY_RESET:
    case SB_OP_CALIBRATE:
    case SB_OP_ZERO_RAM:
    case SB_OP_ZERO_ROM:
    case SB_OP_WRITE_OFFSET:
      end_command (self, SB_CONTROL_UNKNOWN);
      self->has_read_deg = FALSE;
      break;
    case SB_OP_ENABLE:
      if (self->present.target.kind == SB_TARGET_NONE && !latches_off (motor))
        self->present.mode = SB_CONTROL_UNKNOWN;
      break;
    default:
      break;
    }
}

void
sb_target_tracker_on_request (SbTargetTracker *self,
                              const SbMotor *motor,
                              const SbMessage *request,
                              gint64 time_us)
{
  if (request->op == SB_OP_GROUP_TORQUE && motor->id > SB_GROUP_MOTORS)
    return;
  if (self->n_unanswered++ == 0)
    self->unanswered_us = time_us;
  if (is_motion (request->op))
    on_motion_request (self, motor, request);
  else
    on_ending (self, motor, request->op, FALSE);
}

static void
on_enabled (SbTargetTracker *self, const SbMotor *motor)
{
  if (self->paused.kind != SB_TARGET_NONE && !latches_off (motor))
    self->present =
        (SbCommandState){ self->paused, self->paused.kind == SB_TARGET_ANGLE ? SB_CONTROL_POSITION
                                                                             : SB_CONTROL_OTHER };
  self->paused.kind = SB_TARGET_NONE;
  self->is_disabled = FALSE;
}

static void
on_status (SbTargetTracker *self, const SbMotor *motor, const SbMessage *reply)
{
  gboolean is_pending = self->is_pending;

  /* Most faults switch the drive off, and only some drives say so. */
  if (reply->state == SB_STATE_OFF)
    end_command (self, SB_CONTROL_OTHER);
  else if ((reply->faults & ~self->faults) != 0)
    end_command (self, SB_CONTROL_UNKNOWN);
  self->is_pending = is_pending;
  if (reply->state != SB_STATE_UNKNOWN)
    self->is_disabled = reply->state == SB_STATE_OFF && latches_off (motor);
  self->faults = reply->faults;
  self->has_faults = TRUE;
}

gboolean
sb_target_tracker_is_overdue (const SbTargetTracker *self, gint64 now_us)
{
  return now_us - self->replied_us > MAX (SILENCE_US, SILENCE_INTERVALS * self->interval_us);
}

static void
end_silence (SbTargetTracker *self, gint64 time_us)
{
  if (sb_target_tracker_is_overdue (self, time_us) ||
      (self->n_unanswered > DROPOUT_REQUESTS && time_us - self->unanswered_us >= DROPOUT_US))
    sb_target_tracker_forget (self);
  if (self->replied_us != 0)
    self->interval_us = MAX (time_us - self->replied_us, self->interval_us - self->interval_us / 8);
  self->replied_us = time_us;
  self->n_unanswered = 0;
}

void
sb_target_tracker_on_reply (SbTargetTracker *self,
                            const SbMotor *motor,
                            const SbMessage *reply,
                            double angle_deg,
                            gint64 time_us)
{
  end_silence (self, time_us);
  if (fabs (sb_message_get (reply, SB_FIELD_SPEED_DPS)) > REST_DPS)
    self->settled_us = time_us + SETTLING_US;
  if (is_motion (reply->op))
    on_motion_reply (self, motor, reply, angle_deg, time_us);
  else
    on_ending (self, motor, reply->op, TRUE);
  if (reply->op == SB_OP_ENABLE)
    on_enabled (self, motor);
  if (sb_message_has (reply, SB_FIELD_FAULT_BYTE))
    on_status (self, motor, reply);
  if (reply->op == SB_OP_READ_ANGLE)
    {
      self->read_deg = sb_message_get (reply, SB_FIELD_ANGLE_DEG);
      self->read_us = time_us;
      self->has_read_deg = TRUE;
    }
}

void
sb_target_tracker_on_stray (SbTargetTracker *self, const SbMotor *motor, const SbFrame *frame)
{
  SbMessage message;

  if (sb_decode_request (&motor->dialect, frame, &message) && message.op != SB_OP_UNKNOWN &&
      !message.has_stray_bytes)
    {
      if (sb_op_is_read (message.op) || (message.motor_id != motor->id && message.motor_id != 0))
        return;
      sb_target_tracker_on_request (self, motor, &message, frame->time_us);
    }
  /* One that is merely doubled changes nothing. */
  else if (sb_decode_reply (&motor->dialect, frame, &message) && !message.foreign &&
           message.motor_id == motor->id && is_motion (message.op) &&
           (self->is_pending || message.op != self->op))
    sb_target_tracker_on_reply (self, motor, &message, NAN, frame->time_us);
}

void
sb_target_tracker_fill (const SbTargetTracker *self, const SbMotor *motor, SbSample *sample)
{
  sample->target = self->present.target;
  if (sample->target.kind == SB_TARGET_ANGLE)
    sample->target.value += motor->device.carried_deg;
  sample->has_faults = self->has_faults;
  sample->faults = self->has_faults ? self->faults : 0;
}
