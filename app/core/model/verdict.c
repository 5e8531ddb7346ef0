#include "app/core/model/verdict.h"

#include <glib/gi18n.h>
#include <math.h>

static const char *const conclusions[][2] = {
  [SB_CONCLUSION_VERIFIED] = { "verified", N_ ("Verified") },
  [SB_CONCLUSION_UNVERIFIED] = { "unverified", N_ ("Not verified") },
  [SB_CONCLUSION_FAILED] = { "failed", N_ ("Failed") },
  [SB_CONCLUSION_CANCELLED] = { "cancelled", N_ ("Cancelled") },
  [SB_CONCLUSION_REFUSED] = { "refused", N_ ("Not started") },
};

const char *
sb_conclusion_get_name (SbConclusion conclusion)
{
  return conclusions[conclusion][0];
}

const char *
sb_conclusion_get_label (SbConclusion conclusion)
{
  return _ (conclusions[conclusion][1]);
}

char *
sb_fact_to_text (const SbFact *self)
{
  if (self->word != NULL)
    return g_strdup (_ (self->word));
  if (isnan (self->value))
    return g_strdup (_ ("unknown"));
  /* Adding 0 turns -0 into 0. */
  return g_strdup_printf ("%.10g", round (self->value * 100) / 100 + 0.0);
}
