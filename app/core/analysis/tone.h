/* What a loop makes of one sine. */
#pragma once

#include "app/core/analysis/step-response.h"

/* With few, the steps between commands fold back into the result. */
#define SB_TONE_GOOD_COMMANDS_PER_CYCLE 8
#define SB_TONE_MIN_COMMANDS_PER_CYCLE 5
/* As a share of the response. */
#define SB_TONE_NOISY_ERROR 0.03

typedef struct
{
  double gain; /* NAN when the samples do not give one */
  double phase_rad;
  double error;      /* one standard deviation of the noise, as a share of the response */
  double distortion; /* the second and third harmonics, as such a share, less their noise */
  double amplitude;  /* of the response */
} SbToneFit;

/* Over `n_cycles` whole cycles that end at `end_s`. Each command holds until the next. Both lists
 * are in order of time, which need not be even, and may reach beyond those cycles. */
SbToneFit sb_tone_analyse (const GArray *commands,
                           const GArray *samples,
                           double hz,
                           double end_s,
                           guint n_cycles);
/* The same for the samples' rate of change: a speed's response, from the angles. */
SbToneFit sb_tone_analyse_rate (const GArray *commands,
                                const GArray *samples,
                                double hz,
                                double end_s,
                                guint n_cycles);

/* How far apart two results are, in gain and phase together, as a share of the first. */
double sb_tone_compare (const SbToneFit *self, const SbToneFit *other);

/* Of the sine in a staircase of commands, over the same cycles. */
double sb_tone_get_amplitude (const GArray *commands, double hz, double end_s, guint n_cycles);
