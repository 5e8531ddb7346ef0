#include "app/core/procedures/trial.h"

#include "app/core/safety/watch.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define LOOK_PERIOD_US 1000
#define LET_GO_US 20000
#define STILL_US 60000
#define STILL_PATIENCE_US 1000000
#define MAX_OVERSHOOT 0.6
#define MORE_OVERSHOOT 0.1
/* Of the envelope's. A position command's own cap lies below the first. */
#define MAX_SPEED_SHARE 0.97
#define USABLE_SHARE 0.92
#define CAPPED_HEADROOM 1.08
#define LEAST_PEAK_SHARE 0.001
#define AT_LIMIT_SHARE 0.04
#define EXCESS_CURRENT_SHARE 1.04
#define EXCESS_CURRENT_US 5000
#define TURNING_SHARE 0.6
#define CHATTER_SHARE 0.25

typedef struct
{
  SbTrialSeries *series;
  SbTrial *trial;
  gboolean is_kept;
  GArray *samples;
  double angle_deg;
  double peak_current_a;
  double peak_speed_dps;
  gint64 moved_us;
  gint64 within_current_us;
} Watch;

static void
on_sample (const SbSample *sample, gpointer data)
{
  Watch *self = data;
  const SbMotor *motor = self->series->motor;
  const SbRun *run = &self->trial->run;
  double ratio = sb_motor_get_ratio (motor);
  double value = sample->values[sb_loop_get_channel (self->series->loop)] / ratio;
  double current_a = fabs (sb_sample_get_current_a (sample, motor));
  double rotor_dps = fabs (sample->values[SB_CHANNEL_SPEED]);

  if (sample->motor != motor->handle)
    return;
  g_array_append_vals (self->samples, sample, 1);
  if (!isnan (sample->values[SB_CHANNEL_ANGLE]))
    self->angle_deg = sample->values[SB_CHANNEL_ANGLE] / ratio;
  self->peak_current_a = fmax (self->peak_current_a, current_a);
  self->peak_speed_dps = fmax (self->peak_speed_dps, rotor_dps / ratio);
  if (rotor_dps > SB_STILL_DPS)
    self->moved_us = sample->time_us;
  if (current_a <= EXCESS_CURRENT_SHARE * sb_motor_get_bound (motor, SB_BOUND_CURRENT))
    self->within_current_us = sample->time_us;

  if (rotor_dps / ratio > MAX_SPEED_SHARE * sb_motor_get_bound (motor, SB_BOUND_SPEED) ||
      (!isnan (current_a) && sample->time_us - self->within_current_us > EXCESS_CURRENT_US) ||
      (!self->is_kept && run->time_us != 0 &&
       (value - run->to) / (run->to - run->from) >
           fmax (MAX_OVERSHOOT, self->series->first_overshoot + MORE_OVERSHOOT)))
    self->trial->cut_short = TRUE;
}

static const SbObserver observer = { .sample = on_sample };

/* Lets a moment pass. */
static gboolean
look (Watch *self, GError **error)
{
  const SbTrialSeries *series = self->series;

  if (!sb_drive_wait (series->bus, series->motor->handle, LOOK_PERIOD_US, error))
    return FALSE;
  if (fabs (self->angle_deg - series->origin_deg) <= series->window_deg)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("The motor has left the test’s travel window of ±%.4g°, and was stopped."),
               series->window_deg);
  return FALSE;
}

static gboolean
watch_for (Watch *self, gint64 duration_us, GError **error)
{
  gint64 end_us = sb_bus_now_us (self->series->bus) + duration_us;

  while (!self->trial->cut_short && sb_bus_now_us (self->series->bus) < end_us)
    if (!look (self, error))
      return FALSE;
  return TRUE;
}

/* One that rings never comes to rest, and its step shows that. */
static gboolean
come_to_rest (Watch *self, GError **error)
{
  const SbTrialSeries *series = self->series;
  gint64 end_us = sb_bus_now_us (series->bus) + STILL_PATIENCE_US;

  /* A position loop is at rest under its last target. */
  if (series->loop == SB_LOOP_SPEED || series->was_let_go
          ? !sb_drive_command (series->bus, series->motor->handle, &(SbMotion){ SB_MODE_SPEED },
                               NULL, error)
          : !look (self, error))
    return FALSE;
  self->moved_us = sb_bus_now_us (series->bus);
  while (!self->trial->cut_short &&
         sb_bus_now_us (series->bus) < MIN (self->moved_us + STILL_US, end_us))
    if (!look (self, error))
      return FALSE;
  return TRUE;
}

/* An integrator keeps what the last trial left in it, which would be judged as this one's doing. A
 * stop may clear it, as it does before a step test. A load is let go only once, for a moment. */
static gboolean
let_go (Watch *self, GError **error)
{
  SbTrialSeries *series = self->series;
  gint64 start_us = sb_bus_now_us (series->bus);

  if (series->holds_load || self->trial->cut_short || self->moved_us + STILL_US > start_us)
    return TRUE;
  sb_drive_release (series->bus, series->motor->handle);
  series->was_let_go = TRUE;
  while (self->moved_us < start_us && sb_bus_now_us (series->bus) < start_us + LET_GO_US)
    if (!look (self, error))
      return FALSE;
  series->holds_load = self->moved_us >= start_us;
  return !series->holds_load || come_to_rest (self, error);
}

static void
choose_levels (Watch *self)
{
  SbTrialSeries *series = self->series;
  SbRun *run = &self->trial->run;
  double travel_deg = self->angle_deg - series->origin_deg;

  if (series->loop == SB_LOOP_POSITION)
    {
      /* Every step has the full size, even where the last one fell short. */
      if (fabs (travel_deg / series->size - 0.5) > 1)
        series->turned = travel_deg / series->size > 0.5;
      run->from = self->angle_deg;
      run->to = run->from + (series->turned ? -series->size : series->size);
    }
  else
    {
      double size = series->turned ? -series->size : series->size;

      if (size * travel_deg > 0 &&
          fabs (travel_deg + size * run->duration_s) > TURNING_SHARE * series->window_deg)
        series->turned = !series->turned;
      run->to = series->turned ? -series->size : series->size;
    }
  series->turned = !series->turned;
}

static gboolean
take_step (Watch *self, GError **error)
{
  SbTrialSeries *series = self->series;
  SbRun *run = &self->trial->run;
  SbMotion motion;
  SbMove move;

  if (!come_to_rest (self, error) || !let_go (self, error))
    return FALSE;
  g_array_set_size (self->samples, 0);
  if (self->is_kept && !watch_for (self, SB_STEP_BEFORE_US, error))
    return FALSE;
  if (self->trial->cut_short)
    return TRUE;
  choose_levels (self);
  motion = sb_loop_get_motion (series->loop, series->motor, run->to);
  if (!sb_drive_command (series->bus, series->motor->handle, &motion, &move, error))
    return FALSE;
  run->time_us = move.time_us;
  sb_loop_limits_add_move (&series->limits, series->motor, &move);
  return watch_for (self, (gint64) (run->duration_s * G_USEC_PER_SEC), error);
}

/* A loop can hold its speed well and still buzz between its current limits. */
static double
measure_chatter_a (const Watch *self)
{
  double sum = 0;
  double squares = 0;
  guint n = 0;

  for (guint i = (guint) ((1 - CHATTER_SHARE) * self->samples->len); i < self->samples->len; i++)
    {
      double current_a = sb_sample_get_current_a (&g_array_index (self->samples, SbSample, i),
                                                  self->series->motor);

      if (isnan (current_a))
        continue;
      sum += current_a;
      squares += current_a * current_a;
      n++;
    }
  return n > 0 ? sqrt (fmax (squares - sum * sum / n, 0) / n) : 0;
}

/* A limit of the drive's own is trusted only once the peak has been seen to stay at it. */
static double
get_headroom (double peak, double limit, double bound)
{
  peak = fmax (peak, LEAST_PEAK_SHARE * bound);
  if (!(limit <= bound))
    return USABLE_SHARE * bound / peak;
  if (fabs (peak / limit - 1) < AT_LIMIT_SHARE)
    return INFINITY;
  return fmax (USABLE_SHARE * bound, (1 + 1.5 * AT_LIMIT_SHARE) * limit) / peak;
}

static GArray *
evaluate (const Watch *self)
{
  const SbTrialSeries *series = self->series;
  SbTrial *trial = self->trial;
  double max_a = sb_motor_get_bound (series->motor, SB_BOUND_CURRENT);
  GArray *points = sb_step_evaluate (&trial->run, series->motor, &series->limits, self->samples);

  trial->score = sb_step_score ((SbStepPoint *) points->data, points->len, trial->run.from,
                                trial->run.to, series->max_overshoot);
  trial->chatter = measure_chatter_a (self) / max_a;
  trial->headroom = get_headroom (self->peak_current_a, series->limits.current_a, max_a);
  trial->strain = self->peak_current_a / max_a;
  if (series->loop == SB_LOOP_POSITION)
    {
      double headroom = get_headroom (self->peak_speed_dps, series->limits.speed_dps,
                                      sb_motor_get_bound (series->motor, SB_BOUND_SPEED));

      /* A cap on the speed binds its target, which the speed loop may still overshoot. */
      trial->headroom = fmin (trial->headroom, isinf (headroom) ? CAPPED_HEADROOM : headroom);
    }
  return points;
}

gboolean
sb_trial_run (SbTrialSeries *series,
              double duration_s,
              SbTrial *trial,
              GArray **points,
              GError **error)
{
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (SbSample));
  g_autoptr (GArray) response = NULL;
  SbBus *bus = series->bus;
  guint handle = series->motor->handle;
  Watch self = { series, trial, points != NULL, samples };
  SbRun *run = &trial->run;
  gboolean done;

  *trial = (SbTrial){ { handle, series->loop, .peak_current_a = NAN } };
  if ((self.is_kept &&
       !sb_loop_begin_run (bus, handle, series->loop, run, &series->limits, error)) ||
      !sb_loop_read_angle_deg (bus, handle, &self.angle_deg, error))
    return FALSE;
  run->duration_s = duration_s;
  self.within_current_us = sb_bus_now_us (bus);
  sb_bus_add_observer (bus, &observer, &self);
  done = take_step (&self, error);
  sb_bus_remove_observer (bus, &self);
  series->was_let_go = !done || trial->cut_short;
  if (series->was_let_go)
    sb_drive_release (bus, handle);
  if (!done)
    return FALSE;

  if (trial->cut_short)
    run->duration_s =
        run->time_us != 0 ? (double) (sb_bus_now_us (bus) - run->time_us) / G_USEC_PER_SEC : 0;
  response = evaluate (&self);
  if (points == NULL)
    return TRUE;
  if (run->time_us != 0)
    sb_bus_report_run (bus, run);
  series->first_overshoot = trial->score.overshoot;
  *points = g_steal_pointer (&response);
  return TRUE;
}

static gboolean
run_home (Watch *self, GError **error)
{
  const SbTrialSeries *series = self->series;
  SbMotion motion = { SB_MODE_SPEED };
  gint64 end_us;

  if (!come_to_rest (self, error))
    return FALSE;
  if (self->trial->cut_short)
    return TRUE;
  motion.target = copysign (series->size, series->origin_deg - self->angle_deg);
  end_us = sb_bus_now_us (series->bus) +
           (gint64) (series->window_deg / fabs (series->size) * G_USEC_PER_SEC);
  if (!sb_drive_command (series->bus, series->motor->handle, &motion, NULL, error))
    return FALSE;
  while (!self->trial->cut_short && sb_bus_now_us (series->bus) < end_us &&
         (series->origin_deg - self->angle_deg) * motion.target > 0)
    if (!look (self, error))
      return FALSE;
  return self->trial->cut_short || come_to_rest (self, error);
}

gboolean
sb_trial_go_home (SbTrialSeries *series, GError **error)
{
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (SbSample));
  SbTrial trial = { 0 };
  Watch self = { series, &trial, FALSE, samples, .within_current_us = sb_bus_now_us (series->bus) };
  gboolean done;

  if (!sb_loop_read_angle_deg (series->bus, series->motor->handle, &self.angle_deg, error))
    return FALSE;
  sb_bus_add_observer (series->bus, &observer, &self);
  done = run_home (&self, error);
  sb_bus_remove_observer (series->bus, &self);
  if (!done || trial.cut_short)
    sb_drive_release (series->bus, series->motor->handle);
  return done;
}
