/* Reads again which unit answers for a motor. If it is another, that becomes its motor. */
#pragma once

#include "app/core/inventory/registry.h"
#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_CHECK_UNIT_OPERATION (sb_check_unit_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbCheckUnitOperation,
                      sb_check_unit_operation,
                      SB,
                      CHECK_UNIT_OPERATION,
                      SbOperation)

/* With the user's word on it. */
SbOperation *sb_check_unit_operation_new (guint handle, const SbClaim *claim);
/* For one that has only just begun to answer again. */
SbOperation *sb_check_unit_operation_new_after_silence (guint handle);

G_END_DECLS
