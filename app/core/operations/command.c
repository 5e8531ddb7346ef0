#include "app/core/operations/command.h"

struct _SbCommandOperation
{
  SbOperation parent_instance;

  SbMove move;
};

G_DEFINE_FINAL_TYPE (SbCommandOperation, sb_command_operation, SB_TYPE_OPERATION)

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_control_command_shown (bus, sb_operation_get_handle (operation),
                                   &SB_COMMAND_OPERATION (operation)->move, error);
}

static void
sb_command_operation_class_init (SbCommandOperationClass *klass)
{
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_command_operation_init (SbCommandOperation *self)
{
}

SbOperation *
sb_command_operation_new (guint handle, const SbMove *shown)
{
  SbCommandOperation *self =
      sb_operation_new (SB_TYPE_COMMAND_OPERATION, handle, SB_OPERATION_MOTION);

  self->move = *shown;
  return SB_OPERATION (self);
}
