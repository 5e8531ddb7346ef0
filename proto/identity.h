/* What a motor says of itself, and the scales that follow from its series. */
#pragma once

#include <glib.h>

typedef enum
{
  SB_SERIES_UNKNOWN,
  SB_SERIES_MF,
  SB_SERIES_MG,
  SB_SERIES_MH,
  SB_SERIES_MS,
  SB_N_SERIES,
} SbMotorSeries;

/* Strings are printable ASCII, and empty where the motor does not tell. */
typedef struct
{
  char model[24];
  char driver[24];
  char serial[28];
  char hardware[12];
  char firmware[12];
  SbMotorSeries series;
  double ratio;             /* read from the model's name, so only a suggestion; 0 for none */
  gboolean has_id_switches; /* its ID is set by DIP switches, whatever is stored */
} SbIdentity;

typedef enum
{
  SB_EFFORT_NONE,
  SB_EFFORT_IQ,
  SB_EFFORT_POWER,
} SbEffort;

typedef struct
{
  SbEffort effort;             /* what SB_FIELD_EFFORT is */
  double amps_per_count;       /* of iq; NAN without it */
  double phase_amps_per_count; /* NAN without phase currents */
  gboolean current_assumed;
  guint encoder_bits;
  gboolean encoder_assumed;
} SbScales;

/* "mf", "mg", "mh", "ms"; NULL for unknown. */
const char *sb_motor_series_get_name (SbMotorSeries series);
/* In either case; SB_SERIES_UNKNOWN for any other text. */
SbMotorSeries sb_motor_series_from_name (const char *name);

/* Copies a device's text up to its first NUL, with '?' for whatever is not printable ASCII. */
void sb_identity_copy_text (char *text, gsize text_size, const guint8 *bytes, gsize length);
void sb_identity_set_serial (SbIdentity *self, const guint8 *bytes, gsize length);
