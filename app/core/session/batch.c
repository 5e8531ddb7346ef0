#include "app/core/session/batch.h"

void
sb_batch_init (SbBatch *self)
{
  self->motors = g_array_new (FALSE, FALSE, sizeof (SbMotor));
  self->frames = g_array_new (FALSE, FALSE, sizeof (SbFrame));
  self->samples = g_array_new (FALSE, FALSE, sizeof (SbSample));
  self->events = g_array_new (FALSE, FALSE, sizeof (SbEvent));
  self->runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  self->parameters = g_array_new (FALSE, FALSE, sizeof (SbParameterRead));
}

void
sb_batch_clear (SbBatch *self)
{
  g_array_unref (self->motors);
  g_array_unref (self->frames);
  g_array_unref (self->samples);
  g_array_unref (self->events);
  g_array_unref (self->runs);
  g_array_unref (self->parameters);
}

void
sb_batch_empty (SbBatch *self)
{
  GArray *const arrays[] = { self->motors, self->frames, self->samples,
                             self->events, self->runs,   self->parameters };

  for (guint i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_set_size (arrays[i], 0);
}

gboolean
sb_batch_is_empty (const SbBatch *self)
{
  return self->frames->len == 0 && self->samples->len == 0 && self->motors->len == 0 &&
         self->events->len == 0 && self->runs->len == 0 && self->parameters->len == 0;
}
