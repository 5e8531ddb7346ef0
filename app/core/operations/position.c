#include "app/core/operations/position.h"

#include "app/core/safety/device-checks.h"

struct _SbPositionOperation
{
  SbOperation parent_instance;

  gboolean confirms;
  double near_deg;
  double angle_deg;
};

G_DEFINE_FINAL_TYPE (SbPositionOperation, sb_position_operation, SB_TYPE_OPERATION)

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

static void
sb_position_operation_class_init (SbPositionOperationClass *klass)
{
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_position_operation_init (SbPositionOperation *self)
{
  self->angle_deg = NAN;
}

SbOperation *
sb_position_operation_new (guint handle, gboolean confirms, double near_deg)
{
  /* The user's word is about where it is now. */
  SbPositionOperation *self =
      sb_operation_new (SB_TYPE_POSITION_OPERATION, handle, SB_OPERATION_PROMPT);

  self->confirms = confirms;
  self->near_deg = near_deg;
  return SB_OPERATION (self);
}

double
sb_position_operation_get_angle_deg (SbPositionOperation *self)
{
  return self->angle_deg;
}
