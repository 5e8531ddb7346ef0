/* The bounds within which this program will move a motor. It is no setting of the drive. */
#pragma once

#include "proto/protocol.h"

typedef enum
{
  SB_BOUND_SPEED,
  SB_BOUND_CURRENT, /* iq, or else the supply current */
  SB_BOUND_TEMPERATURE,
  SB_BOUND_TRAVEL_MIN,
  SB_BOUND_TRAVEL_MAX,
  SB_N_BOUNDS,
} SbBound;

/* Speed and travel are kept raw, as the protocol has them, so that a new gear ratio does not widen
 * them. */
typedef struct
{
  double bounds[SB_N_BOUNDS]; /* NAN for no travel limit */
  double defaults[SB_N_BOUNDS];
} SbEnvelope;

/* `protocol` is NULL where it is unknown. */
SbEnvelope sb_envelope_get_default (const SbProtocol *protocol);

/* "max-speed" and so on, as in files and options. */
const char *sb_bound_get_name (SbBound bound);
const char *sb_bound_get_label (SbBound bound);
const char *sb_bound_get_unit (SbBound bound);

/* These two are in the output shaft's units. */
double sb_envelope_get (const SbEnvelope *self, SbBound bound, double ratio);
/* `texts` has what a user typed for each bound: NULL keeps it, and "" or "none" gives the default.
 * Fails with SB_ERROR_REFUSED, and then changes nothing. */
gboolean sb_envelope_set (SbEnvelope *self,
                          const char *const texts[SB_N_BOUNDS],
                          double ratio,
                          GError **error);

gboolean sb_envelope_has_travel (const SbEnvelope *self);
gboolean sb_envelope_agrees (const SbEnvelope *self, const SbEnvelope *other, SbBound bound);
