/* The statistics of a stretch of a session, from every sample, in little memory. */
#pragma once

#include "app/core/analysis/statistics.h"
#include "app/core/session/session.h"

#include <gio/gio.h>

typedef struct
{
  double from_s;
  double to_s;
  guint64 motors; /* as in SbHistoryRequest */
} SbMeasurementRequest;

typedef struct SbMeasurement SbMeasurement;

SbMeasurement *sb_measurement_read (const SbSession *session,
                                    const SbMeasurementRequest *request,
                                    GCancellable *cancellable,
                                    GError **error);
void sb_measurement_free (SbMeasurement *self);

/* Raw. `track` is an SbChannel or an SbTrack. */
SbSignalStatistics sb_measurement_get (const SbMeasurement *self, guint handle, guint track);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbMeasurement, sb_measurement_free)
