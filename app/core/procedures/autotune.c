#include "app/core/procedures/autotune.h"

#include "app/core/procedures/contest.h"
#include "app/core/procedures/restart-check.h"
#include "app/core/safety/watch.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* From the start. These leave time for the last steps within two minutes. */
#define INNER_SEARCH_US (45L * G_USEC_PER_SEC)
#define SEARCH_US (84L * G_USEC_PER_SEC)
#define REPEATS_US (100L * G_USEC_PER_SEC)

/* Of the work, which is done when those phases begin. */
#define CONFIRMING_SHARE 0.85
#define COMPARING_SHARE 0.9

#define LONGEST_STEP_S 1.5
#define MAX_SPEED_SHARE 0.8
#define ROOM_SHARE 0.9
#define WINDOW_PER_TRAVEL 2.5

/* A position tuning's steps of speed, which go twice as far as its own. */
#define INNER_STEP_S 0.5
#define INNER_TRAVEL_PER_SIZE 2
#define INNER_SPEED_SHARE (1.0 / 3)

/* As shares of the step. */
#define UNFIT_OVERSHOOT 0.25
#define UNFIT_ERROR 0.1
#define SOUND_ERROR 0.05

static const struct
{
  const char *name;
  SbTuningAim aim;
} styles[SB_N_STYLES] = {
  { "gentle", { 0.01, 0.6, 0 } },
  { "balanced", { 0.035, 1, 0 } },
  { "stiff", { 0.07, 1, 0.25 } },
};

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  SbAutotune *result;
  SbAutotuneFunc progress;
  gpointer data;
  SbLoopSearch main;
  SbLoopSearch inner; /* the speed loop under a position loop */
  gint64 start_us;
  GArray *runs; /* SbRun; filed at the end, unless a restart voids them */
  SbAutotuneProgress state;
  double best_cost; /* of the gains that it names */
} Tuner;

const char *
sb_style_get_name (SbStyle style)
{
  return styles[style].name;
}

static gboolean
is_position (const Tuner *self)
{
  return self->main.series.stepper.loop == SB_LOOP_POSITION;
}

static void
report (Tuner *self, SbAutotunePhase phase)
{
  SbAutotuneProgress *state = &self->state;
  gint64 elapsed_us = sb_bus_now_us (self->bus) - self->start_us;
  double least = phase == SB_AUTOTUNE_COMPARING    ? COMPARING_SHARE
                 : phase == SB_AUTOTUNE_CONFIRMING ? CONFIRMING_SHARE
                                                   : 0;

  state->phase = phase;
  state->elapsed_s = (double) elapsed_us / G_USEC_PER_SEC;
  state->fraction = CLAMP ((double) elapsed_us / REPEATS_US, least, 1);
  state->n_trials = self->result->n_trials;
  if (self->progress != NULL)
    self->progress (state, self->data);
}

static SbGainPair
get_shown_gains (const Tuner *self, SbLoop loop, SbGainPair gains)
{
  return (SbGainPair){ gains.kp, self->result->gains.loops[loop].ki != NULL ? gains.ki : NAN };
}

static void
note_best (Tuner *self, SbLoop loop, const SbGainPoint *best)
{
  self->best_cost = best->verdict.cost;
  self->state.best = (SbAutotuneBest){ loop, get_shown_gains (self, loop, best->gains),
                                       100 * best->verdict.overshoot, best->verdict.lag_s };
}

static void
on_trial (SbLoop loop, SbGainPair gains, const SbGainPoint *best, gpointer data)
{
  Tuner *self = data;

  self->result->n_trials++;
  self->state.loop = loop;
  self->state.gains = get_shown_gains (self, loop, gains);
  /* The search may start over from calmer gains, which do worse. */
  if (best != NULL && isfinite (best->verdict.cost) &&
      (self->state.best.gains.kp == 0 || self->state.best.loop != loop ||
       best->verdict.cost < self->best_cost))
    note_best (self, loop, best);
  report (self, SB_AUTOTUNE_SEARCHING);
}

static gboolean
check_steps (const SbStepper *stepper, GError **error)
{
  for (int sign = 1; sign >= (stepper->loop == SB_LOOP_SPEED ? -1 : 1); sign -= 2)
    {
      /* The travel is checked for the tuning as a whole. */
      SbStepOptions step = { stepper->loop, sign * stepper->size, SB_STEP_MIN_DURATION_S };
      SbMove move;

      if (!sb_step_preview (stepper->bus, stepper->motor->handle, &step, &move, error))
        return FALSE;
    }
  return TRUE;
}

static SbLoopSearch
plan_search (Tuner *self, SbStepper stepper, SbStyle style, double longest_s, gint64 time_us)
{
  return (SbLoopSearch){
    .series = { stepper, styles[style].aim.max_overshoot, self->start_us + REPEATS_US },
    .aim = styles[style].aim,
    .longest_s = longest_s,
    .deadline_us = self->start_us + time_us,
    .kp_headroom = INFINITY,
    .on_trial = on_trial,
    .data = self,
  };
}

/* It ends far enough from the travel's bounds for a trial at that speed never to be braked. */
static gboolean
plan_window (SbStepper *stepper, double speed_dps, GError **error)
{
  gboolean is_speed = stepper->loop == SB_LOOP_SPEED;
  double ratio = sb_motor_get_ratio (stepper->motor);
  double braking_deg = sb_braking_distance_deg (stepper->motor, speed_dps * ratio) / ratio;
  double room_deg = sb_motor_get_room_deg (stepper->motor, stepper->origin_deg);
  double unit_deg = WINDOW_PER_TRAVEL * fabs (stepper->size);
  double least_deg = unit_deg * (is_speed ? SB_TRIAL_SHORTEST_S : 1);

  stepper->window_deg = fmin (unit_deg * (is_speed ? LONGEST_STEP_S : INNER_TRAVEL_PER_SIZE),
                              ROOM_SHARE * (room_deg - braking_deg));
  return sb_loop_check_travel (least_deg / ROOM_SHARE + braking_deg, room_deg, error);
}

static gboolean
plan (Tuner *self, const SbAutotuneOptions *options, SbLoopGains *gains, GError **error)
{
  SbStepper stepper = { self->bus, self->motor, options->loop, options->size };
  gboolean is_speed = options->loop == SB_LOOP_SPEED;
  double max_dps = sb_motor_get_bound (self->motor, SB_BOUND_SPEED);
  double size = fabs (options->size);
  double inner_dps =
      fmin (INNER_TRAVEL_PER_SIZE * size / INNER_STEP_S, INNER_SPEED_SHARE * max_dps);
  double travel_deg;

  if (!sb_loop_check_slower_than_bus (options->loop, error) || !check_steps (&stepper, error) ||
      !sb_loop_read_angle_deg (self->bus, self->motor->handle, &stepper.origin_deg, error))
    return FALSE;
  if (is_speed && size > MAX_SPEED_SHARE * max_dps)
    return SB_REFUSE (
        error,
        _ ("A trial may overshoot, so this safety envelope allows a size of at most %.4g °/s."),
        MAX_SPEED_SHARE * max_dps);
  if (!plan_window (&stepper, is_speed ? size : inner_dps, error))
    return FALSE;

  travel_deg = stepper.window_deg / WINDOW_PER_TRAVEL;
  self->main = plan_search (self, stepper, options->style,
                            is_speed ? travel_deg / size : LONGEST_STEP_S, SEARCH_US);
  stepper.loop = SB_LOOP_SPEED;
  stepper.size = copysign (fmin (travel_deg / INNER_STEP_S, inner_dps), options->size);
  self->inner = plan_search (self, stepper, SB_STYLE_BALANCED, INNER_STEP_S, INNER_SEARCH_US);
  self->main.gains = self->inner.gains = gains;
  return (is_speed || check_steps (&stepper, error)) &&
         sb_loop_gains_read (gains, self->bus, self->motor->handle, options->loop, error);
}

char *
sb_autotune_preview (SbBus *bus, guint handle, const SbAutotuneOptions *options, GError **error)
{
  Tuner self = { bus, sb_bus_get_motor (bus, handle) };
  const SbStepper *stepper = &self.main.series.stepper;
  SbLoopGains gains;
  GString *text;

  if (!plan (&self, options, &gains, error))
    return NULL;
  text = g_string_new (NULL);
  g_string_printf (
      text,
      _ ("The motor steps back and forth by %.6g %s for up to two minutes, while other gains "
         "are tried in RAM. It is stopped if it gets further than %.4g° from %.1f°."),
      fabs (stepper->size), sb_loop_get_unit (stepper->loop), stepper->window_deg,
      stepper->origin_deg);
  if (is_position (&self))
    g_string_append_printf (g_string_append_c (text, ' '),
                            _ ("The speed loop is checked first, at ±%.4g °/s, and is also tuned "
                               "if it oscillates or lags."),
                            fabs (self.inner.series.stepper.size));
  if (gains.presumed)
    g_string_append (g_string_append_c (text, ' '),
                     _ ("This motor cannot report its gains in RAM, so they are assumed to be "
                        "those that Servobench last wrote, or else those in ROM."));
  return g_string_free (text, FALSE);
}

static gboolean
run_kept (Tuner *self, SbLoopSearch *search, SbTrial *trial, GArray **points, GError **error)
{
  if (!sb_trial_run (&search->series, search->longest_s, 0, trial, points, error))
    return FALSE;
  if (trial->run.time_us != 0)
    g_array_append_val (self->runs, trial->run);
  return TRUE;
}

/* In the first step's direction, so that the two can be laid over each other. */
static gboolean
take_last_step (Tuner *self, SbTrial *trial, GError **error)
{
  SbStepper *stepper = &self->main.series.stepper;

  note_best (self, stepper->loop, &self->main.best);
  report (self, SB_AUTOTUNE_CONFIRMING);
  return sb_stepper_rewind (stepper, self->main.longest_s, error) &&
         run_kept (self, &self->main, trial, &self->result->after_points, error);
}

static gboolean
is_sound (const Tuner *self, const SbTrial *trial)
{
  return sb_loop_search_is_within (&self->main, trial, SB_SOUND_OVERSHOOT, SOUND_ERROR);
}

static gboolean
confirm (Tuner *self, SbStyle style, const SbTrial *before, GError **error)
{
  SbAutotune *result = self->result;
  gboolean wins;
  SbTrial after;

  if (!take_last_step (self, &after, error))
    return FALSE;
  /* Only one who asked for gentle gains would give up speed where nothing was wrong. */
  if (style != SB_STYLE_GENTLE && is_sound (self, before) &&
      after.run.figures.settling_time_s > before->run.figures.settling_time_s)
    return TRUE;
  report (self, SB_AUTOTUNE_COMPARING);
  if (!sb_contest_run (&self->main, before, &after, &wins, error))
    return FALSE;
  result->improved = wins;
  if (wins)
    result->after = after.run;
  return TRUE;
}

/* Takes `start` again if the speed gains change. */
static gboolean
mend_speed_loop (Tuner *self, const SbTrial *check, SbTrial *start, GError **error)
{
  SbLoopSearch *inner = &self->inner;

  if (sb_loop_search_is_within (inner, check, UNFIT_OVERSHOOT, UNFIT_ERROR))
    return TRUE;
  /* More kp in the speed loop is more current in a step of position. */
  inner->kp_headroom = start->cut_short ? 1 : start->headroom;
  if (!sb_loop_search_gauge_noise (inner, check, error))
    return FALSE;
  return (sb_loop_search_is_within (inner, check, UNFIT_OVERSHOOT, UNFIT_ERROR)
              ? sb_loop_gains_restore (inner->gains, self->bus, error)
              : sb_loop_search_run (inner, check, error)) &&
         sb_stepper_go_home (&inner->series.stepper, error) &&
         sb_trial_run (&self->main.series, self->main.longest_s, 0, start, NULL, error);
}

static gboolean
tune (Tuner *self, SbStyle style, GError **error)
{
  SbAutotune *result = self->result;
  SbTrial check = { 0 };
  SbTrial before;
  SbTrial start;

  if (is_position (self))
    {
      g_autoptr (GArray) points = NULL;

      report (self, SB_AUTOTUNE_CHECKING);
      if (!run_kept (self, &self->inner, &check, &points, error) ||
          !sb_stepper_go_home (&self->inner.series.stepper, error))
        return FALSE;
    }
  report (self, SB_AUTOTUNE_MEASURING);
  if (!run_kept (self, &self->main, &before, &result->before_points, error))
    return FALSE;
  result->before = result->after = before.run;
  start = before;

  if ((is_position (self) && !mend_speed_loop (self, &check, &start, error)) ||
      !sb_loop_search_run (&self->main, &start, error) ||
      (!sb_loop_gains_are_first (&result->gains) && !confirm (self, style, &before, error)))
    return FALSE;
  if (result->improved || is_sound (self, &before))
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("No better gains were found. Check the drive’s ramps and limits, "
                          "or try another size."));
  return FALSE;
}

static void
make_void (Tuner *self)
{
  SbAutotune *result = self->result;

  result->improved = FALSE;
  g_clear_pointer (&result->before_points, g_array_unref);
  g_array_set_size (self->runs, 0);
  sb_loop_gains_touch_all (&result->gains);
}

static void
report_run (const Tuner *self, SbRun *run)
{
  const SbAutotune *result = self->result;
  GArray *points = NULL;

  if (run->time_us == result->before.time_us)
    points = result->before_points;
  else if (result->improved && run->time_us == result->after.time_us)
    points = result->after_points;
  sb_bus_report_run (self->bus, run, points);
}

/* Takes `cause`, which may be NULL. */
static gboolean
back_out (Tuner *self, GError *cause, GError **error)
{
  SbLoopGains *gains = &self->result->gains;
  const char *outcome = sb_loop_gains_are_touched (gains)
                            ? _ ("The original gains are back in RAM.")
                            : _ ("No gains were changed.");
  g_autoptr (GError) failure = NULL;

  g_clear_pointer (&self->result->after_points, g_array_unref);
  if (!sb_loop_gains_restore (gains, self->bus, &failure))
    outcome = failure->message;
  if (cause == NULL && failure == NULL)
    return TRUE;
  if (cause == NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  else
    /* A stop is not worth a word elsewhere, but gains that are left behind are. */
    g_set_error (error, cause->domain,
                 failure != NULL && cause->code == SB_ERROR_CANCELLED ? SB_ERROR_FAILED
                                                                      : cause->code,
                 "%s %s", cause->message, outcome);
  g_clear_error (&cause);
  return FALSE;
}

gboolean
sb_autotune_run (SbBus *bus,
                 guint handle,
                 const SbAutotuneOptions *options,
                 SbAutotuneFunc progress,
                 gpointer data,
                 SbAutotune *result,
                 GError **error)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  Tuner self = { bus, motor, result, progress, data, .start_us = sb_bus_now_us (bus), runs };
  guint n_restarts = motor->device.n_restarts;
  GError *cause = NULL;

  *result = (SbAutotune){ 0 };
  if (!sb_control_wait (bus, handle, 0, error) || !plan (&self, options, &result->gains, error))
    return FALSE;
  sb_control_set_focus (bus, handle);
  if (sb_loop_bring_to_rest (bus, handle, &cause) && plan (&self, options, &result->gains, &cause))
    tune (&self, options->style, &cause);
  sb_control_release (bus, handle);
  sb_control_set_focus (bus, 0);
  result->duration_s = (double) (sb_bus_now_us (bus) - self.start_us) / G_USEC_PER_SEC;

  if (sb_test_spans_restart (bus, handle, n_restarts, &cause))
    make_void (&self);
  result->improved &= cause == NULL;
  for (guint i = 0; i < runs->len; i++)
    report_run (&self, &g_array_index (runs, SbRun, i));
  return result->improved || back_out (&self, cause, error);
}

void
sb_autotune_clear (SbAutotune *self)
{
  g_clear_pointer (&self->before_points, g_array_unref);
  g_clear_pointer (&self->after_points, g_array_unref);
}
