#include "app/core/safety/position.h"

#include "proto/codec.h"

#include <math.h>

/* The most that a rotor is taken to speed up or slow down between two readings. */
#define ACCELERATION_DPS2 60000
#define SPEED_ERROR 0.2
/* A wrong turn would need the travel to be 360° off. This leaves a third of that to spare. */
#define SURE_DEG 240
#define SAME_DEG 3
#define RESTING_DPS 50
/* Too short for a shaft to get from rest to the same place one turn on. */
#define BRIEF_US 2000000
/* After a longer time the speed says nothing of the travel. */
#define RECKONING_US 1000000
#define GAP_US 100000
/* A command can lag. */
#define CLEARING_US 200000

void
sb_position_init (SbPosition *self, const SbPositionRecord *record)
{
  *self = (SbPosition){ record != NULL ? *record : (SbPositionRecord){ NAN }, .speed_dps = NAN,
                        .doubt_deg = INFINITY };
}

void
sb_position_on_request (SbPosition *self, const SbMotor *motor, SbOp op, gint64 time_us)
{
  /* A drive that has no enable has off as its plain stop. */
  if (op == SB_OP_CLEAR_TURNS ||
      (op == SB_OP_OFF && sb_dialect_can (&motor->dialect, SB_OP_ENABLE, 0)))
    {
      self->clearing = self->record.unsettled = TRUE;
      self->cleared_us = time_us;
    }
  else if (op == SB_OP_ZERO_RAM || op == SB_OP_ZERO_ROM || op == SB_OP_WRITE_OFFSET)
    {
      self->zeroing = op == SB_OP_ZERO_RAM || !motor->dialect.protocol->zero_awaits_power_cycle;
      self->record.awaits_zero |= !self->zeroing;
      self->record.temporary_zero |= op == SB_OP_ZERO_RAM;
    }
  else if (sb_device_is_commanded (&motor->device))
    {
      self->commanded_us = time_us;
      self->commanded_dps = motor->envelope.bounds[SB_BOUND_SPEED] / 2;
    }
}

static void
reckon (SbPosition *self, double speed_dps, gint64 time_us)
{
  double elapsed_s = (double) (time_us - self->speed_us) / G_USEC_PER_SEC;
  double mean_dps = (speed_dps + self->speed_dps) / 2;
  double fastest_dps = isnan (mean_dps) ? 0 : MAX (fabs (speed_dps), fabs (self->speed_dps));

  if (isnan (mean_dps) || time_us - self->speed_us > RECKONING_US)
    self->doubt_deg = INFINITY;
  else
    {
      self->travel_deg += mean_dps * elapsed_s;
      self->doubt_deg +=
          (ACCELERATION_DPS2 * elapsed_s / 4 + SPEED_ERROR * fabs (mean_dps)) * elapsed_s;
    }
  if (self->speed_us - self->commanded_us < GAP_US)
    fastest_dps = MAX (fastest_dps, self->commanded_dps);
  if (time_us - self->speed_us > GAP_US && fastest_dps > RESTING_DPS)
    self->slack_deg += fastest_dps * elapsed_s;
  self->rested &= fabs (speed_dps) <= RESTING_DPS;
  self->speed_dps = speed_dps;
  self->speed_us = time_us;
}

static void
lose (SbPosition *self)
{
  self->record.lost = TRUE;
  self->record.carried_deg = 0;
}

static void
settle (SbPosition *self, double carried_deg)
{
  self->record.lost = self->has_gap = self->restarted = FALSE;
  self->record.carried_deg = carried_deg + 0.0;
}

static double
round_to_turns (double angle_deg)
{
  return 360 * round (angle_deg / 360);
}

/* Where a drive that has just forgotten its turns can be, with its travel since. */
static gboolean
is_in_first_turn (const SbPosition *self, const SbMotor *motor, double angle_deg)
{
  double margin_deg = SAME_DEG + self->slack_deg;

  return angle_deg >= -180 - margin_deg &&
         angle_deg <= 360 * MAX (motor->identity.ratio, 1) + margin_deg;
}

/* Nobody watched, so the count is believed only where a cleared one would not explain it. */
static void
cross_gap (SbPosition *self, const SbMotor *motor, double angle_deg, double miss_deg)
{
  const SbPositionRecord *record = &self->record;
  /* Behind a gearbox, a push of more than a turn is as likely as a small one. */
  gboolean is_bounded_joint =
      sb_motor_get_ratio (motor) > 1 && sb_envelope_has_travel (&motor->envelope);
  gboolean is_fragile = record->awaits_zero || record->temporary_zero ||
                        sb_motor_reports_output (motor) ||
                        (isinf (self->doubt_deg) &&
                         (record->carried_deg != 0 || record->unsettled || is_bounded_joint));

  self->has_gap = TRUE;
  if (self->clearing || self->restarted ||
      (is_in_first_turn (self, motor, angle_deg) &&
       fabs (miss_deg) + self->slack_deg > (is_fragile ? SAME_DEG : 180)))
    lose (self);
}

static gboolean
classify (SbPosition *self, const SbMotor *motor, double angle_deg, gint64 time_us)
{
  SbPositionRecord *record = &self->record;
  double miss_deg = angle_deg - record->drive_deg - (self->rested ? 0 : self->travel_deg);
  double turns_deg = round_to_turns (miss_deg);
  double rest_deg = fabs (miss_deg - turns_deg);
  gboolean stood = self->rested && rest_deg <= SAME_DEG;
  gboolean followed =
      rest_deg <= self->doubt_deg + SAME_DEG && rest_deg + self->doubt_deg < SURE_DEG;
  gboolean sure = followed || (stood && time_us - self->angle_us <= BRIEF_US);
  gboolean asked =
      self->clearing || (self->cleared_us != 0 && time_us - self->cleared_us < CLEARING_US);
  gboolean cleared = turns_deg != 0 && (asked || is_in_first_turn (self, motor, angle_deg));
  gboolean unasked = cleared && (followed || stood) && !asked && !self->restarted;
  /* A zero in ROM comes into force with a restart, and shifts the angle by any amount. */
  gboolean has_jumped = !asked && is_in_first_turn (self, motor, angle_deg) &&
                        (cleared || (!followed && (fabs (miss_deg) > SAME_DEG || self->restarted)));

  if (fabs (remainder (angle_deg, 360)) <= SAME_DEG &&
      (self->zeroing ||
       (record->awaits_zero && has_jumped && fabs (self->speed_dps) <= RESTING_DPS)))
    {
      record->awaits_zero &= self->zeroing;
      settle (self, -round_to_turns (angle_deg));
      return FALSE;
    }
  /* The turns that such a drive forgets are its rotor's, and no whole ones of its angle. */
  if (sb_motor_reports_output (motor) && (asked || self->restarted) && fabs (miss_deg) > SAME_DEG)
    lose (self);
  else if (!sure)
    cross_gap (self, motor, angle_deg, miss_deg);
  else if (cleared && !record->lost)
    record->carried_deg -= turns_deg;
  return unasked;
}

gboolean
sb_position_on_reply (SbPosition *self,
                      const SbMotor *motor,
                      const SbMessage *reply,
                      gint64 time_us)
{
  double angle_deg = sb_message_get (reply, SB_FIELD_ANGLE_DEG);
  gboolean unasked = FALSE;

  if (sb_message_has (reply, SB_FIELD_SPEED_DPS))
    reckon (self, reply->values[SB_FIELD_SPEED_DPS], time_us);
  if (isnan (angle_deg))
    return FALSE;

  reckon (self, self->speed_dps, time_us);
  if (!isnan (self->record.drive_deg))
    unasked = classify (self, motor, angle_deg, time_us);
  /* A gap from before this run cannot hide a restart that this run finds. */
  self->has_gap &= self->angle_us != 0;
  self->record.drive_deg = angle_deg;
  self->record.unsettled = motor->device.armed || motor->device.driven;
  self->angle_us = time_us;
  self->travel_deg = self->doubt_deg = self->slack_deg = 0;
  self->rested = fabs (self->speed_dps) <= RESTING_DPS;
  self->clearing = self->zeroing = self->restarted = FALSE;
  return unasked;
}

void
sb_position_on_restart (SbPosition *self)
{
  if (self->has_gap)
    lose (self);
  self->restarted = TRUE;
  self->record.temporary_zero = FALSE;
}

void
sb_position_confirm (SbPosition *self, const SbMotor *motor, double joint_deg)
{
  double turn_deg = sb_motor_get_turn_deg (motor);

  self->record.awaits_zero &= !self->record.lost;
  settle (self, turn_deg * round ((joint_deg - self->record.drive_deg) / turn_deg));
}
