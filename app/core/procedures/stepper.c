#include "app/core/procedures/stepper.h"

#include "app/core/safety/device-checks.h"
#include "app/core/safety/estimator.h"
#include "app/core/safety/watch.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define LOOK_PERIOD_US 1000
#define ANGLE_PATIENCE_US 200000
#define CREEP_US 60000
#define CREEP_SHARE 0.02
#define LET_GO_US 20000
#define REST_PERIOD_US 250000
#define MIN_REST_PERIODS 4
#define MAX_REST_PERIODS 8
#define RUNNING_SHARE 0.1
/* Of the envelope's. A position command's own cap lies below the first. */
#define MAX_SPEED_SHARE 0.97
#define EXCESS_CURRENT_SHARE 1.04
#define EXCESS_CURRENT_US 5000
/* One reading may be a spike. */
#define READINGS_NEEDED 2
#define BEGUN_SHARE 0.03
#define TURNING_SHARE 0.6

typedef struct
{
  SbStepper *stepper;
  GArray *samples;
  const SbRun *run; /* once its step is under way */
  double max_overshoot;
  double angle_deg;
  gint64 angle_us;
  double mark_deg; /* where it was when it last did more than creep */
  gint64 mark_us;
  gint64 within_current_us;
  guint n_over_current;
  guint n_overshooting;
  gboolean cut_short;
  gboolean is_mistimed;
} Watch;

static void
note_angle (Watch *self, double angle_deg, gint64 time_us)
{
  self->angle_deg = angle_deg;
  self->angle_us = time_us;
  if (fabs (angle_deg - self->mark_deg) <=
      CREEP_SHARE * fabs (self->stepper->size) * CREEP_US / G_USEC_PER_SEC)
    return;
  self->mark_deg = angle_deg;
  self->mark_us = time_us;
}

/* 0 at the step's start, and 1 at its target. */
static double
get_progress (const Watch *self, const SbSample *sample, const SbRun *run)
{
  const SbStepper *stepper = self->stepper;
  double value =
      sample->values[sb_loop_get_channel (stepper->loop)] / sb_motor_get_ratio (stepper->motor);

  return (value - run->from) / (run->to - run->from);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Watch *self = data;
  const SbMotor *motor = self->stepper->motor;
  const SbRun *run = self->run;
  double ratio = sb_motor_get_ratio (motor);
  double current_a = fabs (sb_sample_get_current_a (sample, motor));

  if (sample->motor != motor->handle)
    return;
  if (self->samples != NULL)
    g_array_append_vals (self->samples, sample, 1);
  if (!isnan (sample->values[SB_CHANNEL_ANGLE]))
    note_angle (self, sample->values[SB_CHANNEL_ANGLE] / ratio, sample->time_us);
  if (current_a <= EXCESS_CURRENT_SHARE * sb_motor_get_bound (motor, SB_BOUND_CURRENT))
    {
      self->within_current_us = sample->time_us;
      self->n_over_current = 0;
    }
  else if (!isnan (current_a))
    self->n_over_current++;
  if (run != NULL && get_progress (self, sample, run) > 1 + self->max_overshoot)
    self->n_overshooting++;
  else
    self->n_overshooting = 0;

  if (fabs (sample->values[SB_CHANNEL_SPEED]) / ratio >
          MAX_SPEED_SHARE * sb_motor_get_bound (motor, SB_BOUND_SPEED) ||
      (self->n_over_current >= READINGS_NEEDED &&
       sample->time_us - self->within_current_us > EXCESS_CURRENT_US) ||
      self->n_overshooting >= READINGS_NEEDED)
    self->cut_short = TRUE;
}

static gint64
get_now_us (const Watch *self)
{
  return sb_bus_now_us (self->stepper->bus);
}

/* A weak integrator takes seconds to end a creep that is nothing beside the step. */
static gboolean
is_ready (const Watch *self)
{
  return sb_bus_is_at_rest (self->stepper->bus, self->stepper->motor->handle) ||
         (self->stepper->loop == SB_LOOP_SPEED && !self->stepper->needs_rest &&
          self->angle_us - self->mark_us >= CREEP_US);
}

static gboolean
command_speed (const Watch *self, double speed_dps, GError **error)
{
  return sb_control_command (self->stepper->bus, self->stepper->motor->handle,
                             &(SbMotion){ SB_MODE_SPEED, speed_dps }, NULL, error);
}

/* Lets a moment pass. */
static gboolean
look (Watch *self, GError **error)
{
  const SbStepper *stepper = self->stepper;

  if (!sb_control_wait (stepper->bus, stepper->motor->handle, LOOK_PERIOD_US, error))
    return FALSE;
  if (!(fabs (self->angle_deg - stepper->origin_deg) > stepper->window_deg))
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("The motor has left the test’s travel window of ±%.4g°, and was stopped."),
               stepper->window_deg);
  return FALSE;
}

static gboolean
watch_until (Watch *self, gint64 end_us, GError **error)
{
  while (!self->cut_short && get_now_us (self) < end_us)
    if (!look (self, error))
      return FALSE;
  return TRUE;
}

/* One that rings never comes to rest, and its step shows that. One that a ramp holds back gets
 * longer. */
static gboolean
come_to_rest (Watch *self, GError **error)
{
  const SbStepper *stepper = self->stepper;
  gboolean runs_on = FALSE;

  /* A position loop is at rest under its last target. */
  if (stepper->loop == SB_LOOP_SPEED || stepper->was_let_go ? !command_speed (self, 0, error)
                                                            : !look (self, error))
    return FALSE;
  for (guint i = 0; i < MAX_REST_PERIODS && (i < MIN_REST_PERIODS || runs_on); i++)
    {
      gint64 end_us = get_now_us (self) + REST_PERIOD_US;
      double start_deg = self->angle_deg;

      while (get_now_us (self) < end_us)
        {
          if (self->cut_short || is_ready (self))
            return TRUE;
          if (!look (self, error))
            return FALSE;
        }
      runs_on = stepper->loop == SB_LOOP_SPEED &&
                fabs (self->angle_deg - start_deg) >
                    RUNNING_SHARE * fabs (stepper->size) * REST_PERIOD_US / G_USEC_PER_SEC;
    }
  return TRUE;
}

/* An integrator keeps what the last trial left in it, which would be taken for this one's doing. A
 * stop may clear it, as it does before a step test. A load is let go at most twice, for a moment.
 */
static gboolean
let_go (Watch *self, GError **error)
{
  SbStepper *stepper = self->stepper;
  gint64 end_us = get_now_us (self) + LET_GO_US;
  gboolean was_at_rest = sb_bus_is_at_rest (stepper->bus, stepper->motor->handle);
  double start_deg = self->angle_deg;
  gboolean turns = FALSE;

  if (stepper->holds_load || self->cut_short || !is_ready (self))
    return TRUE;
  sb_control_release (stepper->bus, stepper->motor->handle);
  stepper->was_let_go = TRUE;
  while (!turns && get_now_us (self) < end_us)
    {
      if (!look (self, error))
        return FALSE;
      turns =
          fabs (self->angle_deg - start_deg) * sb_motor_get_ratio (stepper->motor) > SB_REST_DEG;
    }
  /* One that was creeping may only have coasted. */
  stepper->holds_load = turns && was_at_rest;
  stepper->needs_rest = turns;
  return !turns || come_to_rest (self, error);
}

static void
choose_levels (const Watch *self, double share, SbRun *run)
{
  SbStepper *stepper = self->stepper;
  double travel_deg = self->angle_deg - stepper->origin_deg;
  double size = stepper->turned ? -stepper->size : stepper->size;

  /* Every step of position has the full size, even where the last one fell short. */
  if (stepper->loop == SB_LOOP_POSITION && fabs (travel_deg / stepper->size - 0.5) > 1)
    stepper->turned = travel_deg / stepper->size > 0.5;
  else if (stepper->loop == SB_LOOP_SPEED && size * travel_deg > 0 &&
           fabs (travel_deg + size * run->duration_s) > TURNING_SHARE * stepper->window_deg)
    stepper->turned = !stepper->turned;
  run->from = stepper->loop == SB_LOOP_POSITION ? self->angle_deg : 0;
  run->to = run->from + share * (stepper->turned ? -stepper->size : stepper->size);
  stepper->turned = !stepper->turned;
}

/* A command whose reply was lost may have been timed by its repeat. */
static gboolean
began_early (const Watch *self, const SbRun *run)
{
  for (guint i = self->samples != NULL ? self->samples->len : 0; i-- > 0;)
    {
      const SbSample *sample = &g_array_index (self->samples, SbSample, i);

      if (sample->time_us < run->time_us)
        return get_progress (self, sample, run) > BEGUN_SHARE;
    }
  return FALSE;
}

static gboolean
take_step (Watch *self, const SbStepOrder *order, SbRun *run, GArray *samples, GError **error)
{
  SbStepper *stepper = self->stepper;
  guint64 n_misses;
  SbMotion motion;
  SbMove move;

  if (!come_to_rest (self, error) || !let_go (self, error))
    return FALSE;
  self->samples = samples;
  if (order->has_lead_in && !watch_until (self, get_now_us (self) + SB_STEP_BEFORE_US, error))
    return FALSE;
  if (self->cut_short)
    return TRUE;
  choose_levels (self, order->share, run);
  motion = sb_loop_get_motion (stepper->loop, stepper->motor, run->to);
  n_misses = sb_bus_count_misses (stepper->bus, stepper->motor->handle);
  if (!sb_control_command (stepper->bus, stepper->motor->handle, &motion, &move, error))
    return FALSE;
  run->time_us = move.time_us;
  self->is_mistimed = sb_bus_count_misses (stepper->bus, stepper->motor->handle) != n_misses &&
                      began_early (self, run);
  self->run = run;
  self->max_overshoot = order->max_overshoot;
  sb_loop_limits_add_move (&stepper->limits, stepper->motor, &move);
  if (!watch_until (self, run->time_us + (gint64) (run->duration_s * G_USEC_PER_SEC), error))
    return FALSE;
  self->samples = NULL;
  /* It would otherwise run on for as long as a bad wire holds up the next gains. */
  return self->cut_short || stepper->loop != SB_LOOP_SPEED || command_speed (self, 0, error);
}

/* Until it knows the angle. To be ended even if it fails. */
static gboolean
begin_watch (Watch *self, SbStepper *stepper, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  gint64 start_us = sb_bus_now_us (stepper->bus);

  *self = (Watch){ stepper, .angle_deg = NAN, .mark_deg = NAN, .within_current_us = start_us };
  sb_bus_add_observer (stepper->bus, &observer, self);
  while (isnan (self->angle_deg) && get_now_us (self) < start_us + ANGLE_PATIENCE_US)
    if (!look (self, error))
      return FALSE;
  return !isnan (self->angle_deg) ||
         sb_loop_read_angle_deg (stepper->bus, stepper->motor->handle, &self->angle_deg, error);
}

static void
end_watch (Watch *self, gboolean done)
{
  SbStepper *stepper = self->stepper;

  sb_bus_remove_observer (stepper->bus, self);
  stepper->was_let_go = !done || self->cut_short;
  if (stepper->was_let_go)
    sb_control_release (stepper->bus, stepper->motor->handle);
}

gboolean
sb_stepper_step (SbStepper *self,
                 const SbStepOrder *order,
                 SbRun *run,
                 GArray *samples,
                 SbStepEnding *ending,
                 GError **error)
{
  gboolean done;
  Watch watch;

  run->time_us = 0;
  run->duration_s = order->duration_s;
  done = begin_watch (&watch, self, error) && take_step (&watch, order, run, samples, error);
  end_watch (&watch, done);
  *ending = watch.cut_short     ? SB_STEP_CUT_SHORT
            : watch.is_mistimed ? SB_STEP_MISTIMED
                                : SB_STEP_WHOLE;
  if (watch.cut_short)
    run->duration_s =
        run->time_us != 0 ? (double) (get_now_us (&watch) - run->time_us) / G_USEC_PER_SEC : 0;
  return done && sb_loop_end_run (self->bus, self->motor->handle, error);
}

gboolean
sb_stepper_offload (SbStepper *self, SbWorkFunc func, gpointer data, GError **error)
{
  gboolean was_let_go = self->was_let_go;
  gboolean done;
  Watch watch;

  sb_bus_begin_offload (self->bus, func, data);
  if (!sb_bus_is_offloading (self->bus))
    return TRUE;
  done = begin_watch (&watch, self, error);
  while (done && !watch.cut_short && sb_bus_is_offloading (self->bus))
    done = look (&watch, error);
  end_watch (&watch, done);
  self->was_let_go |= was_let_go;
  sb_bus_await_offload (self->bus);
  return done;
}

static gboolean
run_home (Watch *self, GError **error)
{
  const SbStepper *stepper = self->stepper;
  double speed_dps;
  gint64 end_us;

  if (!come_to_rest (self, error))
    return FALSE;
  if (self->cut_short)
    return TRUE;
  speed_dps = copysign (stepper->size, stepper->origin_deg - self->angle_deg);
  end_us =
      get_now_us (self) + (gint64) (stepper->window_deg / fabs (stepper->size) * G_USEC_PER_SEC);
  if (!command_speed (self, speed_dps, error))
    return FALSE;
  while (!self->cut_short && get_now_us (self) < end_us &&
         (stepper->origin_deg - self->angle_deg) * speed_dps > 0)
    if (!look (self, error))
      return FALSE;
  return self->cut_short || come_to_rest (self, error);
}

gboolean
sb_stepper_go_home (SbStepper *self, GError **error)
{
  Watch watch;
  gboolean done = begin_watch (&watch, self, error) && run_home (&watch, error);

  end_watch (&watch, done);
  return done;
}

gboolean
sb_stepper_rewind (SbStepper *self, double duration_s, GError **error)
{
  SbStepOrder order = { duration_s, 1, INFINITY };
  SbRun run = { 0 };
  SbStepEnding ending;
  gboolean done = self->loop == SB_LOOP_SPEED
                      ? sb_stepper_go_home (self, error)
                      : !self->turned || sb_stepper_step (self, &order, &run, NULL, &ending, error);

  self->turned = FALSE;
  return done;
}
