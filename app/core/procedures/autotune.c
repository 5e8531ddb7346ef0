#include "app/core/procedures/autotune.h"

#include "app/core/procedures/trial.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* No trial starts later than this, which leaves time for the last steps within two minutes. */
#define SEARCH_S 100
#define INNER_SEARCH_S 45

#define LONGEST_STEP_S 1.5
#define SHORTEST_STEP_S 0.3
#define STEP_PER_COST 3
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
#define SOUND_OVERSHOOT 0.1
#define SOUND_ERROR 0.05
#define SHORT_ERROR 0.03
#define ROUGH_RIPPLE 0.015
#define BUZZING_RIPPLE 0.05
#define CRAWLING_SHARE 0.3
#define STALLED_STRAIN 0.5
#define SAGGING_SHARE 0.985
#define STUCK_REACH 0.1

#define QUIET_CHATTER 0.05
#define CHATTER_WEIGHT 20
#define LEAST_HEADROOM 0.97
#define STRAINED_WEIGHT 2
#define WORTH_KEEPING 0.95

static const struct
{
  const char *name;
  double max_overshoot;
  double kp_share; /* of the quickest that was found */
  double ki_reward;
} styles[SB_N_STYLES] = {
  { "gentle", 0.01, 0.6, 0 },
  { "balanced", 0.035, 1, 0 },
  { "stiff", 0.07, 1, 0.25 },
};

/* The work on one loop. */
typedef struct
{
  SbTrialSeries series;
  SbStyle style;
  double longest_s;
  double deadline_s;
  double kp_headroom; /* the factor by which kp may rise in all */
} Stage;

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  SbAutotune *result;
  SbAutotuneFunc progress;
  gpointer data;
  Stage main;
  Stage inner; /* the speed loop under a position loop */
  Stage *stage;
  gint64 start_us;
  GError *error; /* that ended a search */
} Tuner;

const char *
sb_style_get_name (SbStyle style)
{
  return styles[style].name;
}

static gboolean
is_position (const Tuner *self)
{
  return self->main.series.loop == SB_LOOP_POSITION;
}

static double
get_elapsed_s (const Tuner *self)
{
  return (double) (sb_bus_now_us (self->bus) - self->start_us) / G_USEC_PER_SEC;
}

static gboolean
check_steps (const SbTrialSeries *series, GError **error)
{
  for (int sign = 1; sign >= (series->loop == SB_LOOP_SPEED ? -1 : 1); sign -= 2)
    {
      SbStepOptions step = { series->loop, sign * series->size };
      SbMove move;

      if (!sb_step_preview (series->bus, series->motor->handle, &step, &move, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
plan (Tuner *self, const SbAutotuneOptions *options, SbLoopGains *gains, GError **error)
{
  const SbMotor *motor = self->motor;
  double max_dps = sb_motor_get_bound (motor, SB_BOUND_SPEED);
  double size = fabs (options->size);
  SbTrialSeries *series = &self->main.series;
  double needed_deg;

  self->main = (Stage){ { self->bus, motor, options->loop, options->size,
                          styles[options->style].max_overshoot },
                        options->style,
                        LONGEST_STEP_S,
                        SEARCH_S,
                        INFINITY };
  if (!sb_loop_check_slower_than_bus (options->loop, error) || !check_steps (series, error) ||
      !sb_loop_read_angle_deg (self->bus, motor->handle, &series->origin_deg, error))
    return FALSE;
  if (!is_position (self) && size > MAX_SPEED_SHARE * max_dps)
    return SB_REFUSE (
        error,
        _ ("A trial may overshoot, so its size can be %.4g °/s at most in this safety "
           "envelope."),
        MAX_SPEED_SHARE * max_dps);

  series->window_deg = fmin (WINDOW_PER_TRAVEL * size *
                                 (is_position (self) ? INNER_TRAVEL_PER_SIZE : LONGEST_STEP_S),
                             ROOM_SHARE * sb_motor_get_room_deg (motor, series->origin_deg));
  needed_deg = WINDOW_PER_TRAVEL * size * (is_position (self) ? 1 : SHORTEST_STEP_S);
  if (!sb_loop_check_travel (needed_deg / ROOM_SHARE, series->window_deg / ROOM_SHARE, error))
    return FALSE;
  if (!is_position (self))
    self->main.longest_s = series->window_deg / WINDOW_PER_TRAVEL / size;

  self->inner = (Stage){ *series, SB_STYLE_BALANCED, INNER_STEP_S, INNER_SEARCH_S };
  self->inner.series.loop = SB_LOOP_SPEED;
  self->inner.series.max_overshoot = styles[SB_STYLE_BALANCED].max_overshoot;
  self->inner.series.size = copysign (
      fmin (series->window_deg / WINDOW_PER_TRAVEL / INNER_STEP_S, INNER_SPEED_SHARE * max_dps),
      options->size);
  return (!is_position (self) || check_steps (&self->inner.series, error)) &&
         sb_loop_gains_read (gains, self->bus, motor->handle, options->loop, error);
}

char *
sb_autotune_preview (SbBus *bus, guint handle, const SbAutotuneOptions *options, GError **error)
{
  Tuner self = { bus, sb_bus_get_motor (bus, handle) };
  const SbTrialSeries *series = &self.main.series;
  SbLoopGains gains;
  GString *text;

  if (!plan (&self, options, &gains, error))
    return NULL;
  text = g_string_new (NULL);
  g_string_printf (
      text,
      _ ("Step to and fro by %.6g %s for up to two minutes, trying other gains in RAM. "
         "It is stopped if it gets further than %.4g° from %.1f°."),
      fabs (series->size), sb_loop_get_unit (series->loop), series->window_deg, series->origin_deg);
  if (is_position (&self))
    g_string_append_printf (g_string_append_c (text, ' '),
                            _ ("The speed loop is checked first, at ±%.4g °/s, and is tuned too if "
                               "it rings or lags."),
                            fabs (self.inner.series.size));
  if (gains.presumed)
    g_string_append (g_string_append_c (text, ' '),
                     _ ("This motor cannot tell its gains in RAM. The first gains are taken to be "
                        "those last written from here, or else those in ROM."));
  return g_string_free (text, FALSE);
}

static void
tell (const Tuner *self, const char *status)
{
  if (self->progress != NULL)
    self->progress (status, self->data);
}

static SbGainVerdict
judge (const Stage *stage, const SbTrial *trial)
{
  double max_overshoot = stage->series.max_overshoot;
  const SbStepScore *score = &trial->score;
  gboolean buzzes =
      trial->chatter > QUIET_CHATTER || score->is_too_fast || score->ripple > BUZZING_RIPPLE;

  if (trial->cut_short)
    return (SbGainVerdict){ INFINITY };
  return (SbGainVerdict){
    .cost = sb_step_score_get_cost (score, max_overshoot) *
            (1 + CHATTER_WEIGHT * fmax (trial->chatter - QUIET_CHATTER, 0)) *
            (trial->headroom < LEAST_HEADROOM ? STRAINED_WEIGHT : 1),
    .headroom = score->reach < STUCK_REACH && trial->strain > STALLED_STRAIN ? 0 : trial->headroom,
    .overshoots = score->overshoot > max_overshoot || buzzes,
    .rings = score->overshoot > SOUND_OVERSHOOT || buzzes,
    .buzzes = buzzes,
    .is_rough = score->ripple > ROUGH_RIPPLE,
    .is_off = score->last_error > SHORT_ERROR,
    .sags = (score->last_share < SAGGING_SHARE),
    .crawls = (score->arrival_s > CRAWLING_SHARE * stage->longest_s),
    .stuck = score->reach < STUCK_REACH,
  };
}

static gboolean
set_gains (Tuner *self, SbGainPair gains, GError **error)
{
  return sb_drive_wait (self->bus, self->motor->handle, 0, error) &&
         sb_loop_gains_set (&self->result->gains, self->bus, self->stage->series.loop, gains,
                            error);
}

static gboolean
try_gains (const SbGainPoint *best, SbGainPoint *point, gpointer data)
{
  Tuner *self = data;
  Stage *stage = self->stage;
  const char *loop = sb_loop_get_name (stage->series.loop);
  double duration_s =
      fmin (fmax (STEP_PER_COST * best->verdict.cost, SHORTEST_STEP_S), stage->longest_s);
  g_autofree char *status = NULL;
  SbTrial trial;

  if (self->error != NULL || get_elapsed_s (self) > stage->deadline_s)
    return FALSE;
  self->result->n_trials++;
  if (self->result->gains.loops[stage->series.loop].ki != NULL)
    status = g_strdup_printf (_ ("Trial %u: %s.kp %g, %s.ki %g"), self->result->n_trials, loop,
                              point->gains.kp, loop, point->gains.ki);
  else
    status =
        g_strdup_printf (_ ("Trial %u: %s.kp %g"), self->result->n_trials, loop, point->gains.kp);
  tell (self, status);
  if (!set_gains (self, point->gains, &self->error) ||
      !sb_trial_run (&stage->series, duration_s, &trial, NULL, &self->error))
    return FALSE;
  point->verdict = judge (stage, &trial);
  /* The stop that is under way may run on these gains. */
  return !trial.cut_short || isinf (best->verdict.cost) ||
         set_gains (self, best->gains, &self->error);
}

/* Moves to calmer gains, even if they do worse. */
static gboolean
restart (Tuner *self, SbGainPair gains, SbGainPoint *best)
{
  SbGainPoint point = { gains };

  if (!try_gains (best, &point, self) ||
      (isinf (point.verdict.cost) && isfinite (best->verdict.cost)))
    return FALSE;
  *best = point;
  return TRUE;
}

/* From the present gains, which gave `first`. Leaves the best ones in RAM. */
static gboolean
search (Tuner *self, Stage *stage, const SbTrial *first, GError **error)
{
  const SbTunedLoop *tuned = &self->result->gains.loops[stage->series.loop];
  gboolean is_speed = stage->series.loop == SB_LOOP_SPEED;
  double kp_share = styles[stage->style].kp_share;
  SbGainPoint best = { tuned->present, judge (stage, first) };
  SbGainSearch space = {
    .max = { fmin (tuned->kp->max, fmax (stage->kp_headroom, 1) * tuned->present.kp),
             tuned->ki != NULL ? tuned->ki->max : 0 },
    .is_whole = tuned->kp->slots[SB_STORE_RAM].type != SB_F32,
    .kp_stride = is_speed ? 1.5 : 1.3,
    .ki_stride = 2,
    .spares_ki = !is_speed,
    .ki_reward = is_speed ? styles[stage->style].ki_reward : 0,
    .try_gains = try_gains,
    .data = self,
  };

  space.max.kp = sb_gain_search_round (&space, space.max).kp;
  self->stage = stage;
  /* An integrator on top of the speed loop's gives a position loop little but overshoot. */
  if (!is_speed && best.gains.ki > 0)
    restart (self, (SbGainPair){ best.gains.kp, 0 }, &best);
  sb_gain_search_run (&space, &best);
  if (kp_share < 1 && !best.verdict.stuck)
    {
      /* With ki by the square, the response keeps its shape and only gets slower. */
      SbGainPair softer = sb_gain_search_round (
          &space, (SbGainPair){ kp_share * best.gains.kp, kp_share * kp_share * best.gains.ki });

      space.max.kp = softer.kp;
      if (restart (self, softer, &best))
        sb_gain_search_run (&space, &best);
    }
  if (self->error != NULL)
    g_propagate_error (error, g_steal_pointer (&self->error));
  else if (best.verdict.stuck)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                         _ ("The motor did not follow the test. Check its brake, its load and its "
                            "gains, or choose a larger size."));
  else if (isinf (best.verdict.cost))
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                         _ ("Every trial came too close to the safety envelope. Check the motor’s "
                            "brake and load, or choose a smaller size."));
  else
    return set_gains (self, best.gains, error);
  return FALSE;
}

static gboolean
is_within (const SbTrial *trial, double overshoot, double error)
{
  return !trial->cut_short && trial->score.ripple < BUZZING_RIPPLE &&
         trial->score.overshoot < overshoot && trial->score.last_error < error;
}

static gboolean
is_better (const Stage *stage, const SbTrial *before, const SbTrial *after)
{
  const SbStepFigures *old = &before->run.figures;
  const SbStepFigures *new = &after->run.figures;

  if (judge (stage, after).cost >= WORTH_KEEPING * judge (stage, before).cost ||
      after->score.overshoot > fmax (before->score.overshoot, SOUND_OVERSHOOT))
    return FALSE;
  /* Only one who asked for gentle gains would give up speed where nothing was wrong. */
  return stage->style == SB_STYLE_GENTLE || !is_within (before, SOUND_OVERSHOOT, SOUND_ERROR) ||
         !(new->settling_time_s > old->settling_time_s);
}

/* In the first step's direction, so that the two can be laid over each other. */
static gboolean
take_last_step (Tuner *self, SbTrial *trial, GError **error)
{
  Stage *stage = &self->main;

  tell (self, _ ("Measuring the result"));
  if (is_position (self) ? stage->series.turned &&
                               !sb_trial_run (&stage->series, stage->longest_s, trial, NULL, error)
                         : !sb_trial_go_home (&stage->series, error))
    return FALSE;
  stage->series.turned = FALSE;
  return sb_trial_run (&stage->series, stage->longest_s, trial, &self->result->after_points, error);
}

static gboolean
tune (Tuner *self, GError **error)
{
  SbAutotune *result = self->result;
  Stage *stage = &self->main;
  SbTrial check = { 0 };
  SbTrial before;
  SbTrial start;
  SbTrial after;

  if (is_position (self))
    {
      g_autoptr (GArray) points = NULL;

      tell (self, _ ("Checking the speed loop"));
      if (!sb_trial_run (&self->inner.series, INNER_STEP_S, &check, &points, error) ||
          !sb_trial_go_home (&self->inner.series, error))
        return FALSE;
    }
  tell (self, _ ("Measuring the present gains"));
  if (!sb_trial_run (&stage->series, stage->longest_s, &before, &result->before_points, error))
    return FALSE;
  result->before = result->after = before.run;
  start = before;
  /* More kp in the speed loop is more current in a step of position. */
  self->inner.kp_headroom = before.cut_short ? 1 : before.headroom;

  if (is_position (self) && !is_within (&check, UNFIT_OVERSHOOT, UNFIT_ERROR) &&
      !(search (self, &self->inner, &check, error) &&
        sb_trial_go_home (&self->inner.series, error) &&
        sb_trial_run (&stage->series, stage->longest_s, &start, NULL, error)))
    return FALSE;
  if (!search (self, stage, &start, error))
    return FALSE;
  if (!sb_loop_gains_are_first (&result->gains))
    {
      if (!take_last_step (self, &after, error))
        return FALSE;
      result->improved = is_better (stage, &before, &after);
      if (result->improved)
        result->after = after.run;
    }
  if (result->improved || is_within (&before, SOUND_OVERSHOOT, SOUND_ERROR))
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("No gains were found that do better. Check the drive’s ramps and limits, "
                          "or try another size."));
  return FALSE;
}

/* Takes `cause`, which may be NULL. */
static gboolean
back_out (Tuner *self, GError *cause, GError **error)
{
  SbLoopGains *gains = &self->result->gains;
  const char *outcome = sb_loop_gains_are_touched (gains) ? _ ("The first gains are back in RAM.")
                                                          : _ ("No gain was changed.");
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
                 g_str_has_suffix (cause->message, ".") || g_str_has_suffix (cause->message, "。")
                     ? "%s %s"
                     : "%s. %s",
                 cause->message, outcome);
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
  Tuner self = { bus,  sb_bus_get_motor (bus, handle), result, progress,
                 data, .start_us = sb_bus_now_us (bus) };
  GError *cause = NULL;

  *result = (SbAutotune){ 0 };
  if (!sb_drive_wait (bus, handle, 0, error) || !plan (&self, options, &result->gains, error))
    return FALSE;
  sb_drive_set_focus (bus, handle);
  if (sb_loop_bring_to_rest (bus, handle, &cause) && plan (&self, options, &result->gains, &cause))
    tune (&self, &cause);
  sb_drive_release (bus, handle);
  sb_drive_set_focus (bus, 0);
  result->duration_s = get_elapsed_s (&self);
  return result->improved || back_out (&self, cause, error);
}

void
sb_autotune_clear (SbAutotune *self)
{
  g_clear_pointer (&self->before_points, g_array_unref);
  g_clear_pointer (&self->after_points, g_array_unref);
}
