#include "app/core/operations/set-profile.h"

#include "app/core/operations/define.h"
#include "app/core/safety/control.h"

struct _SbSetProfileOperation
{
  SbOperation parent_instance;

  SbMotor motor;
};

void
sb_bus_set_profile_parts (SbBus *bus, const SbMotor *motor, SbProfileParts parts)
{
  /* A new ratio or series gives every number that was typed for a move another meaning. */
  if ((parts & SB_PART_PROFILE) && sb_control_get_armed (bus) == motor->handle)
    sb_control_trip (bus, SB_REASONS ("profile-changed"));
  if (parts & SB_PART_PROFILE)
    sb_bus_set_profile (bus, motor->handle, &motor->profile);
  if (parts & SB_PART_ENVELOPE)
    sb_bus_set_envelope (bus, motor->handle, &motor->envelope);
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  sb_bus_set_profile_parts (bus, &SB_SET_PROFILE_OPERATION (operation)->motor,
                            SB_PART_PROFILE | SB_PART_ENVELOPE);
  return TRUE;
}

SB_DEFINE_OPERATION (SbSetProfileOperation, sb_set_profile_operation, NULL, run, NULL)

SbOperation *
sb_set_profile_operation_new (const SbMotor *motor)
{
  SbSetProfileOperation *self = sb_operation_new (SB_TYPE_SET_PROFILE_OPERATION, motor->handle, 0);

  self->motor = *motor;
  return SB_OPERATION (self);
}
