#include "app/core/analysis/step-cost.h"

#include "app/core/analysis/noise.h"

#define MIN_POINTS 8
#define NOISE_SIGMAS 2.0
#define LONE_SIGMAS 4.5
#define MIN_RISING_POINTS 2
#define NEAR 0.8
#define RISEN 0.95
#define LAST_SHARE 0.2
/* A rise of fewer points than this has a brief peak. The next two are in times of arrival. */
#define BRIEF_POINTS 40
#define PEAK_ARRIVALS 2.5
#define PEAK_WIDTH 0.4
/* Around the 5 % by which settling is measured, mostly inside it, so that a result has room. */
#define INNER_BAND 0.03
#define OUTER_BAND 0.055
#define BAND_WEIGHT 0.7
/* An error of the whole step at the end counts as this many records more. */
#define UNFINISHED_RECORDS 10.0
/* 10 % too much triples the cost. */
#define OVERSHOOT_WEIGHT 10.0
/* A sensor's own noise weighs on every trial alike. */
#define SMALL_RIPPLE 0.01
#define RIPPLE_WEIGHT 200.0
#define UNSEEN_WEIGHT 3.0

#define WORTH_KEEPING 0.95
/* In standard errors. With three steps each, chance passes this less than once in twenty times. */
#define MARGIN 2.2
/* Of this many, the worst is left out: a bad reading or two can spoil any one step. */
#define TRIMMED_STEPS 5
#define CEILING 3
/* Far beyond any that is finite. */
#define WORST_COST_S 1e6

/* How much a moment counts in which the error is still that large, or will be again. */
static double
weigh (double error)
{
  return BAND_WEIGHT * CLAMP ((error - INNER_BAND) / (OUTER_BAND - INNER_BAND), 0, 1) +
         (1 - BAND_WEIGHT) * sqrt (fmax (error - INNER_BAND, 0));
}

/* In noise, smoothing flattens a brief peak. It can only come just after the rise, where the points
 * are too few for chance to make much of one. */
static double
find_brief_overshoot (const SbStepPoint *points,
                      gsize n_points,
                      double from,
                      double to,
                      const SbStepScore *score)
{
  double overshoot = 0;

  for (gsize first = 0; first < n_points && points[first].time_s < PEAK_ARRIVALS * score->arrival_s;
       first++)
    {
      double end_s = points[first].time_s + PEAK_WIDTH * score->arrival_s;
      double sum = 0;
      double n = 0;

      for (gsize i = first; i < n_points && (n < 2 || points[i].time_s <= end_s); i++, n++)
        sum += (points[i].value - to) / (to - from);
      overshoot = fmax (overshoot, sum / n);
    }
  return overshoot;
}

SbStepScore
sb_step_score (const SbStepPoint *points,
               gsize n_points,
               double from,
               double to,
               double max_overshoot)
{
  g_autofree SbSmoothPoint *smooth = NULL;
  SbStepScore score = { 0, INFINITY };
  double slack = fmax (max_overshoot - INNER_BAND, 0);
  double noise;
  double worst = 0;
  double end_s;

  for (; n_points > 0 && points->time_s < 0; n_points--)
    points++;
  if (n_points < MIN_POINTS || to == from)
    return (SbStepScore){ INFINITY, INFINITY, .last_error = 1 };

  noise = sb_noise_estimate (points, n_points);
  score.ripple = noise / fabs (to - from);
  smooth = g_new (SbSmoothPoint, n_points);
  sb_noise_smooth (points, n_points, noise, smooth);
  end_s = points[n_points - 1].time_s;
  score.last_share =
      (smooth[(gsize) ((1 - LAST_SHARE / 2) * (double) n_points)].value - from) / (to - from);
  for (gsize i = n_points; i-- > 0;)
    {
      double share = (smooth[i].value - from) / (to - from);
      double doubt = NOISE_SIGMAS * smooth[i].error / fabs (to - from);
      double raw_share = (points[i].value - from) / (to - from);

      /* Smoothing flattens a peak that only one or two samples show. */
      if (fabs (raw_share - 1) - LONE_SIGMAS * score.ripple > fabs (share - 1) - doubt)
        {
          share = raw_share;
          doubt = LONE_SIGMAS * score.ripple;
        }
      if (i < MIN_RISING_POINTS && raw_share > RISEN)
        score.is_too_fast = TRUE;
      if (share > NEAR)
        score.arrival_s = points[i].time_s;
      worst = fmax (worst, fmax (1 - share, share - 1 - slack) - doubt);
      score.overshoot = fmax (score.overshoot, share - 1 - doubt);
      score.reach = fmax (score.reach, share - doubt);
      score.lag_s += weigh (worst) * (points[i].time_s - (i > 0 ? points[i - 1].time_s : 0));
      if (points[i].time_s >= (1 - LAST_SHARE) * end_s)
        score.last_error = worst;
    }
  if (score.ripple > SMALL_RIPPLE / 2 && score.arrival_s < BRIEF_POINTS * end_s / (double) n_points)
    score.overshoot =
        fmax (score.overshoot, find_brief_overshoot (points, n_points, from, to, &score));
  score.lag_s +=
      UNFINISHED_RECORDS * end_s * fmax (score.last_error - (INNER_BAND + OUTER_BAND) / 2, 0);
  /* Nothing is known to settle between two samples. */
  score.lag_s = fmax (score.lag_s, end_s / (double) n_points);
  return score;
}

double
sb_step_score_get_cost (const SbStepScore *self, double max_overshoot)
{
  double excess = OVERSHOOT_WEIGHT * fmax (self->overshoot - max_overshoot, 0);

  return self->lag_s * (1 + excess + excess * excess) *
         (1 + RIPPLE_WEIGHT * fmax (self->ripple - SMALL_RIPPLE, 0)) *
         (self->is_too_fast ? UNSEEN_WEIGHT : 1);
}

/* Of their logarithms, since costs scatter by a share of themselves. Adds the mean's variance. */
static double
average (const double *costs, guint n, double ceiling, double *variance)
{
  double sum = 0;
  double squares = 0;
  double worst = -INFINITY;

  for (guint i = 0; i < n; i++)
    {
      double value = log (fmin (costs[i], ceiling));

      sum += value;
      squares += value * value;
      worst = fmax (worst, value);
    }
  if (n >= TRIMMED_STEPS)
    {
      sum -= worst;
      squares -= worst * worst;
      n--;
    }
  *variance += fmax (squares - sum * sum / n, 0) / (n - 1) / n;
  return sum / n;
}

SbCostsVerdict
sb_step_costs_compare (const double *costs, const double *others, guint n)
{
  double least = INFINITY;
  double least_other = WORST_COST_S;
  double variance = 0;
  double gain;

  for (guint i = 0; i < n; i++)
    {
      if (!isfinite (costs[i]))
        return SB_COSTS_NOT_LOWER;
      least = fmin (least, costs[i]);
      least_other = fmin (least_other, others[i]);
    }
  /* That the others are sometimes far worse is no reason to doubt. */
  gain = average (others, n, CEILING * least_other, &variance) -
         average (costs, n, INFINITY, &variance) + log (WORTH_KEEPING);
  if (n > 1 && gain > MARGIN * sqrt (variance))
    return SB_COSTS_LOWER;
  return gain > 0 || least < WORTH_KEEPING * least_other ? SB_COSTS_UNSURE : SB_COSTS_NOT_LOWER;
}
