#include "app/core/procedures/step-return.h"

#include "app/core/safety/device-checks.h"
#include "app/core/safety/travel.h"
#include "app/core/safety/watch.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define LOOK_PERIOD_US 2000
#define SETTLE_US 100000
#define REST_PATIENCE_US 3000000
#define HEADWAY_PATIENCE_US 600000
#define MAX_APPROACHES 3

/* These four are the rotor's. Within the first it is left alone, and within the second it does not
 * try again. */
#define AIM_DEG 0.1
#define NEAR_DEG 0.4
#define TOLERANCE_DEG 2
#define CREEP_DPS 12
/* Of the way back, where that is more than the tolerance. */
#define TOLERANCE_SHARE 0.01

/* Of the envelope's, after a step that had no speed of its own. */
#define SPEED_SHARE (1.0 / 6)
/* It slows down by this factor at a time, and this much sooner than it would have to. */
#define SLOWING 3
#define BRAKING_MARGIN 1.3
#define BRAKED_SHARE 0.3
#define MIN_BRAKING_S 0.03
#define REACTION_S 0.04
/* How long a usual loop creeps on after its command to stop. */
#define RUN_ON_S 0.01

/* In the output shaft's units. */
typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  double origin_deg;
  double top_dps;
  double creep_dps;
  double braking_s; /* how far it has been seen to run on, for each °/s */
  double ramp_dps2; /* the drive's; 0 for none */
  double angle_deg;
  double speed_dps;
} Return;

gboolean
sb_step_return_check (const SbMotor *motor, GError **error)
{
  return sb_motor_has_loop (motor, SB_LOOP_SPEED) ||
         SB_REFUSE (error, _ ("This motor has no speed mode, so it cannot return to its start."));
}

double
sb_step_return_find_origin_deg (const SbMotor *motor, double angle_deg)
{
  double ratio = sb_motor_get_ratio (motor);

  return CLAMP (angle_deg, sb_motor_get_travel_end (motor, -1).angle_deg / ratio,
                sb_motor_get_travel_end (motor, 1).angle_deg / ratio);
}

gboolean
sb_step_return_prepare (SbBus *bus, guint handle, double *origin_deg, GError **error)
{
  double angle_deg;

  if (!sb_loop_bring_to_rest (bus, handle, error) ||
      !sb_loop_read_angle_deg (bus, handle, &angle_deg, error))
    return FALSE;
  *origin_deg = sb_step_return_find_origin_deg (sb_bus_get_motor (bus, handle), angle_deg);
  return TRUE;
}

static double
from_rotor (const Return *self, double value)
{
  return value * sb_motor_get_turn_deg (self->motor) / 360 / sb_motor_get_ratio (self->motor);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Return *self = data;
  double ratio = sb_motor_get_ratio (self->motor);

  if (sample->motor != self->motor->handle)
    return;
  if (!isnan (sample->values[SB_CHANNEL_ANGLE]))
    self->angle_deg = sample->values[SB_CHANNEL_ANGLE] / ratio;
  if (!isnan (sample->values[SB_CHANNEL_SPEED]))
    self->speed_dps = sample->values[SB_CHANNEL_SPEED] / ratio;
}

static gboolean
command (const Return *self, SbLoop loop, double target, GError **error)
{
  SbMotion motion = sb_loop_get_motion (loop, self->motor, target);

  return sb_control_command (self->bus, self->motor->handle, &motion, NULL, error);
}

/* One that rings never comes to rest. Where it then is decides. */
static gboolean
await_rest (Return *self, gint64 patience_us, GError **error)
{
  guint handle = self->motor->handle;
  gint64 end_us = sb_bus_now_us (self->bus) + patience_us;

  if (!sb_control_wait (self->bus, handle, SETTLE_US, error))
    return FALSE;
  while (!sb_bus_is_at_rest (self->bus, handle) && sb_bus_now_us (self->bus) < end_us)
    if (!sb_control_wait (self->bus, handle, LOOK_PERIOD_US, error))
      return FALSE;
  return sb_loop_read_angle_deg (self->bus, handle, &self->angle_deg, error);
}

static double
get_stopping_deg (const Return *self, double speed_dps)
{
  double ratio = sb_motor_get_ratio (self->motor);
  double ramp_s = self->ramp_dps2 > 0 ? speed_dps / (2 * self->ramp_dps2) : 0;

  return BRAKING_MARGIN * fmax (sb_braking_distance_deg (self->motor, speed_dps * ratio) / ratio,
                                speed_dps * (fmax (self->braking_s, ramp_s) + REACTION_S));
}

/* The highest of its speeds from which it can still stop in that distance. */
static double
choose_speed_dps (const Return *self, double distance_deg)
{
  double speed_dps = self->top_dps;

  while (speed_dps > self->creep_dps && get_stopping_deg (self, speed_dps) > distance_deg)
    speed_dps /= SLOWING;
  return fmax (speed_dps, self->creep_dps);
}

/* How far it may go on. It ends early where the supervisor would have to brake it. */
static double
get_remaining_deg (const Return *self, double direction, double speed_dps)
{
  double end_deg =
      sb_motor_get_travel_end (self->motor, direction).angle_deg / sb_motor_get_ratio (self->motor);

  return fmin (direction * (self->origin_deg - self->angle_deg) - RUN_ON_S * speed_dps,
               direction * (end_deg - self->angle_deg) - get_stopping_deg (self, speed_dps));
}

/* Towards an end of its travel it brakes first. The supervisor takes a motor that has only just
 * been told to slow down for one that hardly can. */
static gboolean
change_speed (Return *self, double speed_dps, GError **error)
{
  gint64 end_us = sb_bus_now_us (self->bus) + REST_PATIENCE_US;

  if (isfinite (sb_motor_get_travel_end (self->motor, speed_dps).angle_deg) &&
      self->speed_dps / speed_dps > 1)
    {
      if (!command (self, SB_LOOP_SPEED, 0, error))
        return FALSE;
      while (self->speed_dps / speed_dps > BRAKED_SHARE && sb_bus_now_us (self->bus) < end_us)
        if (!sb_control_wait (self->bus, self->motor->handle, LOOK_PERIOD_US, error))
          return FALSE;
    }
  return command (self, SB_LOOP_SPEED, speed_dps, error);
}

/* By a few falling speeds. Steering by the distance would close a loop of our own around gains that
 * may barely be stable. */
static gboolean
approach (Return *self, GError **error)
{
  double direction = copysign (1, self->origin_deg - self->angle_deg);
  double nearest_deg = INFINITY;
  gint64 headway_us = sb_bus_now_us (self->bus);
  double speed_dps = INFINITY;

  while (get_remaining_deg (self, direction, self->creep_dps) > 0)
    {
      double distance_deg = fabs (self->origin_deg - self->angle_deg);
      double wanted_dps = fmin (choose_speed_dps (self, distance_deg), speed_dps);

      if (distance_deg < nearest_deg - from_rotor (self, NEAR_DEG) / 2)
        {
          nearest_deg = distance_deg;
          headway_us = sb_bus_now_us (self->bus);
        }
      else if (sb_bus_now_us (self->bus) > headway_us + HEADWAY_PATIENCE_US)
        {
          if (speed_dps >= self->top_dps)
            break;
          /* Weak gains need more speed to overcome friction or a load. */
          wanted_dps = self->creep_dps = fmin (speed_dps * SLOWING, self->top_dps);
          headway_us = sb_bus_now_us (self->bus);
        }
      if (wanted_dps != speed_dps && !change_speed (self, direction * wanted_dps, error))
        return FALSE;
      speed_dps = wanted_dps;
      if (!sb_control_wait (self->bus, self->motor->handle, LOOK_PERIOD_US, error))
        return FALSE;
    }
  return isinf (speed_dps) ||
         (command (self, SB_LOOP_SPEED, 0, error) && await_rest (self, REST_PATIENCE_US, error));
}

static gboolean
is_within (const Return *self, double distance_deg)
{
  return fabs (self->angle_deg - self->origin_deg) <= distance_deg;
}

static gboolean
go_back (Return *self, const SbRun *step, GError **error)
{
  gint64 step_us = (gint64) (step->duration_s * G_USEC_PER_SEC);
  double braked_deg;
  double tolerance_deg;

  if (!sb_loop_read_angle_deg (self->bus, step->motor, &braked_deg, error) ||
      (step->loop == SB_LOOP_POSITION &&
       !command (self, SB_LOOP_POSITION, self->origin_deg, error)) ||
      !await_rest (self, step_us + REST_PATIENCE_US, error))
    return FALSE;
  if (step->loop == SB_LOOP_SPEED)
    self->braking_s = fmax (fabs (self->angle_deg - braked_deg) / self->top_dps, MIN_BRAKING_S);
  tolerance_deg = fmax (from_rotor (self, TOLERANCE_DEG),
                        TOLERANCE_SHARE * fabs (braked_deg - self->origin_deg));

  /* After a position step too, as its steady error would add up from step to step. */
  for (guint i = 0;
       i < MAX_APPROACHES && !is_within (self, from_rotor (self, i == 0 ? AIM_DEG : NEAR_DEG)); i++)
    if (!approach (self, error))
      return FALSE;
  if (!sb_loop_end_run (self->bus, step->motor, error))
    return FALSE;
  if (is_within (self, tolerance_deg) ||
      (sb_motor_get_room_deg (self->motor, self->origin_deg) <
           get_stopping_deg (self, self->creep_dps) &&
       is_within (self, tolerance_deg + get_stopping_deg (self, self->creep_dps))))
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("The motor did not return to its start: it is at %.2f°, not %.2f°. Check its "
                  "load and gains."),
               self->angle_deg, self->origin_deg);
  return FALSE;
}

gboolean
sb_step_return_run (SbBus *bus, const SbRun *step, double origin_deg, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  Return self = { bus, sb_bus_get_motor (bus, step->motor), origin_deg };
  gboolean done;

  self.top_dps = step->loop == SB_LOOP_SPEED
                     ? fabs (step->to - step->from)
                     : SPEED_SHARE * sb_motor_get_bound (self.motor, SB_BOUND_SPEED);
  self.braking_s = MIN_BRAKING_S;
  self.ramp_dps2 = step->limits[SB_RUN_LIMIT_RAMP].value;
  self.creep_dps = fmin (from_rotor (&self, CREEP_DPS), self.top_dps);
  sb_bus_add_observer (bus, &observer, &self);
  sb_control_set_focus (bus, step->motor);
  done = go_back (&self, step, error);
  sb_control_set_focus (bus, 0);
  sb_bus_remove_observer (bus, &self);
  return done;
}
