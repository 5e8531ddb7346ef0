#include "app/core/session/measurement.h"

#include "app/core/session/history.h"

#include <math.h>

/* Enough for the slowest channel to have a sample beyond each end. */
#define MARGIN_S 2.0

struct SbMeasurement
{
  guint n_motors;
  SbSignalSums (*sums)[SB_N_TRACKS]; /* by handle, less 1 */
  GCancellable *cancellable;         /* while it is read */
};

void
sb_measurement_free (SbMeasurement *self)
{
  g_free (self->sums);
  g_free (self);
}

static gboolean
add_piece (const SbHistory *piece, gpointer data, GError **error)
{
  SbMeasurement *self = data;

  for (guint handle = 1; handle <= self->n_motors; handle++)
    for (guint track = 0; track < SB_N_TRACKS; track++)
      {
        const GArray *points = sb_history_get_points (piece, handle, track);

        for (guint i = 0; points != NULL && i < points->len; i++)
          sb_signal_sums_add (&self->sums[handle - 1][track],
                              g_array_index (points, SbPoint, i).time_s,
                              g_array_index (points, SbPoint, i).value);
      }
  return !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}

SbMeasurement *
sb_measurement_read (const SbSession *session,
                     const SbMeasurementRequest *request,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (SbMeasurement) self = g_new0 (SbMeasurement, 1);
  SbHistoryRequest stretch = { llround ((request->from_s - MARGIN_S) * G_USEC_PER_SEC),
                               llround ((request->to_s + MARGIN_S) * G_USEC_PER_SEC),
                               .column_us = 1, .motors = request->motors };

  self->n_motors = session->motors->len;
  self->sums = g_malloc_n (self->n_motors, sizeof *self->sums);
  self->cancellable = cancellable;
  for (guint i = 0; i < self->n_motors; i++)
    for (guint track = 0; track < SB_N_TRACKS; track++)
      self->sums[i][track] =
          sb_signal_sums_begin (request->from_s, request->to_s,
                                track >= SB_TRACK_EFFORT_TARGET && track <= SB_TRACK_ANGLE_TARGET);
  return sb_history_read_pieces (session, &stretch, add_piece, self, error)
             ? g_steal_pointer (&self)
             : NULL;
}

SbSignalStatistics
sb_measurement_get (const SbMeasurement *self, guint handle, guint track)
{
  if (handle > self->n_motors)
    return (SbSignalStatistics){ NAN, NAN, NAN, NAN };
  return sb_signal_sums_finish (&self->sums[handle - 1][track]);
}
