#include "tests/analysis/model.h"

#define SAMPLES_BEFORE 40

double
first_order (double time, double unused)
{
  return 1 - exp (-time);
}

double
second_order (double time, double damping)
{
  const double root = sqrt (fabs (1 - damping * damping));

  if (root < 1e-6)
    return 1 - exp (-time) * (1 + time);
  if (damping < 1)
    return 1 - exp (-damping * time) * (cos (root * time) + damping / root * sin (root * time));
  return 1 - exp (-damping * time) * (cosh (root * time) + damping / root * sinh (root * time));
}

static double
draw_normal (GRand *rand)
{
  const double radius = sqrt (-2 * log (1 - g_rand_double (rand)));

  return radius * cos (2 * G_PI * g_rand_double (rand));
}

SbStepFigures
model_analyse (const Model *self, const SbStepLimits *limits)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (self->seed);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  const double offset = g_rand_double (rand);
  const double memory = self->noise_memory;
  double time = -(SAMPLES_BEFORE + g_rand_double (rand)) * self->interval;
  double noise = 0;

  while (time < self->length)
    {
      double share =
          time > self->dead_time ? self->shape (time - self->dead_time, self->parameter) : 0;
      SbStepPoint point;

      noise = memory * noise + sqrt (1 - memory * memory) * draw_normal (rand);
      share = share * (1 - self->shortfall) + self->noise * noise;
      if (self->quantum > 0)
        share = (round (share / self->quantum + offset) - offset) * self->quantum;
      point = (SbStepPoint){ time * TIME_UNIT_S, self->from + share * (self->to - self->from) };
      if (self->uneven && g_rand_int_range (rand, 0, 30) == 0)
        point.value = NAN;
      g_array_append_val (points, point);
      time += self->interval * (self->uneven ? g_rand_double_range (rand, 0.5, 1.5) : 1);
    }
  return sb_step_analyse ((gconstpointer) points->data, points->len, self->from, self->to, limits);
}

SbStepFigures
model_solve (const Model *self, double band)
{
  const double tick = 0.002;
  SbStepFigures figures = { .steady_error = self->shortfall * (self->to - self->from) };

  for (int i = 0; i * tick < 60; i++)
    {
      const double value = self->shape (i * tick, self->parameter);

      figures.overshoot_pct = fmax (figures.overshoot_pct, 100 * (value - 1));
      if (value >= 0.1 && value < 0.9 && figures.overshoot_pct == 0)
        figures.rise_time_s += tick * TIME_UNIT_S;
      if (fabs (value - 1) > band)
        figures.settling_time_s = (self->dead_time + i * tick) * TIME_UNIT_S;
    }
  return figures;
}
