#include "app/core/model/step-figures.h"

#include <glib/gi18n.h>

/* In the order of their bits. */
static const struct
{
  const char *name;
  const char *sentence;
} doubts[SB_STEP_N_DOUBTS] = {
  { "not-settled", N_ ("The response never settled, or the test was too short to tell.") },
  /* xgettext:no-c-format */
  { "not-reached", N_ ("The response never reached 90 % of the step.") },
  { "few-samples", N_ ("There are too few samples to measure the rise time accurately.") },
  { "small-step", N_ ("The step is too small for the noise or the resolution of the readings.") },
  { "limited",
    N_ ("A ramp or a limit held the response back, so it does not show the gains alone.") },
  { "rough", N_ ("The speed has ripple or noise, which the figures leave out.") },
};

static int
find_doubt (SbStepDoubts doubt)
{
  for (int i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (doubt == 1U << i)
      return i;
  return -1;
}

const char *
sb_step_doubt_get_name (SbStepDoubts doubt)
{
  const int index = find_doubt (doubt);

  g_return_val_if_fail (index >= 0, NULL);

  return doubts[index].name;
}

const char *
sb_step_doubt_describe (SbStepDoubts doubt)
{
  const int index = find_doubt (doubt);

  g_return_val_if_fail (index >= 0, NULL);

  return _ (doubts[index].sentence);
}
