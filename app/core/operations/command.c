#include "app/core/operations/command.h"

#include "app/core/operations/define.h"

struct _SbCommandOperation
{
  SbOperation parent_instance;

  SbMove move;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_control_command_shown (bus, sb_operation_get_handle (operation),
                                   &SB_COMMAND_OPERATION (operation)->move, error);
}

SB_DEFINE_OPERATION (SbCommandOperation, sb_command_operation, NULL, run, NULL)

SbOperation *
sb_command_operation_new (guint handle, const SbMove *shown)
{
  SbCommandOperation *self =
      sb_operation_new (SB_TYPE_COMMAND_OPERATION, handle, SB_OPERATION_MOTION);

  self->move = *shown;
  return SB_OPERATION (self);
}
