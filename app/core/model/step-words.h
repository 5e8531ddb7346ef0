/* A step's figures, for people. */
#pragma once

#include "app/core/model/motor.h"
#include "app/core/model/run.h"

typedef enum
{
  SB_STEP_RISE_TIME,
  SB_STEP_OVERSHOOT,
  SB_STEP_SETTLING_TIME,
  SB_STEP_STEADY_ERROR,
  SB_STEP_PEAK_CURRENT,
  SB_STEP_SAMPLE_RATE,
  SB_STEP_N_FIGURES,
} SbStepFigure;

typedef struct
{
  const char *label; /* translated */
  double value;      /* NAN if unknown */
  int decimals;
  const char *unit;
} SbStepLine;

SbStepLine sb_step_get_line (const SbRun *run, const SbMotor *motor, SbStepFigure figure);
