#pragma once

#include "app/core/analysis/step-response.h"

/* A closed-form response that goes from 0 to 1, with time in units of 1/ω. */
typedef double (*Shape) (double time, double parameter);

double first_order (double time, double unused);
double second_order (double time, double damping);

#define TIME_UNIT_S 0.02

typedef struct
{
  Shape shape;
  double parameter;
  double from;
  double to;
  double shortfall; /* this and the next two are shares of the step */
  double noise;
  double quantum;
  double noise_memory; /* the correlation from one sample to the next */
  double dead_time;    /* this and the next two are in units of time */
  double interval;
  double length;
  gboolean uneven; /* intervals vary by half, and one reading in thirty is NAN */
  guint32 seed;
} Model;

SbStepFigures model_analyse (const Model *self, const SbStepLimits *limits);

/* The exact figures, with the settling time for @band. */
SbStepFigures model_solve (const Model *self, double band);
