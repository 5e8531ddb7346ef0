/* Reads where a joint is, after taking the user's word for its turn. It sends only reads. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_POSITION_OPERATION (sb_position_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbPositionOperation,
                      sb_position_operation,
                      SB,
                      POSITION_OPERATION,
                      SbOperation)

/* See sb_bus_confirm_position(). Without `confirms`, `near_deg` is not used. */
SbOperation *sb_position_operation_new (guint handle, gboolean confirms, double near_deg);
/* Of the output shaft, whether or not its whole turns are known; NAN if the motor tells none. */
double sb_position_operation_get_angle_deg (SbPositionOperation *self);

G_END_DECLS
