#include "app/core/operations/measure.h"

#include "app/core/operations/define.h"

struct _SbMeasureOperation
{
  SbOperation parent_instance;

  char *path;
  SbMeasurementRequest request;
  SbMeasurement *measurement;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbMeasureOperation *self = SB_MEASURE_OPERATION (operation);
  g_autoptr (SbSession) session = sb_session_open (self->path, FALSE, error);

  self->measurement = session != NULL
                          ? sb_measurement_read (session, &self->request,
                                                 sb_operation_get_cancellable (operation), error)
                          : NULL;
  return self->measurement != NULL;
}

static void
clear (SbMeasureOperation *self)
{
  g_free (self->path);
  g_clear_pointer (&self->measurement, sb_measurement_free);
}

SB_DEFINE_OPERATION (SbMeasureOperation, sb_measure_operation, NULL, run, clear)

SbOperation *
sb_measure_operation_new (const char *path, const SbMeasurementRequest *request)
{
  SbMeasureOperation *self = sb_operation_new (SB_TYPE_MEASURE_OPERATION, 0, 0);

  self->path = g_strdup (path);
  self->request = *request;
  return SB_OPERATION (self);
}

const SbMeasurement *
sb_measure_operation_get_measurement (SbMeasureOperation *self)
{
  return self->measurement;
}
