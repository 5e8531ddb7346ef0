/* One step test or sweep, with the gains that it ran on. A plain value. */
#pragma once

#include "app/core/model/frequency-response.h"
#include "app/core/model/run-limit.h"
#include "app/core/model/sample.h"
#include "app/core/model/step-figures.h"
#include "proto/parameter.h"

#define SB_RUN_MAX_GAINS 12
#define SB_RUN_NAME_MAX_CHARS 40
#define SB_STEP_MIN_DURATION_S 0.02
#define SB_STEP_MAX_DURATION_S 60
/* How much a response holds from before its step, unless the step is short. */
#define SB_STEP_BEFORE_US 150000

typedef enum
{
  SB_LOOP_SPEED,
  SB_LOOP_POSITION,
  SB_LOOP_CURRENT,
  SB_N_LOOPS,
} SbLoop;

typedef struct
{
  const SbParameter *parameter;
  double raw;
  gboolean presumed; /* the drive cannot read it from RAM */
} SbGain;

/* One sample of a step, as it was read. Either of the last two may be NAN. */
typedef struct
{
  double time_s; /* 0 at the step */
  double value;
  double current_a; /* iq, or the supply current of a motor without it */
} SbRunPoint;

/* Values are in the output shaft's units, by the profile at the time. */
typedef struct
{
  guint number; /* in its session; 0 until it has been reported */
  guint motor;
  SbLoop loop;
  gint64 time_us; /* of the step */
  double duration_s;
  double from;
  double to;
  SbStepFigures figures;
  double peak_current_a; /* iq, or the supply current of a motor without it; NAN for neither */
  guint n_gains;
  SbGain gains[SB_RUN_MAX_GAINS];
  SbRunLimit limits[SB_N_RUN_LIMITS]; /* of a step */
  guint n_earlier_steps;              /* of its square wave */

  /* A sweep swings about `from`, as far as `to`. Of its `figures` it has only the sample rate. */
  gboolean is_sweep;
  gboolean is_partial; /* it goes on, or with no points is void: no session stores it so */
  SbFrequencyResponse response;
  double round_trip_s;
} SbRun;

/* For scripts: "speed", "position", "current". */
const char *sb_loop_get_name (SbLoop loop);
const char *sb_loop_get_unit (SbLoop loop);
SbChannel sb_loop_get_channel (SbLoop loop);
/* The names of its doubts, for scripts. */
GStrv sb_run_list_doubts (const SbRun *self);
/* NULL if it has none for that parameter. */
const SbGain *sb_run_find_gain (const SbRun *self, const char *name);
/* Whether both have that parameter, with different values. */
gboolean sb_run_gain_differs (const SbRun *self, const SbRun *other, const char *name);
/* Why its figures are in doubt, in translated sentences that name the limits that it met. */
GStrv sb_run_describe_doubts (const SbRun *self);
/* How much of its response a plot should show. */
double sb_run_get_shown_s (const SbRun *self);
