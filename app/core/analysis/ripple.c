#include "app/core/analysis/ripple.h"

#include "app/core/analysis/least-squares.h"

#include <complex.h>

#define TAIL_SHARE 0.6
#define N_HARMONICS 2
/* A level, a drift and a bow, and then a cosine and a sine for each harmonic. */
#define N_TREND_TERMS 3
#define N_TERMS (N_TREND_TERMS + 2 * N_HARMONICS)

#define MAX_ORDER 120
#define MIN_CYCLES 2.5
#define WANTED_CYCLES 4
#define MIN_POINTS_PER_CYCLE 3
/* These bound the search's cost, and the first still tells neighbouring orders apart. */
#define MAX_SEARCH_DEG 540
#define MAX_SEARCH_POINTS 3000
#define TRIES_PER_CYCLE 4
#define N_REFINEMENTS 6
#define WHOLE_TOLERANCE 0.06
#define SAME_SHARE 0.03

/* As shares of the speed. */
#define MIN_AMPLITUDE 0.015
#define MAX_AMPLITUDE 0.3
/* As shares of the amplitude. */
#define MAX_CHANGE 0.2
#define REAL_SHARE 0.3
#define SIGMAS 5

#define STRAY_REACH 5
#define STRAY_TRIM 2
#define STRAY_SPREADS 3
#define NEAR 0.8
#define PEAK_ARRIVALS 1.5

typedef struct
{
  const SbMotionPoint *points;
  guint n_points;
} Stretch;

typedef struct
{
  double weights[SB_FIT_MAX_TERMS];
  double error; /* of a sine's weight; NAN if there is no fit */
} Fit;

static double
get_turns (Stretch stretch)
{
  if (stretch.n_points == 0)
    return 0;
  return fabs (stretch.points[stretch.n_points - 1].angle_deg - stretch.points[0].angle_deg) / 360;
}

static Stretch
get_tail (const GArray *motion)
{
  guint first = sb_motion_find_tail (motion, TAIL_SHARE);

  return (Stretch){ &g_array_index (motion, SbMotionPoint, first), motion->len - first };
}

static double complex
get_phasor (double order, const SbMotionPoint *point)
{
  return cexp (I * order * point->angle_deg * G_PI / 180);
}

static void
get_terms (Stretch stretch, double order, const SbMotionPoint *point, double terms[N_TERMS])
{
  double from_s = stretch.points[0].time_s;
  double x =
      2 * (point->time_s - from_s) / (stretch.points[stretch.n_points - 1].time_s - from_s) - 1;
  double complex phasor = get_phasor (order, point);
  double complex power = 1;

  terms[0] = 1;
  terms[1] = x;
  terms[2] = 1.5 * x * x - 0.5;
  for (guint i = N_TREND_TERMS; i < N_TERMS; i += 2)
    {
      power *= phasor;
      terms[i] = creal (power);
      terms[i + 1] = cimag (power);
    }
}

static Fit
fit (Stretch stretch, double order, guint n_harmonics, gboolean of_angle)
{
  SbLeastSquares squares = { N_TREND_TERMS + 2 * n_harmonics };
  Fit result = { 0 };

  for (guint i = 0; i < stretch.n_points; i++)
    {
      const SbMotionPoint *point = &stretch.points[i];
      double terms[N_TERMS];

      get_terms (stretch, order, point, terms);
      if (!isnan (point->angle_deg))
        sb_least_squares_add (&squares, terms, of_angle ? point->angle_deg : point->speed_dps);
    }
  result.error =
      sb_least_squares_solve (&squares, result.weights) * sqrt (2.0 / MAX (squares.n_points, 1));
  return result;
}

static double
get_amplitude (const Fit *self)
{
  return hypot (self->weights[N_TREND_TERMS], self->weights[N_TREND_TERMS + 1]);
}

static gboolean
is_ripple (const Fit *self)
{
  double speed_dps = fabs (self->weights[0]);

  return get_amplitude (self) > SIGMAS * self->error &&
         get_amplitude (self) > MIN_AMPLITUDE * speed_dps &&
         get_amplitude (self) < MAX_AMPLITUDE * speed_dps;
}

/* The highest peak of a spectrum over the angle, to within a step; 0 for none. */
static double
find_peak_order (Stretch stretch, const Fit *trend, double step)
{
  double turns = get_turns (stretch);
  guint n_orders =
      (guint) (fmin (MAX_ORDER, stretch.n_points / turns / MIN_POINTS_PER_CYCLE) / step);
  g_autofree double complex *sums = g_new0 (double complex, n_orders + 1);
  guint peak = 0;

  for (guint i = 0; i < stretch.n_points; i++)
    {
      const SbMotionPoint *point = &stretch.points[i];
      double complex phasor = get_phasor (step, point);
      double complex rest = point->speed_dps;
      double terms[N_TERMS];

      get_terms (stretch, 0, point, terms);
      for (guint k = 0; k < N_TREND_TERMS; k++)
        rest -= trend->weights[k] * terms[k];
      for (guint k = 1; k <= n_orders; k++)
        {
          rest *= phasor;
          sums[k] += rest;
        }
    }
  for (guint k = 1; k <= n_orders; k++)
    if (cabs (sums[k]) > cabs (sums[peak]))
      peak = k;
  return peak * step;
}

static double
refine_order (Stretch stretch, double order, double step)
{
  double error = fit (stretch, order, 1, FALSE).error;

  for (int i = 1; i <= N_REFINEMENTS; i++)
    for (int sign = -1; sign <= 1; sign += 2)
      {
        double next = order + sign * ldexp (step, -i);
        double next_error = fit (stretch, next, 1, FALSE).error;

        if (next_error < error)
          {
            order = next;
            error = next_error;
            break;
          }
      }
  return fabs (order - round (order)) < WHOLE_TOLERANCE ? round (order) : order;
}

/* Ringing dies away. */
static gboolean
is_steady (Stretch stretch, double order)
{
  guint half = stretch.n_points / 2;
  Fit early = fit ((Stretch){ stretch.points, half }, order, 1, FALSE);
  Fit late = fit ((Stretch){ stretch.points + half, stretch.n_points - half }, order, 1, FALSE);

  return get_amplitude (&early) - get_amplitude (&late) <
         MAX_CHANGE * get_amplitude (&late) + 2 * hypot (early.error, late.error);
}

/* A real ripple moves the angle by its share of the speed, times a radian of its cycle. */
static gboolean
is_real (Stretch stretch, double order, const Fit *speed)
{
  double expected_deg = get_amplitude (speed) / fabs (speed->weights[0]) * 180 / G_PI / order;
  Fit angle = fit (stretch, order, 1, TRUE);

  return !(get_amplitude (&angle) < REAL_SHARE * expected_deg);
}

SbRipple
sb_ripple_find (const GArray *motion)
{
  Stretch stretch = get_tail (motion);
  double step;
  double order;
  Fit speed;

  stretch.n_points = MIN (stretch.n_points, MAX_SEARCH_POINTS);
  while (get_turns (stretch) > MAX_SEARCH_DEG / 360.0)
    stretch.n_points--;
  if (!(get_turns (stretch) * MAX_ORDER > MIN_CYCLES))
    return (SbRipple){ 0 };
  speed = fit (stretch, 0, 0, FALSE);
  if (!(speed.error * sqrt (stretch.n_points) > MIN_AMPLITUDE * fabs (speed.weights[0])))
    return (SbRipple){ 0 };

  step = 1 / (TRIES_PER_CYCLE * get_turns (stretch));
  order = find_peak_order (stretch, &speed, step);
  if (order * get_turns (stretch) < MIN_CYCLES)
    return (SbRipple){ 0 };
  order = refine_order (stretch, order, step);
  speed = fit (stretch, order, 1, FALSE);
  if (!is_ripple (&speed) || !is_steady (stretch, order))
    return (SbRipple){ 0 };

  return (SbRipple){ order, is_real (stretch, order, &speed) };
}

gboolean
sb_ripple_equal (const SbRipple *self, const SbRipple *other)
{
  return fabs (self->order - other->order) < SAME_SHARE * self->order;
}

double
sb_ripple_get_needed_s (const SbRipple *self, double speed_dps)
{
  return self->order > 0 ? WANTED_CYCLES * 360 / self->order / fabs (speed_dps) / TAIL_SHARE : 0;
}

/* Whether a point lies far from those around it, which agree with each other. */
static gboolean
is_stray (const SbMotionPoint *point)
{
  double speeds_dps[2 * STRAY_REACH];
  guint n = 0;

  for (int i = -STRAY_REACH; i <= STRAY_REACH; i++)
    if (i != 0)
      {
        guint place = n++;

        for (; place > 0 && speeds_dps[place - 1] > point[i].speed_dps; place--)
          speeds_dps[place] = speeds_dps[place - 1];
        speeds_dps[place] = point[i].speed_dps;
      }
  return fabs (point->speed_dps - speeds_dps[n / 2]) >
         fmax (MIN_AMPLITUDE * fabs (point->speed_dps),
               STRAY_SPREADS * (speeds_dps[n - 1 - STRAY_TRIM] - speeds_dps[STRAY_TRIM]));
}

/* An angle that was read late puts its point in the wrong part of the cycle. */
static void
drop_strays (GArray *motion, double from_s)
{
  g_autoptr (GArray) all = g_array_copy (motion);

  g_array_set_size (motion, 0);
  for (guint i = 0; i < all->len; i++)
    {
      const SbMotionPoint *point = &g_array_index (all, SbMotionPoint, i);

      if (i < STRAY_REACH || i + STRAY_REACH >= all->len || point[-STRAY_REACH].time_s < from_s ||
          !is_stray (point))
        g_array_append_vals (motion, point, 1);
    }
}

/* When it first came near its last speed. */
static double
find_arrival_s (const GArray *motion, double speed_dps)
{
  const SbMotionPoint *point = (gconstpointer) motion->data;

  for (guint i = 1; i < motion->len && (point->time_s < 0 || point->speed_dps / speed_dps < NEAR);
       i++)
    point++;
  return point->time_s;
}

gboolean
sb_ripple_remove (SbRipple *self, GArray *motion)
{
  Stretch tail = get_tail (motion);
  double order = self->order;
  Fit speed;

  if (!(self->order * get_turns (tail) >= MIN_CYCLES))
    return FALSE;
  /* It may have been found in a poorer record. */
  if (order != round (order))
    order = refine_order (tail, order, 1 / (2 * get_turns (tail)));
  speed = fit (tail, order, N_HARMONICS, FALSE);
  if (!is_ripple (&speed))
    return FALSE;
  self->order = order;
  self->is_real = is_real (tail, self->order, &speed);

  for (guint i = 0; i < motion->len; i++)
    {
      SbMotionPoint *point = &g_array_index (motion, SbMotionPoint, i);
      double terms[N_TERMS];
      double share = 0;

      if (isnan (point->angle_deg))
        continue;
      get_terms (tail, self->order, point, terms);
      for (guint k = N_TREND_TERMS; k < N_TERMS; k++)
        share += speed.weights[k] / speed.weights[0] * terms[k];
      point->speed_dps /= 1 + CLAMP (share, -2 * MAX_AMPLITUDE, 2 * MAX_AMPLITUDE);
    }
  /* The peak of a quick response may rightly be a single point. */
  drop_strays (motion, PEAK_ARRIVALS * find_arrival_s (motion, speed.weights[0]));
  return TRUE;
}

double
sb_ripple_measure_rest (const SbRipple *self, const GArray *motion, const GArray *values)
{
  const SbStepPoint *all = (gconstpointer) values->data;
  Stretch tail = get_tail (motion);
  SbLeastSquares squares = { N_TERMS };
  double weights[SB_FIT_MAX_TERMS];

  for (guint i = 0, k = 0; i < tail.n_points; i++)
    {
      double terms[N_TERMS];

      while (k < values->len && all[k].time_s < tail.points[i].time_s)
        k++;
      if (k == values->len || all[k].time_s != tail.points[i].time_s)
        continue;
      get_terms (tail, self->order, &tail.points[i], terms);
      sb_least_squares_add (&squares, terms, all[k].value);
    }
  return sb_least_squares_solve (&squares, weights);
}
