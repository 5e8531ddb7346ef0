#include "app/core/procedures/loop.h"

#include "app/core/model/wording.h"
#include "app/core/parameters/shadow.h"
#include "app/core/safety/device-checks.h"
#include "app/core/safety/travel.h"
#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define STILL_US 100000
#define STILL_PATIENCE_US 5000000
#define LOOK_PERIOD_US 5000
#define MIN_ROUND_TRIP_US 20
/* Of the envelope's speed, which leaves room to overshoot. */
#define CAP_SHARE 0.9

static const SbMode modes[SB_N_LOOPS] = { SB_MODE_SPEED, SB_MODE_TO, SB_MODE_TORQUE };

gboolean
sb_motor_has_loop (const SbMotor *motor, SbLoop loop)
{
  return sb_motor_has_mode (motor, modes[loop]);
}

gboolean
sb_motor_check_loop (const SbMotor *motor, SbLoop loop, GError **error)
{
  return sb_motor_has_loop (motor, loop) ||
         SB_REFUSE (error, _ ("This motor has no %s loop that can be commanded."),
                    sb_loop_get_name (loop));
}

gboolean
sb_loop_check_slower_than_bus (SbLoop loop, GError **error)
{
  return loop != SB_LOOP_CURRENT ||
         SB_REFUSE (error,
                    _ ("The bus is too slow for the current loop. Choose speed or position."));
}

SbMotion
sb_loop_get_motion (SbLoop loop, const SbMotor *motor, double target)
{
  double max_dps = sb_motor_get_bound (motor, SB_BOUND_SPEED);

  return (SbMotion){ modes[loop], target, loop == SB_LOOP_POSITION ? CAP_SHARE * max_dps : 0,
                     .cap_only_lowers = TRUE, .is_local = TRUE };
}

static void
note_limit (SbLoopLimits *self, SbRunLimitKind kind, double value)
{
  gboolean is_current = kind == SB_RUN_LIMIT_TORQUE || kind == SB_RUN_LIMIT_CURRENT_CAP;
  double *lowest = is_current ? &self->current_a : &self->speed_dps;

  if (!(value > 0) || value >= *lowest)
    return;
  *lowest = value;
  *(is_current ? &self->current_kind : &self->speed_kind) = kind;
}

static void
note_setting (SbShadow *shadow, const SbParameter *parameter, SbRun *run, SbLoopLimits *limits)
{
  SbValue value = sb_shadow_get_value (shadow, parameter, SB_STORE_RAM);
  SbGearing gearing = sb_motor_get_gearing (shadow->motor);
  double number = sb_parameter_to_value (parameter, &gearing, value.basis);
  const char *name = parameter->info->name;

  if (parameter->info->group <= SB_GROUP_CURRENT_LOOP && !isnan (number) &&
      run->n_gains < SB_RUN_MAX_GAINS)
    run->gains[run->n_gains++] = (SbGain){ parameter, value.basis, value.state != SB_VALUE_READ };
  else if (run->loop == SB_LOOP_CURRENT)
    return;
  else if (g_str_equal (name, "limit.torque"))
    note_limit (limits, SB_RUN_LIMIT_TORQUE, number);
  else if (g_str_equal (name, "ramp.speed") && number > 0)
    limits->ramp_dps_per_s = number;
  else if (g_str_equal (name, "limit.speed"))
    note_limit (limits, SB_RUN_LIMIT_SPEED, number);
  else if (g_str_equal (name, SB_POSITION_SPEED) && run->loop == SB_LOOP_POSITION)
    note_limit (limits, SB_RUN_LIMIT_POSITION_SPEED, number);
}

gboolean
sb_loop_begin_run (SbBus *bus,
                   guint handle,
                   SbLoop loop,
                   SbRun *run,
                   SbLoopLimits *limits,
                   GError **error)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, error);

  *run = (SbRun){
    .motor = handle, .loop = loop, .figures = { NAN, NAN, NAN, NAN, NAN }, .peak_current_a = NAN
  };
  *limits = (SbLoopLimits){ NAN, NAN, NAN };
  for (guint i = 0; shadow != NULL && i < shadow->parameters->len; i++)
    {
      const SbParameter *parameter = shadow->parameters->pdata[i];

      /* Asking for what the firmware may lack could hold a square wave up. */
      if (!parameter->registers[SB_STORE_RAM].optional)
        note_setting (shadow, parameter, run, limits);
    }
  return shadow != NULL && sb_shadow_check (shadow, error);
}

GArray *
sb_loop_new_record (const SbBus *bus, double duration_s)
{
  double rate_hz = G_USEC_PER_SEC / fmax (sb_bus_get_stats (bus).round_trip_us, MIN_ROUND_TRIP_US);

  return g_array_sized_new (FALSE, FALSE, sizeof (SbSample), (guint) (duration_s * rate_hz));
}

/* A request may hold more than the protocol's frame has room for. */
static gboolean
sends_effort_cap (const SbMotor *motor, const SbMessage *request)
{
  SbMessage sent;
  SbFrame frame;

  return sb_encode (&motor->dialect, request, &frame, NULL) &&
         sb_decode_request (&motor->dialect, &frame, &sent) &&
         sb_message_has (&sent, SB_FIELD_EFFORT_CAP);
}

void
sb_loop_limits_add_move (SbLoopLimits *self, const SbMotor *motor, const SbMove *move)
{
  note_limit (self, SB_RUN_LIMIT_SPEED_CAP, move->motion.cap_dps);
  if (sends_effort_cap (motor, &move->request) &&
      sb_motor_get_parameter (motor, "limit.torque") != NULL)
    note_limit (self, SB_RUN_LIMIT_CURRENT_CAP, motor->envelope.bounds[SB_BOUND_CURRENT]);
}

double
sb_motor_get_room_deg (const SbMotor *motor, double angle_deg)
{
  double ratio = sb_motor_get_ratio (motor);

  return fmax (fmin (angle_deg - sb_motor_get_travel_end (motor, -1).angle_deg / ratio,
                     sb_motor_get_travel_end (motor, 1).angle_deg / ratio - angle_deg),
               0);
}

gboolean
sb_loop_check_travel (double needed_deg, double allowed_deg, GError **error)
{
  return needed_deg <= allowed_deg ||
         SB_REFUSE (error,
                    _ ("This test needs %.4g° of travel either way, but only %.4g° is available. "
                       "Choose a smaller size, or allow more travel."),
                    needed_deg, allowed_deg);
}

gboolean
sb_loop_read_angle_deg (SbBus *bus, guint handle, double *angle_deg, GError **error)
{
  SbSample sample;

  if (!sb_bus_read_sample (bus, handle, &sample, error))
    return FALSE;
  *angle_deg =
      sample.values[SB_CHANNEL_ANGLE] / sb_motor_get_ratio (sb_bus_get_motor (bus, handle));
  return !isnan (*angle_deg) || sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("no-angle"));
}

gboolean
sb_loop_bring_to_rest (SbBus *bus, guint handle, GError **error)
{
  gboolean at_rest = sb_bus_is_at_rest (bus, handle);
  gint64 start_us;

  /* One that stands still is left as it is: it may be holding a load. */
  if (!sb_bus_get_motor (bus, handle)->device.driven)
    {
      if (!at_rest && !sb_bus_await_rest (bus, handle, &at_rest, error))
        return FALSE;
      if (at_rest)
        return TRUE;
    }
  if (!sb_control_command (bus, handle, &(SbMotion){ SB_MODE_SPEED }, NULL, error))
    return FALSE;

  start_us = sb_bus_now_us (bus);
  if (!sb_control_wait (bus, handle, STILL_US, error))
    return FALSE;
  while (!sb_bus_is_at_rest (bus, handle) && sb_bus_now_us (bus) < start_us + STILL_PATIENCE_US)
    if (!sb_control_wait (bus, handle, LOOK_PERIOD_US, error))
      return FALSE;
  return TRUE;
}

gboolean
sb_loop_end_run (SbBus *bus, guint handle, GError **error)
{
  return sb_control_check_not_restarted (bus, handle, error);
}
