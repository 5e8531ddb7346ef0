/* Polls every channel of every motor for a while, and diagnoses the bus by that traffic. Nothing is
 * polled afterwards. */
#pragma once

#include "app/core/bus/diagnosis.h"
#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_HEALTH_OPERATION (sb_health_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbHealthOperation, sb_health_operation, SB, HEALTH_OPERATION, SbOperation)

/* Cancelling it meanwhile only shortens that. */
SbOperation *sb_health_operation_new (gint64 duration_us);
/* The newest value of each channel, or NAN. */
const SbSample *sb_health_operation_get_sample (SbHealthOperation *self, guint handle);
const SbDiagnosis *sb_health_operation_get_diagnosis (SbHealthOperation *self);

G_END_DECLS
