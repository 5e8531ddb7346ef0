/* What tells one unit from another where neither has a serial number: the encoder offset and the
 * gains. A unit's record lists the values that each may have, given what we have written to it. */
#pragma once

#include "proto/parameter.h"

#define SB_MARK_OFFSET "encoder.offset"
#define SB_MAX_MARKS 12

typedef struct
{
  gboolean is_from_ram; /* its gains, because ROM cannot be read */
  guint n_marks;
  struct
  {
    const char *name; /* static */
    double raw;
  } marks[SB_MAX_MARKS];
} SbFingerprint;

typedef enum
{
  SB_LIKENESS_DIFFERENT,
  SB_LIKENESS_UNREAD,   /* nothing differs, but too little could be read */
  SB_LIKENESS_ALIKE,    /* as any two from the factory may be */
  SB_LIKENESS_DISTINCT, /* alike, and with an offset of its own */
} SbLikeness;

gboolean sb_parameter_is_mark (const SbParameter *parameter);
void sb_fingerprint_add (SbFingerprint *self, const char *name, double raw);
/* NAN if it was not read. */
double sb_fingerprint_get (const SbFingerprint *self, const char *name);
/* Whether two encoder offsets are the same but for the noise of one reading. */
gboolean sb_offsets_agree (double a, double b);

/* A record is the group `unit` of `file`. */
SbLikeness sb_fingerprint_compare (const SbFingerprint *self, GKeyFile *file, const char *unit);
/* Drops from the record what the unit has been seen to leave behind. */
void sb_fingerprint_learn (const SbFingerprint *self, GKeyFile *file, const char *unit);
/* These values are about to be written, and may or may not take. */
void
sb_fingerprint_expect (const SbFingerprint *self, SbStore store, GKeyFile *file, const char *unit);
/* ROM is proven to hold these. */
void sb_fingerprint_settle (const SbFingerprint *self, GKeyFile *file, const char *unit);
