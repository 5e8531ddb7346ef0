/* What the user has told us of a motor, remembered from run to run. */
#pragma once

#include "proto/identity.h"

#define SB_NAME_MAX_CHARS 40
#define SB_RATIO_MIN 0.01
#define SB_RATIO_MAX 10000
#define SB_TORQUE_CONSTANT_MIN 0.0001
#define SB_TORQUE_CONSTANT_MAX 1000
#define SB_ENCODER_BITS_MIN 8
#define SB_ENCODER_BITS_MAX 18

/* Zero, or empty, is "not set". */
typedef struct
{
  char name[SB_NAME_MAX_CHARS * 4 + 1];
  const SbSeries *series;
  double ratio;
  guint encoder_bits;
  double torque_constant; /* N·m at the rotor, before the gears, for 1 A of iq */
} SbProfile;

/* The rotor's turns for one of the output, as "6", "6:1" or "50:3". Fails with SB_ERROR_REFUSED. */
gboolean sb_parse_ratio (const char *text, double *ratio, GError **error);

/* Sets "name", "series", "ratio", "encoder-bits" or "torque-constant" from what a user typed; empty
 * text unsets it. Fails with SB_ERROR_REFUSED, and then changes nothing. */
gboolean sb_profile_set (SbProfile *self, const char *key, const char *text, GError **error);

/* Takes over whatever `overrides` has set. */
void sb_profile_override (SbProfile *self, const SbProfile *overrides);
