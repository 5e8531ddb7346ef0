/* The figures that follow from a closed loop's frequency response. */
#pragma once

#include "app/core/model/frequency-response.h"

/* A figure that the data do not give is NAN. */
typedef struct
{
  double bandwidth_hz;        /* where the gain first falls to -3 dB of the command */
  gboolean bandwidth_doubted; /* a point beside it is */
  double peak_db;
  double peak_hz;
  /* Of the open loop, L = T / (1 - T), and only between points that are not doubted. */
  double gain_margin_db;
  double phase_margin_deg;
} SbFrequencyFigures;

SbFrequencyFigures sb_frequency_response_analyse (const SbFrequencyResponse *self);
