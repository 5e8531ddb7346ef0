/* A closed loop's gain and phase over frequency. */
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

/* Takes a phase in any turn. A point that is not finite, or that finds no room, is left out. */
void sb_frequency_response_add (SbFrequencyResponse *self, SbFrequencyPoint point);

/* For scripts, with commas between: "noisy", "limited", "distorted". */
char *sb_point_doubts_to_names (SbPointDoubts doubts);
SbPointDoubts sb_point_doubts_from_names (const char *names);
/* A few translated words; empty for none. */
char *sb_point_doubts_describe (SbPointDoubts doubts);
