#include "app/core/procedures/trial.h"

#include "app/core/analysis/step-mean.h"
#include "app/core/procedures/response.h"

#define MAX_OVERSHOOT 0.6
#define MORE_OVERSHOOT 0.1
/* Of the envelope's. */
#define USABLE_SHARE 0.92
#define CAPPED_HEADROOM 1.08
#define LEAST_PEAK_SHARE 0.001
#define AT_LIMIT_SHARE 0.04

#define LEAD_IN_S ((double) SB_STEP_BEFORE_US / G_USEC_PER_SEC)
#define MAX_STEPS 6
#define MAX_AVERAGED_STEPS 4
#define RIPPLING_STEPS 4
/* Real ripple spoils a response that is over within a few of its cycles. */
#define RIPPLING_LAG_S 0.1
/* As a share of the step, in the mean of all the points within its lag. */
#define WANTED_NOISE 0.004
/* An estimate of noise from a short step is itself this uncertain. */
#define NOISE_MARGIN 1.4
#define HIDDEN_SHARE 0.4
#define MAX_HIDDEN 0.015
/* What a trial may cost, in its rival's, and still be worth more steps. A gap adds its length. */
#define CLOSE_SHARE 1.5
#define GAP_ALLOWANCE_S 0.05
/* A peak could come this late, in the step's lag. */
#define CRITICAL_LAGS 2.5
/* The current peaks this soon, and may then be so much higher than a gap let it seem. */
#define PEAK_CURRENT_S 0.005
#define UNSEEN_PEAK 2

#define MAX_RIPPLE_CHECKS 8
/* One that does not fit a turn a whole number of times is seldom a ripple. */
#define ODD_RIPPLE_WEIGHT 3
#define RIPPLE_CHECK_SHARE 0.85

/* A trial under way. */
typedef struct
{
  SbTrialSet *series;
  SbTrial *trial;
  SbStepOrder order;
  SbRun run; /* of the latest step */
  GArray *pool;
  GArray *readings; /* of all steps, for their times */
  guint n_steps;
  guint n_wanted;
  double interval_s; /* in the pool */
  double reading_interval_s;
  double noise_sum;
  GArray **points;
  gboolean kept_has_gap;
  gboolean saw_peak; /* of the current */
} Steps;

/* One step, for the thread that analyses it. That has the rest of the trial to itself meanwhile. */
typedef struct
{
  Steps *steps;
  SbRun run;
  GArray *samples;
  SbMotor motor; /* a copy */
  SbResponse response;
} Record;

static void
clear_record (Record *self)
{
  g_clear_pointer (&self->samples, g_array_unref);
  sb_response_clear (&self->response);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Record, clear_record)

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

static double
get_speed_headroom (const Record *record, double limit_dps)
{
  g_autoptr (GArray) motion = sb_samples_get_motion (record->samples, &record->run);
  g_autoptr (GArray) speeds = sb_motion_get_speeds (motion, 0);
  double headroom =
      get_headroom (sb_points_find_peak (speeds, 0) / sb_motor_get_ratio (&record->motor),
                    limit_dps, sb_motor_get_bound (&record->motor, SB_BOUND_SPEED));

  /* A cap on the speed binds its target, which the speed loop may still overshoot. */
  return isinf (headroom) ? CAPPED_HEADROOM : headroom;
}

static void
note_strain (Steps *self, const Record *record)
{
  const SbResponse *response = &record->response;
  const SbStepper *stepper = &self->series->stepper;
  double max_a = sb_motor_get_bound (&record->motor, SB_BOUND_CURRENT);
  double peak_a = sb_points_find_peak (response->currents, 0);
  SbTrial *trial = self->trial;

  trial->chatter = fmax (trial->chatter, response->chatter_a / max_a);
  self->saw_peak |= !sb_step_has_gap (response->currents, self->reading_interval_s, PEAK_CURRENT_S);
  trial->strain = fmax (trial->strain, peak_a / max_a);
  trial->headroom = fmin (trial->headroom, get_headroom (peak_a, stepper->limits.current_a, max_a));
  if (stepper->loop == SB_LOOP_POSITION)
    trial->headroom =
        fmin (trial->headroom, get_speed_headroom (record, stepper->limits.speed_dps));
}

static gboolean
has_gap (const Steps *self, const GArray *points)
{
  return sb_step_has_gap (points, self->reading_interval_s,
                          fmin (CRITICAL_LAGS * self->trial->score.lag_s, self->order.duration_s));
}

/* A slow response has many points to be smoothed over, and needs no more. */
static guint
count_steps_wanted (const Steps *self, const SbStepScore *first)
{
  double noise = fmin (first->ripple, self->series->noise);
  double variance = noise * noise * self->interval_s / first->lag_s;

  return (guint) fmax (
      fmin (ceil (variance / (WANTED_NOISE * WANTED_NOISE)), MAX_AVERAGED_STEPS),
      self->series->ripple.is_real && first->lag_s < RIPPLING_LAG_S ? RIPPLING_STEPS : 1);
}

static void
add_response (Steps *self, const SbResponse *response)
{
  const SbTrialSet *series = self->series;
  double size = fabs (self->run.to - self->run.from);
  g_autoptr (GArray) mean = NULL;
  SbStepScore *score = &self->trial->score;

  if (self->n_steps++ == 0)
    {
      self->interval_s = sb_step_get_interval_s (response->points);
      self->reading_interval_s = sb_step_get_interval_s (response->reported);
    }
  sb_step_pool_add (self->readings, response->reported, self->run.from, self->run.to);
  sb_step_pool_add (self->pool, response->points, self->run.from, self->run.to);
  mean = sb_step_pool_get_mean (self->pool, self->n_steps > 1 ? self->interval_s : 0);
  *score = sb_step_score ((gconstpointer) mean->data, mean->len, 0, 1, series->max_overshoot);
  if (self->n_steps == 1)
    self->n_wanted = count_steps_wanted (self, score);
  /* Averaging would hide an oscillation along with the noise. */
  self->noise_sum += size > 0 ? response->noise / size : 0;
  score->ripple = self->noise_sum / self->n_steps;
  self->trial->has_gap = has_gap (self, self->readings);
}

/* The first step, or a later one in its direction that lacks its gap. */
static void
keep_run (Steps *self, const SbResponse *response)
{
  SbRun *kept = &self->trial->run;

  if (self->n_steps > 1 &&
      (!self->kept_has_gap || (self->run.to > self->run.from) != (kept->to > kept->from)))
    return;
  *kept = self->run;
  if (self->points == NULL)
    return;
  sb_response_evaluate (response, &self->series->stepper.limits, kept);
  self->kept_has_gap = has_gap (self, response->reported);
  g_clear_pointer (self->points, g_array_unref);
  *self->points = g_array_ref (response->plotted);
}

static void
find_response (gpointer data)
{
  Record *self = data;

  sb_response_clear (&self->response);
  sb_response_init (&self->response, &self->run, &self->motor, self->samples,
                    &self->steps->series->ripple);
}

static void
score_response (gpointer data)
{
  Record *self = data;

  add_response (self->steps, &self->response);
  note_strain (self->steps, self);
  keep_run (self->steps, &self->response);
}

static gboolean
analyse (Record *self, SbWorkFunc func, GError **error)
{
  return sb_stepper_offload (&self->steps->series->stepper, func, self, error);
}

static gboolean
record_step (Record *self, const SbStepOrder *order, SbStepEnding *ending, GError **error)
{
  SbStepper *stepper = &self->steps->series->stepper;

  clear_record (self);
  self->samples = sb_loop_new_record (stepper->bus, order->duration_s + LEAD_IN_S);
  self->motor = *stepper->motor;
  return sb_stepper_step (stepper, order, &self->run, self->samples, ending, error);
}

/* Ripple keeps its cycles a turn at another speed, and an oscillation its cycles a second. */
static gboolean
check_ripple (Steps *self, SbRipple ripple, GError **error)
{
  SbTrialSet *series = self->series;
  g_auto (Record) record = { self, self->run };
  SbStepOrder order = self->order;
  SbStepEnding ending;

  series->n_ripple_checks += ripple.order == round (ripple.order) ? 1 : ODD_RIPPLE_WEIGHT;
  order.share = RIPPLE_CHECK_SHARE;
  order.max_overshoot = INFINITY;
  if (!record_step (&record, &order, &ending, error) || !analyse (&record, find_response, error))
    return FALSE;
  if (ending != SB_STEP_CUT_SHORT && sb_ripple_equal (&ripple, &record.response.ripple))
    series->ripple = ripple;
  return TRUE;
}

static gboolean
has_time (const SbTrialSet *series)
{
  return sb_bus_now_us (series->stepper.bus) <= series->deadline_us;
}

static gboolean
take_step (Steps *self, GError **error)
{
  SbTrialSet *series = self->series;
  g_auto (Record) record = { self, self->run };
  const SbResponse *response = &record.response;
  SbStepEnding ending = SB_STEP_MISTIMED;

  for (guint i = 0; i < MAX_STEPS && ending == SB_STEP_MISTIMED && (i == 0 || has_time (series));
       i++)
    if (!record_step (&record, &self->order, &ending, error))
      return FALSE;
  self->run = record.run;
  self->trial->cut_short = ending == SB_STEP_CUT_SHORT;
  if (!analyse (&record, find_response, error))
    return FALSE;
  if (response->is_mended && !response->is_ripple_left)
    series->ripple = response->ripple;
  else if (response->is_ripple_left && !self->trial->cut_short &&
           series->n_ripple_checks < MAX_RIPPLE_CHECKS &&
           (!check_ripple (self, response->ripple, error) ||
            !analyse (&record, find_response, error)))
    return FALSE;
  return analyse (&record, score_response, error);
}

static gboolean
wants_more (const Steps *self, double rival_cost)
{
  const SbTrialSet *series = self->series;
  SbStepScore score = sb_trial_get_score (self->trial, series);
  double cost = sb_step_score_get_cost (&score, series->max_overshoot);

  if (self->trial->cut_short || self->n_steps >= MAX_STEPS || !has_time (series))
    return FALSE;
  if (self->trial->has_gap || self->kept_has_gap ||
      (!self->saw_peak && self->trial->headroom < 2 * UNSEEN_PEAK))
    return rival_cost == 0 || cost < CLOSE_SHARE * rival_cost + GAP_ALLOWANCE_S;
  return self->n_steps < self->n_wanted && cost < CLOSE_SHARE * rival_cost;
}

gboolean
sb_trial_run (SbTrialSet *series,
              double duration_s,
              double rival_cost,
              SbTrial *trial,
              GArray **points,
              GError **error)
{
  SbStepper *stepper = &series->stepper;
  gboolean is_kept = points != NULL;
  g_autoptr (GArray) pool = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  g_autoptr (GArray) readings = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  g_autoptr (GArray) kept = NULL;
  Steps self = {
    series,
    trial,
    { duration_s, 1,
      is_kept ? INFINITY : fmax (MAX_OVERSHOOT, series->first_overshoot + MORE_OVERSHOOT),
      is_kept },
    { .motor = stepper->motor->handle, .loop = stepper->loop, .peak_current_a = NAN },
    pool,
    readings,
    .points = is_kept ? &kept : NULL,
  };

  *trial = (SbTrial){ .headroom = INFINITY };
  if (is_kept && !sb_loop_begin_run (stepper->bus, stepper->motor->handle, stepper->loop, &self.run,
                                     &stepper->limits, error))
    return FALSE;
  do
    if (!take_step (&self, error))
      return FALSE;
  while (wants_more (&self, rival_cost));
  if (!self.saw_peak && trial->headroom > 1)
    trial->headroom = fmax (trial->headroom / UNSEEN_PEAK, 1);
  if (is_kept)
    {
      series->first_overshoot = fmax (series->first_overshoot, trial->score.overshoot);
      *points = g_steal_pointer (&kept);
    }
  return TRUE;
}

SbStepScore
sb_trial_get_score (const SbTrial *self, const SbTrialSet *series)
{
  SbStepScore score = self->score;

  score.ripple = fmax (score.ripple - NOISE_MARGIN * series->noise, 0);
  /* In noise a peak is always seen through some smoothing. */
  score.overshoot += fmin (HIDDEN_SHARE * fmin (series->noise, score.overshoot), MAX_HIDDEN);
  return score;
}
