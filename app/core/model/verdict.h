/* What a wizard concludes, and what it has measured. */
#pragma once

#include <glib.h>

typedef enum
{
  SB_CONCLUSION_VERIFIED,
  SB_CONCLUSION_UNVERIFIED, /* it was done, but no reading proves the result */
  SB_CONCLUSION_FAILED,
  SB_CONCLUSION_CANCELLED,
  SB_CONCLUSION_REFUSED, /* before anything was changed */
} SbConclusion;

/* Something measured. The strings are static. */
typedef struct
{
  const char *key; /* for scripts */
  const char *label;
  double value;     /* NAN when unknown */
  const char *word; /* takes the value's place; untranslated */
} SbFact;

/* For scripts and sessions: "verified", "unverified", "failed", "cancelled", "refused". */
const char *sb_conclusion_get_name (SbConclusion conclusion);
const char *sb_conclusion_get_label (SbConclusion conclusion);
char *sb_fact_to_text (const SbFact *self);
