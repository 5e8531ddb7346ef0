#include "app/core/operations/save-profile.h"

#include "app/core/inventory/profile-edit.h"
#include "app/core/operations/define.h"

struct _SbSaveProfileOperation
{
  SbOperation parent_instance;

  SbMotor before;
  SbMotor after;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbSaveProfileOperation *self = SB_SAVE_PROFILE_OPERATION (operation);

  return sb_motor_save_profile (&self->before, &self->after, error);
}

SB_DEFINE_OPERATION (SbSaveProfileOperation, sb_save_profile_operation, NULL, run, NULL)

SbOperation *
sb_save_profile_operation_new (const SbMotor *before, const SbMotor *after)
{
  SbSaveProfileOperation *self = sb_operation_new (SB_TYPE_SAVE_PROFILE_OPERATION, 0, 0);

  self->before = *before;
  self->after = *after;
  return SB_OPERATION (self);
}
