#include "app/core/motor/run.h"

static const char *const loops[SB_N_LOOPS][2] = { { "speed", "°/s" },
                                                  { "position", "°" },
                                                  { "current", "A" } };

const char *
sb_loop_get_name (SbLoop loop)
{
  return loops[loop][0];
}

const char *
sb_loop_get_unit (SbLoop loop)
{
  return loops[loop][1];
}

GStrv
sb_run_list_doubts (const SbRun *self)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (guint i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (self->figures.doubts & (1U << i))
      g_strv_builder_add (names, sb_step_doubt_get_name (1U << i));
  return g_strv_builder_end (names);
}
