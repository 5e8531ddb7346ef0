/* What the counts of a slowly turned encoder show of it. */

#pragma once

#include <glib.h>

#define SB_ENCODER_SECTORS 120
#define SB_ENCODER_MAX_FLAWS 16

/* The count was taken at some moment between the two times, which a busy computer draws apart. */
typedef struct
{
  double asked_s;
  double answered_s;
  double count;
  double rotor_deg; /* the drive's own angle over many turns; NAN where it has none */
} SbEncoderReading;

/* Angles are the encoder's own, from 0 to 360. */
typedef struct
{
  double at_deg;
  double width_deg;
  gboolean is_dead; /* the count stood still there; otherwise it jumped */
  guint n_passes;
} SbEncoderFlaw;

typedef struct
{
  guint bits;
  gboolean has_wrapped;  /* until then, `bits` is a guess */
  double angle_deg;      /* at the last reading */
  double travel_deg;     /* since the first; positive when the count rose */
  double ratio;          /* the rotor's turns for one of the encoder; NAN when unknown */
  gboolean angle_strays; /* the drive's own did not keep step with the count */
  double mean_step_deg;
  guint8 passed[SB_ENCODER_SECTORS]; /* whether each was passed */
  guint n_flaws;
  SbEncoderFlaw flaws[SB_ENCODER_MAX_FLAWS];
} SbEncoderFindings;

/* A step between two readings is a flaw when it is `tolerance_deg` beyond what the speed on either
 * side of it explains. A count that is repeated or out of date for a moment is none. With an
 * infinite tolerance none is looked for, which is much quicker. */
SbEncoderFindings sb_encoder_analyse (const SbEncoderReading *readings,
                                      gsize n_readings,
                                      guint likely_bits,
                                      double tolerance_deg);
