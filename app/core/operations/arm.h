/* Arms a motor, which then stays armed. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_ARM_OPERATION (sb_arm_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbArmOperation, sb_arm_operation, SB, ARM_OPERATION, SbOperation)

SbOperation *sb_arm_operation_new (guint handle);

G_END_DECLS
