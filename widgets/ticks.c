#include "widgets/ticks.h"

#include <math.h>

/* Forgives the rounding in a quotient such as 0.3 / 0.1. */
#define SLACK 1e-9
#define MAX_TICKS 1000
#define MAX_DECIMALS 12
#define MAX_PLAIN_NUMBER 1e12

double
sb_ticks_round_step (double min_step)
{
  static const double multiples[] = { 1, 2, 5 };
  const double decade = pow (10, floor (log10 (min_step)));

  for (gsize i = 0; i < G_N_ELEMENTS (multiples); i++)
    if (multiples[i] * decade >= min_step * (1 - SLACK))
      return multiples[i] * decade;
  return 10 * decade;
}

int
sb_ticks_count_decimals (double step)
{
  const double decimals = ceil (-log10 (step) - SLACK);

  return (int) fmin (fmax (decimals, 0), MAX_DECIMALS);
}

static SbTicks
make_with_step (double low, double high, double step)
{
  const double first = ceil (low / step - SLACK);

  return (SbTicks){ first, step, (int) (floor (high / step + SLACK) - first) + 1,
                    sb_ticks_count_decimals (step) };
}

SbTicks
sb_ticks_make (double low, double high, double min_step)
{
  if (!(high > low) || !isfinite (high - low) || !isfinite (min_step))
    return (SbTicks){ .step = 1 };
  return make_with_step (low, high, sb_ticks_round_step (MAX (min_step, (high - low) / MAX_TICKS)));
}

SbTicks
sb_ticks_make_clock (double low_s, double high_s, double min_step_s)
{
  static const double steps_s[] = { 15, 30, 60, 120, 300, 600, 900, 1800 };
  const SbTicks plain = sb_ticks_make (low_s, high_s, min_step_s);

  if (plain.step <= 10)
    return plain;
  min_step_s = MAX (min_step_s, (high_s - low_s) / MAX_TICKS);
  for (gsize i = 0; i < G_N_ELEMENTS (steps_s); i++)
    if (steps_s[i] >= min_step_s)
      return make_with_step (low_s, high_s, steps_s[i]);
  return make_with_step (low_s, high_s, 3600 * sb_ticks_round_step (min_step_s / 3600));
}

SbTicks
sb_ticks_fit (double low, double high, double length_px, double roomy_px, double tight_px)
{
  const double per_px = (high - low) / length_px;
  const SbTicks ticks = sb_ticks_make (low, high, roomy_px * per_px);
  SbTicks finer;

  if (ticks.count >= 2)
    return ticks;

  /* The coarsest step that gives two ticks or more. */
  finer = sb_ticks_make (low, high, (high - low) / 2);
  if (finer.count < 2)
    finer = sb_ticks_make (low, high, (high - low) / 5);
  if (finer.step >= tight_px * per_px || finer.count < 2)
    return finer;

  /* Those would collide, so keep the outermost pair, or else just one. */
  finer = sb_ticks_make (low, high, (high - low) / 8);
  if (finer.count < 2)
    return finer;
  finer.first /= finer.count - 1;
  finer.step *= finer.count - 1;
  finer.count = finer.step >= tight_px * per_px ? 2 : 1;
  return finer;
}

char *
sb_ticks_format (double value, int decimals, const char *unit)
{
  g_autofree char *digits = NULL;
  const char *sign = "";
  const char *space = " ";

  if (isnan (value))
    return g_strdup ("—");

  if (fabs (value) >= MAX_PLAIN_NUMBER)
    digits = g_strdup_printf ("%.3e", fabs (value));
  else
    digits = g_strdup_printf ("%.*f", CLAMP (decimals, 0, MAX_DECIMALS), fabs (value));

  if (value < 0 && (isinf (value) || strpbrk (digits, "123456789") != NULL))
    sign = "−";
  if (unit == NULL)
    unit = "";
  if (*unit == '\0' || g_str_equal (unit, "°"))
    space = "";
  return g_strconcat (sign, digits, space, unit, NULL);
}
