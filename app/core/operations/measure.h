/* On files: see sb_measurement_read(). It can be cancelled at any point. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/session/measurement.h"

G_BEGIN_DECLS

#define SB_TYPE_MEASURE_OPERATION (sb_measure_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbMeasureOperation, sb_measure_operation, SB, MEASURE_OPERATION, SbOperation)

SbOperation *sb_measure_operation_new (const char *path, const SbMeasurementRequest *request);
/* NULL unless it has succeeded. */
const SbMeasurement *sb_measure_operation_get_measurement (SbMeasureOperation *self);

G_END_DECLS
