#include "app/core/model/run.h"
#include <math.h>

/* A response that settles early is shown for this many settling times, so its rise can be read. */
#define SETTLING_TIMES_SHOWN 4
#define MIN_SHOWN_S 0.05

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

SbChannel
sb_loop_get_channel (SbLoop loop)
{
  static const SbChannel channels[SB_N_LOOPS] = { SB_CHANNEL_SPEED, SB_CHANNEL_ANGLE,
                                                  SB_CHANNEL_EFFORT };

  return channels[loop];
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

double
sb_run_get_shown_s (const SbRun *self)
{
  double settling_s = self->figures.settling_time_s;

  if (isnan (settling_s) || self->figures.doubts & SB_STEP_DOUBT_NOT_SETTLED)
    return self->duration_s;
  return MIN (self->duration_s, MAX (SETTLING_TIMES_SHOWN * settling_s, MIN_SHOWN_S));
}
