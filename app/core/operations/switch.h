/* Enables a drive, switches it off, or works its brake. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/safety/control.h"

G_BEGIN_DECLS

#define SB_TYPE_SWITCH_OPERATION (sb_switch_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbSwitchOperation, sb_switch_operation, SB, SWITCH_OPERATION, SbOperation)

SbOperation *sb_switch_operation_new (guint handle, SbSwitch which);

G_END_DECLS
