/* Reads a motor once. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_STATUS_OPERATION (sb_status_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbStatusOperation, sb_status_operation, SB, STATUS_OPERATION, SbOperation)

/* Every channel but the phase currents. */
SbOperation *sb_status_operation_new (guint handle);
/* Those alone, which are not polled unless they are asked for. They come as a sample of the bus's.
 */
SbOperation *sb_status_operation_new_for_phases (guint handle);
const SbSample *sb_status_operation_get_sample (SbStatusOperation *self);

G_END_DECLS
