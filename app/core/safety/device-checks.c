#include "app/core/safety/device-checks.h"

#include "app/core/bus/parts.h"
#include "app/core/model/wording.h"
#include "app/core/safety/supervisor.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define FRESH_US 250000
#define WATCH_US 250000
#define WATCH_PATIENCE_US 1500000
#define LOOK_PERIOD_US 20000
/* At the rotor. Further off, the next turn would fit nearly as well. */
#define NEAR_DEG 120
/* The same at an output shaft, whose gear ratio may be unknown. */
#define OUTPUT_NEAR_DEG 5
/* A joint may rest beyond its travel, but further than this is most likely a slip. */
#define BEYOND_TURNS 2
#define MAX_ANGLE_DEG 2e7

gboolean
sb_bus_look_for_restart (SbBus *self, guint handle, GError **error)
{
  const SbServo *servo = sb_bus_get_servo (self, handle);

  /* The speed tells what to make of the angle. */
  if (!sb_bus_probe_motor (self, handle, error) ||
      !sb_node_ask (servo->node, sb_motor_get_motion_read (servo->motor), NULL, error))
    return FALSE;
  if (sb_tracker_check (servo->tracker))
    return TRUE;
  return sb_set_error (error, SB_ERROR_NO_REPLY, SB_REASONS ("maybe-restarted"));
}

void
sb_bus_note_restart (SbBus *self, guint handle, SbEvidence evidence)
{
  sb_tracker_on_restart (sb_bus_get_servo (self, handle)->tracker, evidence, TRUE);
}

void
sb_bus_expect_restart (SbBus *self, guint handle, SbExpectation expectation)
{
  /* The supply may be shared. A motor that holds a load is not let go, and trips if it loses it. */
  for (guint next = 1; next <= sb_bus_count_motors (self); next++)
    if ((next == handle || expectation == SB_EXPECT_POWER_CYCLE) &&
        sb_bus_get_motor (self, next)->device.state == SB_DEVICE_ARMED)
      sb_stopper_disarm (sb_bus_get_servo (self, next)->stopper);
  sb_outage_begin (sb_bus_get_outage (self), handle, expectation);
}

void
sb_bus_end_restart (SbBus *self)
{
  sb_outage_end (sb_bus_get_outage (self));
}

gboolean
sb_bus_take_restart (SbBus *self, guint handle)
{
  return sb_tracker_take_restart (sb_bus_get_servo (self, handle)->tracker);
}

gboolean
sb_bus_is_at_rest (const SbBus *self, guint handle)
{
  const SbEstimator *estimator = sb_bus_get_servo (self, handle)->estimator;

  return sb_bus_now_us (self) - estimator->time_us <= FRESH_US &&
         sb_estimator_classify_rest (estimator, 0, SB_REST_US) == SB_REST_STILL;
}

gboolean
sb_bus_await_rest (SbBus *self, guint handle, gboolean *at_rest, GError **error)
{
  const SbServo *servo = sb_bus_get_servo (self, handle);
  SbMessage request = { sb_motor_get_motion_read (servo->motor) };
  gint64 start_us = sb_bus_now_us (self);
  SbRest rest = SB_REST_UNKNOWN;

  while (rest == SB_REST_UNKNOWN && sb_bus_now_us (self) - start_us < WATCH_PATIENCE_US)
    {
      if (!sb_bus_ask (self, handle, &request, NULL, error))
        return FALSE;
      rest = sb_estimator_classify_rest (servo->estimator, start_us, WATCH_US);
      if (rest == SB_REST_UNKNOWN && !sb_bus_run (self, LOOK_PERIOD_US, error))
        return FALSE;
    }
  *at_rest = rest == SB_REST_STILL;
  return TRUE;
}

gboolean
sb_bus_confirm_position (SbBus *self, guint handle, double near_deg, GError **error)
{
  const SbServo *servo = sb_bus_get_servo (self, handle);
  const double *bounds = servo->motor->envelope.bounds;
  double ratio = sb_motor_get_ratio (servo->motor);
  double angle_deg;
  double joint_deg;
  double turn_deg = sb_motor_get_turn_deg (servo->motor);
  double slack_deg = sb_motor_reports_output (servo->motor)
                         ? MIN (NEAR_DEG * turn_deg / 360, OUTPUT_NEAR_DEG)
                         : NEAR_DEG;
  double below_deg;

  if (servo->motor->device.driven)
    return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("being-driven"));
  if (!sb_tracker_read_angle (servo->tracker, &angle_deg, error))
    return FALSE;

  joint_deg = isnan (near_deg) ? angle_deg : near_deg * ratio;
  if (!(joint_deg > fmax (bounds[SB_BOUND_TRAVEL_MIN] - BEYOND_TURNS * turn_deg, -MAX_ANGLE_DEG) &&
        joint_deg < fmin (bounds[SB_BOUND_TRAVEL_MAX] + BEYOND_TURNS * turn_deg, MAX_ANGLE_DEG)))
    return SB_REFUSE (error,
                      _ ("%.6g° is far outside the joint’s travel. If it really is there, move it "
                         "back by hand, or widen its safety envelope."),
                      joint_deg / ratio);
  below_deg = angle_deg + turn_deg * floor ((joint_deg - angle_deg) / turn_deg);
  if (!(fabs (remainder (joint_deg - angle_deg, turn_deg)) <= slack_deg))
    return SB_REFUSE (error,
                      _ ("According to its encoder, the joint can be at %.1f° or %.1f°, but not at "
                         "%.6g°. Look again, and enter the closer one."),
                      below_deg / ratio, (below_deg + turn_deg) / ratio, near_deg);
  return sb_tracker_confirm (servo->tracker, joint_deg, error);
}
