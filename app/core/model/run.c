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

const SbGain *
sb_run_find_gain (const SbRun *self, const char *name)
{
  for (guint i = 0; i < self->n_gains; i++)
    if (g_str_equal (self->gains[i].parameter->info->name, name))
      return &self->gains[i];
  return NULL;
}

gboolean
sb_run_gain_differs (const SbRun *self, const SbRun *other, const char *name)
{
  const SbGain *own = sb_run_find_gain (self, name);
  const SbGain *others = sb_run_find_gain (other, name);

  /* A gain from a session has been divided by its scale, and multiplied again. */
  return own != NULL && others != NULL && (float) own->raw != (float) others->raw;
}

GStrv
sb_run_describe_doubts (const SbRun *self)
{
  g_autoptr (GStrvBuilder) sentences = g_strv_builder_new ();
  SbStepDoubts doubts = self->figures.doubts;

  for (SbRunLimitKind kind = 0; kind < SB_N_RUN_LIMITS; kind++)
    if (self->limits[kind].was_met)
      {
        g_autofree char *sentence = sb_run_limit_describe (kind, self->limits[kind].value);

        g_strv_builder_add (sentences, sentence);
        doubts &= ~SB_STEP_DOUBT_LIMITED;
      }
  for (guint i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (doubts & (1U << i))
      g_strv_builder_add (sentences, sb_step_doubt_describe (1U << i));
  return g_strv_builder_end (sentences);
}

double
sb_run_get_shown_s (const SbRun *self)
{
  double settling_s = self->figures.settling_time_s;

  if (isnan (settling_s) || self->figures.doubts & SB_STEP_DOUBT_NOT_SETTLED)
    return self->duration_s;
  return MIN (self->duration_s, MAX (SETTLING_TIMES_SHOWN * settling_s, MIN_SHOWN_S));
}
