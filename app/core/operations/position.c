#include "app/core/operations/position.h"

#include "app/core/operations/define.h"
#include "app/core/safety/device-checks.h"

struct _SbPositionOperation
{
  SbOperation parent_instance;

  gboolean confirms;
  double near_deg;
  double angle_deg;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbPositionOperation *self = SB_POSITION_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  SbSample sample;

  if ((self->confirms && !sb_bus_confirm_position (bus, handle, self->near_deg, error)) ||
      !sb_bus_read_sample (bus, handle, &sample, error))
    return FALSE;
  self->angle_deg =
      sample.values[SB_CHANNEL_ANGLE] / sb_motor_get_ratio (sb_bus_get_motor (bus, handle));
  return TRUE;
}

SB_DEFINE_OPERATION (SbPositionOperation, sb_position_operation, NULL, run, NULL)

SbOperation *
sb_position_operation_new (guint handle, gboolean confirms, double near_deg)
{
  /* The user's word is about where it is now. */
  SbPositionOperation *self =
      sb_operation_new (SB_TYPE_POSITION_OPERATION, handle, SB_OPERATION_PROMPT);

  self->confirms = confirms;
  self->near_deg = near_deg;
  self->angle_deg = NAN;
  return SB_OPERATION (self);
}

double
sb_position_operation_get_angle_deg (SbPositionOperation *self)
{
  return self->angle_deg;
}
