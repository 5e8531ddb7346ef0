#include "app/core/operations/status.h"

#include "app/core/operations/define.h"

struct _SbStatusOperation
{
  SbOperation parent_instance;

  gboolean reads_phases;
  SbSample sample;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbStatusOperation *self = SB_STATUS_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);

  if (self->reads_phases)
    return sb_bus_ask (bus, handle, &(SbMessage){ SB_OP_READ_PHASES }, NULL, error);
  return sb_bus_read_sample (bus, handle, &self->sample, error);
}

SB_DEFINE_OPERATION (SbStatusOperation, sb_status_operation, NULL, run, NULL)

SbOperation *
sb_status_operation_new (guint handle)
{
  return sb_operation_new (SB_TYPE_STATUS_OPERATION, handle, 0);
}

SbOperation *
sb_status_operation_new_for_phases (guint handle)
{
  SbStatusOperation *self = sb_operation_new (SB_TYPE_STATUS_OPERATION, handle, 0);

  self->reads_phases = TRUE;
  return SB_OPERATION (self);
}

const SbSample *
sb_status_operation_get_sample (SbStatusOperation *self)
{
  return &self->sample;
}
