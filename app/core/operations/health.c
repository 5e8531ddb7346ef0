#include "app/core/operations/health.h"

#include "app/core/operations/define.h"

/* For all motors together. */
#define RATE_HZ 50

struct _SbHealthOperation
{
  SbOperation parent_instance;

  gint64 duration_us;
  GArray *samples; /* by handle, less 1 */
  SbDiagnosis diagnosis;
};

static void
on_sample (const SbSample *sample, gpointer samples)
{
  SbSample *latest = &g_array_index ((GArray *) samples, SbSample, sample->motor - 1);

  for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
    if (!isnan (sample->values[channel]))
      latest->values[channel] = sample->values[channel];
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  SbHealthOperation *self = SB_HEALTH_OPERATION (operation);
  SbBusStats before = sb_bus_get_stats (bus);
  SbBusStats after;

  g_array_set_size (self->samples, sb_bus_count_motors (bus));
  for (guint i = 0; i < self->samples->len; i++)
    for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
      g_array_index (self->samples, SbSample, i).values[channel] = NAN;

  sb_bus_add_observer (bus, &observer, self->samples);
  sb_bus_set_reads_phases (bus, TRUE);
  sb_bus_set_rate (bus, RATE_HZ / (double) MAX (self->samples->len, 1));
  sb_bus_run (bus, self->duration_us, NULL);
  sb_bus_settle (bus);
  sb_bus_remove_observer (bus, self->samples);
  sb_bus_check_link (bus);
  after = sb_bus_get_stats (bus);
  self->diagnosis = sb_diagnose (sb_bus_get_address (bus), &before, &after);
  return TRUE;
}

static void
clear (SbHealthOperation *self)
{
  g_array_unref (self->samples);
  sb_diagnosis_clear (&self->diagnosis);
}

SB_DEFINE_OPERATION (SbHealthOperation, sb_health_operation, NULL, run, clear)

SbOperation *
sb_health_operation_new (gint64 duration_us)
{
  SbHealthOperation *self = sb_operation_new (SB_TYPE_HEALTH_OPERATION, 0, 0);

  self->duration_us = duration_us;
  self->samples = g_array_new (FALSE, TRUE, sizeof (SbSample));
  return SB_OPERATION (self);
}

const SbSample *
sb_health_operation_get_sample (SbHealthOperation *self, guint handle)
{
  return &g_array_index (self->samples, SbSample, handle - 1);
}

const SbDiagnosis *
sb_health_operation_get_diagnosis (SbHealthOperation *self)
{
  return &self->diagnosis;
}
