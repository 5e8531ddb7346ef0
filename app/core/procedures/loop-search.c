#include "app/core/procedures/loop-search.h"

#include "proto/error.h"

#include <glib/gi18n.h>

#define STEP_PER_COST 3
#define SOFTENING_US 20000000

/* As shares of the step. */
#define SHORT_ERROR 0.03
#define QUIET_NOISE 0.01
#define ROUGH_RIPPLE 0.015
#define BUZZING_RIPPLE 0.05
#define SAGGING_SHARE 0.985
#define STUCK_REACH 0.1
#define MOVING_REACH 0.5

#define CRAWLING_SHARE 0.3
#define STALLED_STRAIN 0.5
#define QUIET_CHATTER 0.05
#define CHATTER_WEIGHT 20
#define LEAST_HEADROOM 0.97
#define STRAINED_WEIGHT 2
#define GAP_WEIGHT 1.5

#define MAX_NOISE_PROBES 4
/* Noise that falls to this share was the loop's own. */
#define FALLEN_SHARE 0.7
/* Once it is known, only a far quieter trial overrules that: a short one may be so by luck. */
#define MISTAKEN_SHARE 0.25

static SbLoop
get_loop (const SbLoopSearch *self)
{
  return self->series.stepper.loop;
}

static const SbTunedLoop *
get_tuned (const SbLoopSearch *self)
{
  return &self->gains->loops[get_loop (self)];
}

SbGainVerdict
sb_loop_search_classify (const SbLoopSearch *self, const SbTrial *trial)
{
  double max_overshoot = self->aim.max_overshoot;
  SbStepScore score = sb_trial_get_score (trial, &self->series);
  gboolean buzzes =
      trial->chatter > QUIET_CHATTER || score.is_too_fast || score.ripple > BUZZING_RIPPLE;

  if (trial->cut_short)
    return (SbGainVerdict){ INFINITY };
  return (SbGainVerdict){
    .cost = sb_step_score_get_cost (&score, max_overshoot) *
            (1 + CHATTER_WEIGHT * fmax (trial->chatter - QUIET_CHATTER, 0)) *
            (trial->headroom < LEAST_HEADROOM ? STRAINED_WEIGHT : 1) *
            (trial->has_gap ? GAP_WEIGHT : 1),
    .headroom = score.reach < STUCK_REACH && trial->strain > STALLED_STRAIN ? 0 : trial->headroom,
    .overshoots = score.overshoot > max_overshoot || buzzes,
    .rings = score.overshoot > SB_SOUND_OVERSHOOT || buzzes,
    .buzzes = buzzes,
    .is_rough = score.ripple > ROUGH_RIPPLE,
    .is_off = score.last_error > SHORT_ERROR,
    .sags = (score.last_share < SAGGING_SHARE),
    .crawls = (score.arrival_s > CRAWLING_SHARE * self->longest_s),
    /* Cogging lets it slip a little way first. */
    .stuck = score.reach < STUCK_REACH || (score.reach < 1 && score.last_share < STUCK_REACH),
    .overshoot = score.overshoot,
    .lag_s = score.lag_s,
  };
}

gboolean
sb_loop_search_is_within (const SbLoopSearch *self,
                          const SbTrial *trial,
                          double overshoot,
                          double error)
{
  SbStepScore score = sb_trial_get_score (trial, &self->series);

  return !trial->cut_short && score.ripple < BUZZING_RIPPLE && score.overshoot < overshoot &&
         score.last_error < error;
}

static gboolean
set_gains (SbLoopSearch *self, SbGainPair gains, GError **error)
{
  return sb_loop_gains_set (self->gains, self->series.stepper.bus, get_loop (self), gains, error);
}

static gboolean
is_whole (const SbLoopSearch *self)
{
  return get_tuned (self)->kp->registers[SB_STORE_RAM].type != SB_F32;
}

/* With ki by the square, the response keeps its shape and only gets slower. */
static SbGainPair
soften (const SbLoopSearch *self, SbGainPair gains, double share)
{
  return sb_gain_search_round (&(SbGainSearch){ .is_whole = is_whole (self) },
                               (SbGainPair){ share * gains.kp, share * share * gains.ki });
}

gboolean
sb_loop_search_gauge_noise (SbLoopSearch *self, const SbTrial *trial, GError **error)
{
  SbGainPair present = get_tuned (self)->present;
  SbGainPair gains = present;
  double noise = trial->score.ripple;
  gboolean falls = TRUE;

  if (get_loop (self) != SB_LOOP_SPEED || trial->cut_short || trial->score.reach < MOVING_REACH ||
      (self->knows_noise && noise > MISTAKEN_SHARE * self->series.noise))
    return TRUE;
  for (guint i = 0; i < MAX_NOISE_PROBES && !self->knows_noise && falls && noise > QUIET_NOISE; i++)
    {
      SbTrial probe;
      double softer;

      gains = soften (self, gains, 0.5);
      self->on_trial (get_loop (self), gains, NULL, self->data);
      if (!set_gains (self, gains, error) ||
          !sb_trial_run (&self->series, self->longest_s, 0, &probe, NULL, error))
        return FALSE;
      if (probe.cut_short || probe.score.reach < STUCK_REACH)
        break;
      /* Noise may grow with the speed. */
      softer = probe.score.ripple / CLAMP (probe.score.last_share, STUCK_REACH, 1);
      falls = softer < FALLEN_SHARE * noise || probe.chatter > QUIET_CHATTER;
      noise = fmin (noise, softer);
    }
  self->series.noise = noise;
  self->knows_noise = TRUE;
  return set_gains (self, present, error);
}

static gboolean
try_gains (const SbGainPoint *best, SbGainPoint *point, gpointer data)
{
  SbLoopSearch *self = data;
  const SbStepper *stepper = &self->series.stepper;
  double rotor_dps = stepper->size * sb_motor_get_ratio (stepper->motor);
  double duration_s = fmax (fmax (STEP_PER_COST * best->verdict.cost, SB_TRIAL_SHORTEST_S),
                            sb_ripple_get_needed_s (&self->series.ripple, rotor_dps));
  SbTrial trial;

  if (self->error != NULL || sb_bus_now_us (stepper->bus) > self->deadline_us)
    return FALSE;
  self->on_trial (get_loop (self), point->gains, best, self->data);
  if (!set_gains (self, point->gains, &self->error) ||
      !sb_trial_run (&self->series, fmin (duration_s, self->longest_s), best->verdict.cost, &trial,
                     NULL, &self->error) ||
      !sb_loop_search_gauge_noise (self, &trial, &self->error))
    return FALSE;
  point->verdict = sb_loop_search_classify (self, &trial);
  /* The stop that is under way may run on these gains. */
  return !trial.cut_short || isinf (best->verdict.cost) ||
         set_gains (self, best->gains, &self->error);
}

/* Moves to calmer gains, even if they do worse. */
static gboolean
start_over (SbLoopSearch *self, SbGainPair gains, SbGainPoint *best)
{
  SbGainPoint point = { gains };

  if (!try_gains (best, &point, self) ||
      (isinf (point.verdict.cost) && isfinite (best->verdict.cost)))
    return FALSE;
  *best = point;
  return TRUE;
}

gboolean
sb_loop_search_run (SbLoopSearch *self, const SbTrial *first, GError **error)
{
  const SbTunedLoop *tuned = get_tuned (self);
  gboolean is_speed = get_loop (self) == SB_LOOP_SPEED;
  SbGainSearch space = {
    .max = { fmin (tuned->kp->max, fmax (self->kp_headroom, 1) * tuned->present.kp),
             tuned->ki != NULL ? tuned->ki->max : 0 },
    .is_whole = is_whole (self),
    .kp_stride = is_speed ? 1.5 : 1.3,
    .ki_stride = 2,
    .spares_ki = !is_speed,
    .ki_reward = is_speed ? self->aim.ki_reward : 0,
    .try_gains = try_gains,
    .data = self,
  };
  gint64 spare_us = self->aim.kp_share < 1 ? SOFTENING_US : 0;
  SbGainPoint best;

  if (!sb_loop_search_gauge_noise (self, first, error))
    return FALSE;
  best = (SbGainPoint){ tuned->present, sb_loop_search_classify (self, first) };
  space.max.kp = sb_gain_search_round (&space, space.max).kp;
  /* An integrator on top of the speed loop's gives a position loop little but overshoot. */
  if (!is_speed && best.gains.ki > 0)
    start_over (self, (SbGainPair){ best.gains.kp, 0 }, &best);
  /* A second search, from softer gains, needs time of its own. */
  self->deadline_us -= spare_us;
  sb_gain_search_run (&space, &best);
  self->deadline_us += spare_us;
  if (self->aim.kp_share < 1 && !best.verdict.stuck)
    {
      SbGainPair softer = soften (self, best.gains, self->aim.kp_share);

      space.max.kp = softer.kp;
      if (start_over (self, softer, &best))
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
    {
      self->best = best;
      return set_gains (self, best.gains, error);
    }
  return FALSE;
}
