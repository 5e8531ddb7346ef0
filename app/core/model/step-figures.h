/* The points of a step response, and the figures that are read off them. */
#pragma once

#include <glib.h>

typedef struct
{
  double time_s; /* 0 at the step; points from before it give the starting level and the noise */
  double value;
} SbStepPoint;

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

/* The known limits that a response met. */
typedef enum
{
  SB_STEP_MET_CURRENT = 1 << 0,
  SB_STEP_MET_VALUE = 1 << 1,
  SB_STEP_MET_SLOPE = 1 << 2,
} SbStepLimitsMet;

/* A figure that the data do not give is NAN. */
typedef struct
{
  double rise_time_s;     /* from 10 to 90 % */
  double overshoot_pct;   /* 0 when there is none */
  double settling_time_s; /* from the step until the value stays within 5 % */
  double steady_error;    /* the target minus the settled value */
  double sample_rate_hz;  /* the mean, from the step on */
  SbStepDoubts doubts;
  SbStepLimitsMet met;
} SbStepFigures;

/* For one doubt: a stable name for scripts ("not-settled", "not-reached", "few-samples",
 * "small-step", "limited", "rough"), and a translated sentence. */
const char *sb_step_doubt_get_name (SbStepDoubts doubt);
const char *sb_step_doubt_describe (SbStepDoubts doubt);
