#include "app/core/procedures/autotune-progress.h"

#include <glib/gi18n.h>
#include <math.h>

const char *
sb_autotune_phase_describe (SbAutotunePhase phase)
{
  static const char *const phases[] = {
    N_ ("Checking the speed loop"),
    N_ ("Measuring the present gains"),
    N_ ("Trying other gains"),
    N_ ("Measuring the result"),
    N_ ("Comparing with the original gains"),
  };

  return _ (phases[phase]);
}

char *
sb_autotune_progress_describe (const SbAutotuneProgress *self)
{
  const char *name = sb_loop_get_name (self->loop);

  if (self->phase != SB_AUTOTUNE_SEARCHING)
    return g_strdup (sb_autotune_phase_describe (self->phase));
  if (isnan (self->gains.ki))
    return g_strdup_printf (_ ("Trial %u: %s.kp %g"), self->n_trials, name, self->gains.kp);
  return g_strdup_printf (_ ("Trial %u: %s.kp %g, %s.ki %g"), self->n_trials, name, self->gains.kp,
                          name, self->gains.ki);
}
