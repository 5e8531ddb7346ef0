/* What was sent and read during one tone of a sweep, and what that shows. */
#pragma once

#include "app/core/analysis/tone.h"
#include "app/core/procedures/loop.h"

/* The largest magnitudes that were read, at the output. */
typedef struct
{
  double speed_dps;
  double current_a;
  double travel_deg;
} SbTonePeaks;

/* Times are from the run's, and values the output shaft's. */
typedef struct
{
  const SbMotor *motor;
  SbRun *run;
  GArray *commands; /* SbStepPoint */
  GArray *leeways;  /* the same: how far each may be from what the drive had */
  GArray *samples;  /* SbSample */
  double origin_deg;

  SbTonePeaks peaks; /* as of the last fit */
  gboolean is_rough; /* the reported speed; then the encoder is the better witness */
} SbToneRecord;

void sb_tone_record_add_command (SbToneRecord *self, SbStepPoint command, gboolean was_answered);

/* Of the cycles that end at `end_s`. `change` gets how far those `shift_s` earlier are from it.
 * Raises the run's peak current. */
SbToneFit sb_tone_record_fit (SbToneRecord *self,
                              double hz,
                              double size,
                              double end_s,
                              double shift_s,
                              guint n_cycles,
                              double *change);

/* Whether the motor was silent for long enough to restart, which not every drive can disprove. */
gboolean sb_tone_record_has_silence (const SbToneRecord *self, double from_s, double to_s);
