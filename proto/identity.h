/* What a motor says of itself, and the scales that follow from its series. */
#pragma once

#include <glib.h>

typedef enum
{
  SB_EFFORT_NONE,
  SB_EFFORT_IQ,
  SB_EFFORT_POWER,
} SbEffort;

/* Models whose readings have one meaning. Wherever a series is unknown, it is NULL. */
typedef struct
{
  const char *name;  /* in options and files; no two makers share one. NULL ends a table */
  const char *label; /* as the maker writes it */
  SbEffort effort;
  gboolean current_assumed;
  double amps_per_count;
} SbSeries;

/* Strings are printable ASCII, and empty where the motor does not tell. */
typedef struct
{
  char model[24];
  char driver[24];
  char serial[28];
  char hardware[12];
  char firmware[12];
  const SbSeries *series;
  double ratio;             /* read from the model's name, so only a suggestion; 0 for none */
  gboolean has_id_switches; /* its ID is set by DIP switches, whatever is stored */
} SbIdentity;

typedef struct
{
  SbEffort effort;                /* what SB_FIELD_EFFORT is */
  double amps_per_count;          /* of iq; NAN without it */
  double phase_amps_per_count;    /* NAN without phase currents */
  double counts_per_torque_count; /* of iq as it is read, to one of SB_OP_TORQUE */
  gboolean current_assumed;
  double max_effort;      /* the highest SB_FIELD_EFFORT_CAP that it takes */
  gboolean ignores_power; /* although its protocol has SB_OP_POWER */
  guint encoder_bits;
  gboolean encoder_assumed;
  guint max_encoder_bits; /* that motion replies carry, however wide an assumed encoder proves */
} SbScales;

/* NULL for NULL. */
const char *sb_series_get_name (const SbSeries *self);
/* In either case; NULL if the table, which may be NULL, has none of that name. */
const SbSeries *sb_series_lookup (const SbSeries *table, const char *name);

/* Copies a device's text up to its first NUL, with '?' for whatever is not printable ASCII. */
void sb_identity_copy_text (char *text, gsize text_size, const guint8 *bytes, gsize length);
void sb_identity_set_serial (SbIdentity *self, const guint8 *bytes, gsize length);
