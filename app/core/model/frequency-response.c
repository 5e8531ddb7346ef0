#include "app/core/model/frequency-response.h"

#include <glib/gi18n.h>

/* In the order of their bits. */
static const struct
{
  const char *name;
  const char *words;
} doubt_kinds[SB_POINT_N_DOUBTS] = {
  { "noisy", N_ ("noisy") },
  { "limited", N_ ("held back by a ramp or a limit") },
  { "distorted", N_ ("distorted") },
};

void
sb_frequency_response_add (SbFrequencyResponse *self, SbFrequencyPoint point)
{
  double near_deg = -90;

  if (!isfinite (point.hz + point.gain_db + point.phase_deg) || !(point.hz > 0) ||
      self->n_points == SB_RESPONSE_MAX_POINTS)
    return;
  for (guint i = 0; i < self->n_points; i++)
    if (!(self->points[i].doubts & SB_POINT_DOUBT_NOISY))
      near_deg = self->points[i].phase_deg;
  point.phase_deg = near_deg + remainder (point.phase_deg - near_deg, 360);
  self->points[self->n_points++] = point;
}

static char *
join_doubts (SbPointDoubts doubts, gboolean for_people)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < SB_POINT_N_DOUBTS; i++)
    if (doubts & (1U << i))
      {
        if (text->len > 0)
          g_string_append (text, for_people ? ", " : ",");
        g_string_append (text, for_people ? _ (doubt_kinds[i].words) : doubt_kinds[i].name);
      }
  return g_string_free (text, FALSE);
}

char *
sb_point_doubts_to_names (SbPointDoubts doubts)
{
  return join_doubts (doubts, FALSE);
}

char *
sb_point_doubts_describe (SbPointDoubts doubts)
{
  return join_doubts (doubts, TRUE);
}

SbPointDoubts
sb_point_doubts_from_names (const char *names)
{
  SbPointDoubts doubts = 0;

  for (guint i = 0; names != NULL && i < SB_POINT_N_DOUBTS; i++)
    if (strstr (names, doubt_kinds[i].name) != NULL)
      doubts |= 1U << i;
  return doubts;
}
