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
  GArray *commands; /* SbStepPoint */
  GArray *leeways;  /* the same: how far each may be from what the drive had */
  GArray *samples;  /* SbSample */
} SbToneLog;

/* It is added to on the bus's thread, even while another one fits what came before. */
typedef struct
{
  SbToneLog latest; /* since the last fit began */
  SbToneLog spare;  /* changes places with it, so that the bus's thread copies nothing */
  SbToneLog whole;  /* the tone up to the last fit */
  guint n_commands;
  double last_command;
  double read_s; /* when the last sample came, or else the tone began */
  gboolean had_silence;
  gboolean is_rough; /* the reported speed; then the encoder is the better witness */
} SbToneRecord;

/* What one fit needs and finds. Neither it nor the run may change until the fit has ended. */
typedef struct
{
  SbToneRecord *record;
  SbMotor motor;
  const SbRun *run;
  double origin_deg;
  double hz;
  double size;
  double end_s; /* of the cycles that are fitted */
  guint n_cycles;
  double shift_s;

  SbToneFit tone;
  double change; /* how far the cycles `shift_s` earlier are from it */
  SbTonePeaks peaks;
} SbToneAnalysis;

/* With room for that long a time between two fits. */
void sb_tone_record_init (SbToneRecord *self, const SbBus *bus, double longest_s);
void sb_tone_record_clear (SbToneRecord *self);
/* Forgets the last tone. */
void sb_tone_record_begin (SbToneRecord *self, double start_s);
void sb_tone_record_add_command (SbToneRecord *self, SbStepPoint command, gboolean was_answered);
void sb_tone_record_add_sample (SbToneRecord *self, const SbSample *sample, double time_s);

/* Has `analysis` made by the bus's other thread. See sb_bus_begin_offload(). */
void sb_tone_record_begin_fit (SbToneRecord *self, SbBus *bus, SbToneAnalysis *analysis);

/* Whether the motor was silent for long enough to restart, which not every drive can disprove. */
gboolean sb_tone_record_has_silence (const SbToneRecord *self, double now_s);
