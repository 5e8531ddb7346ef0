#pragma once

#include <glib.h>
#include <math.h>

G_BEGIN_DECLS

/* The figures of a step response.
 *
 * Percentages refer to the travel that the motor made, from its level before the step to the
 * level at which it settled, so a loop with a steady error still has a rise time and an
 * overshoot. They refer to the commanded target instead when the record shows no settled level.
 * A motor that went less than a tenth of the commanded way, or no further than its noise, has no
 * rise time, overshoot or settling time. */

typedef struct
{
  double time_s; /* 0 at the step; points from before it give the starting level and the noise */
  double value;
} SbStepPoint;

int sb_step_point_compare_times (gconstpointer a, gconstpointer b);

/* What is known to hold a response back. Each is a magnitude, or NAN when unknown. */
typedef struct
{
  double max_slope_per_s; /* in the value's unit */
  double max_value;
  double peak_current_a; /* the largest seen during the step */
  double max_current_a;
} SbStepLimits;

#define SB_STEP_LIMITS_UNKNOWN ((SbStepLimits){ NAN, NAN, NAN, NAN })

typedef enum
{
  SB_STEP_DOUBT_NOT_SETTLED = 1 << 0, /* or the record is too short to tell */
  SB_STEP_DOUBT_NOT_REACHED = 1 << 1, /* never came 90 % of the commanded way */
  SB_STEP_DOUBT_FEW_SAMPLES = 1 << 2, /* in the rise */
  SB_STEP_DOUBT_SMALL_STEP = 1 << 3,  /* for the noise or the quantisation */
  SB_STEP_DOUBT_LIMITED = 1 << 4,     /* by a ramp or a limit */
  SB_STEP_DOUBT_ROUGH = 1 << 5,       /* the figures leave out ripple or noise of the speed */
} SbStepDoubts;

#define SB_STEP_N_DOUBTS 6

/* A figure that the data do not give is NAN. */
typedef struct
{
  double rise_time_s;     /* from 10 to 90 % */
  double overshoot_pct;   /* 0 when there is none */
  double settling_time_s; /* from the step until the value stays within 5 % */
  double steady_error;    /* the target minus the settled value */
  double sample_rate_hz;  /* the mean, from the step on */
  SbStepDoubts doubts;
} SbStepFigures;

/* Analyses a step commanded from @from to @to. Points may come in any order, and those that are
 * not finite are skipped. @from is the starting level if there are none from before the step.
 * @limits may be NULL. */
SbStepFigures sb_step_analyse (const SbStepPoint *points,
                               gsize n_points,
                               double from,
                               double to,
                               const SbStepLimits *limits);

/* For one doubt: a stable name for scripts ("not-settled", "not-reached", "few-samples",
 * "small-step", "limited", "rough"), and a translated sentence. */
const char *sb_step_doubt_get_name (SbStepDoubts doubt);
const char *sb_step_doubt_describe (SbStepDoubts doubt);

G_END_DECLS
