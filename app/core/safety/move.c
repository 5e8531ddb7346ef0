#include "app/core/safety/move.h"

#include "app/core/model/naming.h"
#include "app/core/model/wording.h"
#include "app/core/safety/travel.h"
#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

/* A bound that was typed at the output and stored at the rotor may be off in its last digit. */
#define ROUNDING 1e-6
/* Closer than this, noise would decide between no move and a whole turn. */
#define SAME_ANGLE_DEG 0.2
#define SAME_MOVE_DEG 2
/* A turning shaft goes on for about this long between a preview and its command. */
#define DRIFT_S 0.25

static const struct
{
  const char *name;
  const char *label;
  const char *unit;
  SbOp needs;
} modes[SB_N_MODES] = {
  { "torque", N_ ("Torque"), "A", SB_OP_TORQUE },
  { "power", N_ ("Open loop"), "", SB_OP_POWER },
  { "speed", N_ ("Speed"), "°/s", SB_OP_SPEED },
  { "to", N_ ("Move to"), "°", SB_OP_MOVE_TO },
  { "turn", N_ ("Turn to"), "°", SB_OP_MOVE_TO },
  { "by", N_ ("Move by"), "°", SB_OP_MOVE_TO },
  { "home", N_ ("Return to origin"), NULL, SB_OP_HOME },
  { "home-shortest", N_ ("Nearest origin"), NULL, SB_OP_HOME_SHORTEST },
};

const char *
sb_mode_get_name (SbMode mode)
{
  return modes[mode].name;
}

const char *
sb_mode_get_label (SbMode mode)
{
  return _ (modes[mode].label);
}

const char *
sb_mode_get_unit (SbMode mode)
{
  return modes[mode].unit;
}

static gboolean
can (const SbMotor *motor, SbOp op)
{
  return sb_dialect_can (&motor->dialect, op, 0);
}

gboolean
sb_motor_has_mode (const SbMotor *motor, SbMode mode)
{
  SbScales scales = sb_motor_get_scales (motor);

  if (mode == SB_MODE_TORQUE && scales.effort != SB_EFFORT_IQ)
    return FALSE;
  if (mode == SB_MODE_POWER && scales.ignores_power)
    return FALSE;
  return can (motor, modes[mode].needs);
}

static gboolean
check_bound (const SbMotor *motor, SbBound bound, double value, GError **error)
{
  double limit = sb_motor_get_bound (motor, bound);
  const char *unit = sb_bound_get_unit (bound);

  if (!(value > limit + ROUNDING))
    return TRUE;
  return SB_REFUSE (error,
                    _ ("%.6g %s is outside this motor’s safety envelope: the %s is %.6g %s. Use a "
                       "smaller value, or change the envelope."),
                    value, unit, sb_bound_get_display_name (bound), limit, unit);
}

/* At the end of its travel, a motor may only be driven back. */
static gboolean
check_direction (const SbMove *self, const SbMotor *motor, GError **error)
{
  SbTravelEnd end = sb_motor_get_travel_end (motor, self->target);

  if (self->target == 0 || isinf (end.angle_deg) ||
      (end.angle_deg - self->from.angle_deg) * self->target > 0)
    return TRUE;
  return sb_set_error (error, SB_ERROR_REFUSED,
                       SB_REASONS (end.is_drives ? "at-limit" : "at-travel-end",
                                   { end.angle_deg / sb_motor_get_ratio (motor) },
                                   { sb_travel_get_bound_name (self->target) }));
}

static gboolean
check_target (const SbMove *self, const SbMotor *motor, double direction, GError **error)
{
  SbTravelEnd end = sb_motor_get_travel_end (motor, direction);
  double ratio = sb_motor_get_ratio (motor);

  if (direction * (self->target - end.angle_deg) <= ROUNDING)
    return TRUE;
  if (end.is_drives)
    return SB_REFUSE (error,
                      _ ("A move to %.6g° would pass the drive’s own angle limit of %.6g°. Choose "
                         "a nearer target, or change that limit."),
                      self->target / ratio, end.angle_deg / ratio);
  return SB_REFUSE (error,
                    _ ("A move to %.6g° would take the motor outside its safety envelope: the %s "
                       "is %.6g°. Choose a nearer target, or change that limit."),
                    self->target / ratio, sb_travel_get_bound_display_name (direction),
                    end.angle_deg / ratio);
}

static gboolean
plan_effort (SbMove *self, const SbMotor *motor, GError **error)
{
  gboolean is_torque = self->motion.mode == SB_MODE_TORQUE;

  self->channel = SB_CHANNEL_EFFORT;
  self->target =
      round (self->motion.target / (is_torque ? sb_motor_get_scales (motor).amps_per_count : 1));
  self->request.op = modes[self->motion.mode].needs;
  sb_message_set (&self->request, SB_FIELD_EFFORT, self->target);
  return (!is_torque || check_bound (motor, SB_BOUND_CURRENT, fabs (self->motion.target), error)) &&
         check_direction (self, motor, error);
}

static SbMessage
make_speed_request (const SbMotor *motor, double speed_dps, double effort_limit)
{
  SbMessage request = { SB_OP_SPEED, .motor_id = motor->id };
  SbScales scales = sb_motor_get_scales (motor);
  double cap = motor->envelope.bounds[SB_BOUND_CURRENT] / scales.amps_per_count;

  cap = isnan (cap) ? scales.max_effort : CLAMP (floor (cap), 1, scales.max_effort);
  sb_message_set (&request, SB_FIELD_SPEED_DPS, speed_dps);
  sb_message_set (&request, SB_FIELD_EFFORT_CAP, effort_limit >= 1 ? MIN (cap, effort_limit) : cap);
  return request;
}

static gboolean
plan_speed (SbMove *self, const SbMotor *motor, GError **error)
{
  self->channel = SB_CHANNEL_SPEED;
  self->target = self->motion.target * sb_motor_get_ratio (motor);
  self->request = make_speed_request (motor, self->target, self->from.effort_limit);
  return check_bound (motor, SB_BOUND_SPEED, fabs (self->motion.target), error) &&
         check_direction (self, motor, error);
}

static void
ask (SbMove *self, const SbMotor *motor, SbOp capped, SbOp plain, SbField field, double value)
{
  self->request.op = can (motor, capped) ? capped : plain;
  sb_message_set (&self->request, field, value);
}

static gboolean
can_send (const SbMove *self, const SbMotor *motor, GError **error)
{
  SbFrame frame;

  return sb_encode (&motor->dialect, &self->request, &frame, error);
}

/* The drive's own commands for this are never used: their turn is that of a gearbox which the
 * drive may have without our knowing. */
static double
aim_within_turn (const SbMove *self, const SbMotor *motor)
{
  double turn_deg = 360 * sb_motor_get_ratio (motor);
  double sign = self->motion.reverse ? -1 : 1;
  double travel_deg =
      remainder (self->motion.target * sb_motor_get_ratio (motor) - self->from.angle_deg, turn_deg);

  if (fabs (travel_deg) > SAME_ANGLE_DEG && travel_deg * sign < 0)
    travel_deg += sign * turn_deg;
  return self->from.angle_deg + travel_deg;
}

/* Returns whether a command of the drive's own will do. */
static gboolean
aim (SbMove *self, const SbMotor *motor)
{
  double asked_deg = self->motion.target * sb_motor_get_ratio (motor);
  double from_deg = self->from.angle_deg;

  switch (self->motion.mode)
    {
    case SB_MODE_TURN:
      self->target = aim_within_turn (self, motor);
      return FALSE;
    case SB_MODE_BY:
      self->target = from_deg + asked_deg;
      ask (self, motor, SB_OP_MOVE_BY_CAPPED, SB_OP_MOVE_BY, SB_FIELD_ANGLE_DEG, asked_deg);
      /* A drive may add it to the target in force, not to where it is. */
      return !self->from.holds_target && can_send (self, motor, NULL);
    case SB_MODE_HOME:
    case SB_MODE_HOME_SHORTEST:
      self->target = self->motion.mode == SB_MODE_HOME ? 0 : from_deg - remainder (from_deg, 360);
      self->request.op = modes[self->motion.mode].needs;
      return motor->device.carried_deg == 0;
    default:
      self->target = asked_deg;
      return FALSE;
    }
}

static gboolean
plan_position (SbMove *self, const SbMotor *motor, GError **error)
{
  double ratio = sb_motor_get_ratio (motor);
  double cap_dps = self->motion.cap_dps;

  if (isnan (self->from.angle_deg))
    return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("no-angle"));
  if (self->motion.mode == SB_MODE_TURN && !(self->motion.target >= 0 && self->motion.target < 360))
    return SB_REFUSE (error,
                      _ ("An angle within one turn must be at least 0° and less than 360°."));
  if (!(cap_dps >= 0) || (cap_dps > 0 && cap_dps * ratio < 1))
    return SB_REFUSE (error, _ ("The speed cap must be at least %.3g °/s."), 1 / ratio);

  self->channel = SB_CHANNEL_ANGLE;
  self->cap_dps =
      cap_dps > 0 ? cap_dps * ratio : MAX (motor->envelope.bounds[SB_BOUND_SPEED] / 2, 1);
  sb_message_set (&self->request, SB_FIELD_SPEED_CAP_DPS, self->cap_dps);
  /* What the drive has no command for, or none with that range, becomes an absolute move. */
  if (!aim (self, motor))
    self->request = sb_move_get_repeat (self, motor);
  return check_bound (motor, SB_BOUND_SPEED, cap_dps, error) &&
         check_target (self, motor, -1, error) && check_target (self, motor, 1, error);
}

gboolean
sb_move_plan (SbMove *self,
              const SbMotor *motor,
              const SbMotion *motion,
              const SbPose *from,
              GError **error)
{
  gboolean planned;

  *self = (SbMove){ *motion, { .motor_id = motor->id }, *from };
  if (!sb_motor_has_mode (motor, motion->mode))
    return SB_REFUSE (error, _ ("This %s motor has no “%s” mode. Use another."),
                      motor->dialect.protocol->name, modes[motion->mode].name);
  if (!isfinite (motion->target))
    return SB_REFUSE (error, _ ("The target is not a finite number."));
  if (!sb_motor_check_position (
          motor, motion->mode >= SB_MODE_TO && motion->mode != SB_MODE_BY && !motion->is_local,
          error))
    return FALSE;

  if (motion->mode == SB_MODE_TORQUE || motion->mode == SB_MODE_POWER)
    planned = plan_effort (self, motor, error);
  else if (motion->mode == SB_MODE_SPEED)
    planned = plan_speed (self, motor, error);
  else
    planned = plan_position (self, motor, error);
  return planned && can_send (self, motor, error);
}

gboolean
sb_move_check_same (const SbMove *self, const SbMove *shown, const SbMotor *motor, GError **error)
{
  double slack_deg = SAME_MOVE_DEG + fmax (fabs (shown->from.speed_dps) * DRIFT_S, 0);
  g_autofree char *text = NULL;

  if (self->channel != SB_CHANNEL_ANGLE ||
      (fabs (self->target - shown->target) <= slack_deg &&
       fabs (self->from.angle_deg - shown->from.angle_deg) <= slack_deg))
    return TRUE;
  text = sb_move_describe (self, motor);
  return SB_REFUSE (
      error,
      _ ("Nothing was sent, because the move has changed since it was shown. It would now be: %s"),
      text);
}

SbMessage
sb_move_get_repeat (const SbMove *self, const SbMotor *motor)
{
  SbMove absolute = *self;

  if (self->channel == SB_CHANNEL_ANGLE)
    ask (&absolute, motor, SB_OP_MOVE_TO_CAPPED, SB_OP_MOVE_TO, SB_FIELD_ANGLE_DEG,
         self->target - motor->device.carried_deg);
  return absolute.request;
}

SbMessage
sb_move_get_brake (const SbMotor *motor)
{
  return make_speed_request (motor, 0, 0);
}

SbReasons
sb_move_explain (const SbMove *self, const SbMotor *motor)
{
  double ratio = sb_motor_get_ratio (motor);
  const SbSeries *halving = sb_motor_find_halving_series (motor);
  double from_deg = self->from.angle_deg / ratio;
  double to_deg = self->target / ratio;

  if (self->motion.window_deg > 0)
    return *SB_REASONS ("follow", { self->motion.window_deg, from_deg });
  switch (self->motion.mode)
    {
    case SB_MODE_TORQUE:
      if (halving != NULL)
        return *SB_REASONS ("torque-assumed", { self->motion.target }, { halving->label });
      return *SB_REASONS (sb_motor_get_scales (motor).current_assumed ? "torque-unscaled"
                                                                      : "torque",
                          { self->motion.target });
    case SB_MODE_POWER:
      return *SB_REASONS ("power", { self->target });
    case SB_MODE_SPEED:
      return *SB_REASONS ("speed", { self->motion.target });
    default:
      return *SB_REASONS ("move", { from_deg, to_deg, (self->target - self->from.angle_deg) / ratio,
                                    self->cap_dps / ratio });
    }
}

char *
sb_move_describe (const SbMove *self, const SbMotor *motor)
{
  SbReasons reasons = sb_move_explain (self, motor);

  return sb_reasons_describe (&reasons);
}
