/* Gives an armed motor a command, and leaves it under that. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/safety/control.h"

G_BEGIN_DECLS

#define SB_TYPE_COMMAND_OPERATION (sb_command_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbCommandOperation, sb_command_operation, SB, COMMAND_OPERATION, SbOperation)

/* `shown` is its preview, from sb_move_plan(). It is refused if it would now be another move. */
SbOperation *sb_command_operation_new (guint handle, const SbMove *shown);

G_END_DECLS
