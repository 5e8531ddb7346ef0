#include "app/core/motion/move.h"

#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define EFFORT_CAP_MAX 2048
#define POWER_CAP 850
/* A bound that was typed at the output and stored at the rotor may be off in its last digit. */
#define ROUNDING 1e-6
/* Closer than this, noise would decide between no move and a whole turn. */
#define SAME_ANGLE_DEG 0.2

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
  gboolean has_iq = sb_motor_get_scales (motor).effort == SB_EFFORT_IQ;

  if (mode == SB_MODE_TORQUE && !has_iq)
    return FALSE;
  if (mode == SB_MODE_POWER && has_iq && sb_motor_get_series (motor) != SB_SERIES_UNKNOWN)
    return FALSE;
  return can (motor, modes[mode].needs);
}

static gboolean
check_bound (const SbMotor *motor, SbBound bound, double value, GError **error)
{
  double limit = sb_motor_get_bound (motor, bound);
  const char *unit = sb_bound_get_unit (bound);

  if (bound == SB_BOUND_TRAVEL_MIN ? !(value < limit - ROUNDING) : !(value > limit + ROUNDING))
    return TRUE;
  return SB_REFUSE (
      error,
      _ ("%.6g %s is outside this motor’s safety envelope, whose %s is %.6g %s. Ask for "
         "less, or change the envelope."),
      value, unit, sb_bound_get_name (bound), limit, unit);
}

/* At the end of its travel, a motor may only be driven back. */
static gboolean
check_direction (const SbMove *self, const SbMotor *motor, GError **error)
{
  const double *bounds = motor->envelope.bounds;
  double end_deg = bounds[self->target > 0 ? SB_BOUND_TRAVEL_MAX : SB_BOUND_TRAVEL_MIN];

  if (self->target == 0 || isnan (end_deg) || (end_deg - self->from.angle_deg) * self->target > 0)
    return TRUE;
  return SB_REFUSE (
      error,
      _ ("The motor is at the end of its safety envelope’s travel. Drive it the other way."));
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

static gboolean
plan_speed (SbMove *self, const SbMotor *motor, GError **error)
{
  double cap =
      motor->envelope.bounds[SB_BOUND_CURRENT] / sb_motor_get_scales (motor).amps_per_count;

  cap = isnan (cap) ? POWER_CAP : CLAMP (floor (cap), 1, EFFORT_CAP_MAX);
  self->channel = SB_CHANNEL_SPEED;
  self->target = self->motion.target * sb_motor_get_ratio (motor);
  self->request.op = SB_OP_SPEED;
  sb_message_set (&self->request, SB_FIELD_SPEED_DPS, self->target);
  sb_message_set (&self->request, SB_FIELD_EFFORT_CAP,
                  self->from.effort_limit >= 1 ? MIN (cap, self->from.effort_limit) : cap);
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

/* Returns whether the drive's own command for it will do. */
static gboolean
aim_within_turn (SbMove *self, const SbMotor *motor)
{
  double ratio = sb_motor_get_ratio (motor);
  double turn_deg = 360 * ratio;
  double goal_deg = self->motion.target * ratio;
  double sign = self->motion.reverse ? -1 : 1;
  /* Where a drive's turn ends behind a gearbox is not documented. */
  gboolean native = ratio == 1 && self->from.turn_angle_deg < 360;
  double travel_deg =
      remainder (goal_deg - (native ? self->from.turn_angle_deg : self->from.angle_deg), turn_deg);

  if (fabs (travel_deg) <= SAME_ANGLE_DEG)
    native = FALSE;
  else if (travel_deg * sign < 0)
    travel_deg += sign * turn_deg;
  self->target = self->from.angle_deg + travel_deg;
  ask (self, motor, SB_OP_TURN_TO_CAPPED, SB_OP_TURN_TO, SB_FIELD_TURN_ANGLE_DEG, goal_deg);
  sb_message_set (&self->request, SB_FIELD_REVERSE, self->motion.reverse != 0);
  return native && can_send (self, motor, NULL);
}

static gboolean
aim (SbMove *self, const SbMotor *motor)
{
  double asked_deg = self->motion.target * sb_motor_get_ratio (motor);
  double from_deg = self->from.angle_deg;

  switch (self->motion.mode)
    {
    case SB_MODE_TURN:
      return aim_within_turn (self, motor);
    case SB_MODE_BY:
      self->target = from_deg + asked_deg;
      ask (self, motor, SB_OP_MOVE_BY_CAPPED, SB_OP_MOVE_BY, SB_FIELD_ANGLE_DEG, asked_deg);
      /* A drive may add it to the target in force, not to where it is. */
      return !self->from.holds_target && can_send (self, motor, NULL);
    case SB_MODE_HOME:
    case SB_MODE_HOME_SHORTEST:
      self->target = self->motion.mode == SB_MODE_HOME ? 0 : from_deg - remainder (from_deg, 360);
      self->request.op = modes[self->motion.mode].needs;
      return TRUE;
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
    return SB_REFUSE (error, _ ("The motor does not tell its angle, so the travel is unknown."));
  if (self->motion.mode == SB_MODE_TURN && !(self->motion.target >= 0 && self->motion.target < 360))
    return SB_REFUSE (error, _ ("An angle within one turn is from 0° to under 360°."));
  if (!(cap_dps >= 0) || (cap_dps > 0 && cap_dps * ratio < 1))
    return SB_REFUSE (error, _ ("A speed cap is at least %.3g °/s."), 1 / ratio);

  self->channel = SB_CHANNEL_ANGLE;
  self->cap_dps =
      cap_dps > 0 ? cap_dps * ratio : MAX (motor->envelope.bounds[SB_BOUND_SPEED] / 2, 1);
  sb_message_set (&self->request, SB_FIELD_SPEED_CAP_DPS, self->cap_dps);
  /* What the drive has no command for, or none with that range, becomes an absolute move. */
  if (!aim (self, motor))
    ask (self, motor, SB_OP_MOVE_TO_CAPPED, SB_OP_MOVE_TO, SB_FIELD_ANGLE_DEG, self->target);
  return check_bound (motor, SB_BOUND_SPEED, cap_dps, error) &&
         check_bound (motor, SB_BOUND_TRAVEL_MIN, self->target / ratio, error) &&
         check_bound (motor, SB_BOUND_TRAVEL_MAX, self->target / ratio, error);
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

  if (motion->mode == SB_MODE_TORQUE || motion->mode == SB_MODE_POWER)
    planned = plan_effort (self, motor, error);
  else if (motion->mode == SB_MODE_SPEED)
    planned = plan_speed (self, motor, error);
  else
    planned = plan_position (self, motor, error);
  return planned && can_send (self, motor, error);
}

char *
sb_move_describe (const SbMove *self, const SbMotor *motor)
{
  double ratio = sb_motor_get_ratio (motor);

  if (self->motion.window_deg > 0)
    return g_strdup_printf (_ ("Follow a changing target, within %.4g° of %.1f°."),
                            self->motion.window_deg, self->from.angle_deg / ratio);
  switch (self->motion.mode)
    {
    case SB_MODE_TORQUE:
      return g_strdup_printf (
          sb_motor_get_scales (motor).current_assumed
              ? _ ("Apply %.6g A, or half of that if the series is MF. The drive’s own limits do "
                   "not hold, and a free shaft keeps speeding up.")
              : _ ("Apply %.6g A. The drive’s own limits do not hold, and a free shaft keeps "
                   "speeding up."),
          self->motion.target);
    case SB_MODE_POWER:
      return g_strdup_printf (
          _ ("Apply an open-loop output of %.0f. The drive’s own limits do not hold."),
          self->target);
    case SB_MODE_SPEED:
      return g_strdup_printf (_ ("Turn at %.6g °/s."), self->motion.target);
    default:
      return g_strdup_printf (
          _ ("Move from %.1f° to %.1f°: a travel of %+.1f°, at up to %.4g °/s."),
          self->from.angle_deg / ratio, self->target / ratio,
          (self->target - self->from.angle_deg) / ratio, self->cap_dps / ratio);
    }
}
