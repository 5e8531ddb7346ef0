/* A closed loop's gain and phase over frequency, and the figures that follow from them. */
#pragma once

#include <glib.h>
#include <math.h>

#define SB_RESPONSE_MAX_POINTS 40
#define SB_BANDWIDTH_DB (-3.0)

typedef enum
{
  SB_POINT_DOUBT_NOISY = 1 << 0,   /* or it never became steady */
  SB_POINT_DOUBT_LIMITED = 1 << 1, /* it met a ramp or a limit that the drive tells of */
  SB_POINT_DOUBT_DISTORTED = 1 << 2,
} SbPointDoubts;

#define SB_POINT_N_DOUBTS 3

typedef struct
{
  double hz;
  double gain_db;
  double phase_deg; /* not wrapped */
  double size;      /* of the sine that was commanded */
  SbPointDoubts doubts;
} SbFrequencyPoint;

/* A plain value. */
typedef struct
{
  guint n_points;
  SbFrequencyPoint points[SB_RESPONSE_MAX_POINTS]; /* by rising frequency */
} SbFrequencyResponse;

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

/* Takes a phase in any turn. A point that is not finite, or that finds no room, is left out. */
void sb_frequency_response_add (SbFrequencyResponse *self, SbFrequencyPoint point);
SbFrequencyFigures sb_frequency_response_analyse (const SbFrequencyResponse *self);

/* For scripts, with commas between: "noisy", "limited", "distorted". */
char *sb_point_doubts_to_names (SbPointDoubts doubts);
SbPointDoubts sb_point_doubts_from_names (const char *names);
/* A few translated words; empty for none. */
char *sb_point_doubts_describe (SbPointDoubts doubts);
