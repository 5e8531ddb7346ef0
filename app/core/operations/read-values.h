/* Reads a motor's values from RAM and ROM. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/parameters/values.h"

G_BEGIN_DECLS

#define SB_TYPE_READ_VALUES_OPERATION (sb_read_values_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbReadValuesOperation,
                      sb_read_values_operation,
                      SB,
                      READ_VALUES_OPERATION,
                      SbOperation)

/* `parameters` are SbParameter, or NULL for all. */
SbReadValuesOperation *sb_read_values_operation_new (guint handle, GPtrArray *parameters);
/* NULL after a failure. */
SbValues *sb_read_values_operation_steal_values (SbReadValuesOperation *self);

G_END_DECLS
