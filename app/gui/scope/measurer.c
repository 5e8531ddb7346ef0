#include "app/gui/scope/measurer.h"

#include "app/core/operations/measure.h"
#include "app/core/service/live-source.h"

#include <math.h>

/* A cursor that is being dragged starts no read. */
#define REST_S 0.15
/* How far a recording may be behind its bus. */
#define RECORDER_LAG_S 2.0

struct _SbMeasurer
{
  GObject parent_instance;

  SbLanes *lanes;
  SbSource *source; /* of the request; only compared */
  SbMeasurementRequest request;
  guint timeout;
  SbOperation *operation; /* the request's, once it has begun */
  gboolean has_ended;
};

G_DEFINE_FINAL_TYPE (SbMeasurer, sb_measurer, G_TYPE_OBJECT)

static guint
get_handle (const SbLaneTrace *trace)
{
  return sb_motor_item_get_motor (trace->item)->handle;
}

static guint
get_track (const SbLaneTrace *trace)
{
  if (trace->kind == SB_TRACE_ERROR)
    return trace->channel == SB_CHANNEL_SPEED ? SB_TRACK_SPEED_ERROR : SB_TRACK_ANGLE_ERROR;
  return trace->kind == SB_TRACE_COMMANDED ? SB_TRACK_EFFORT_TARGET + trace->channel
                                           : trace->channel;
}

static gboolean
is_lacking (const SbLaneTrace *trace, const SbMeasurementRequest *request)
{
  return sb_waveform_get_detail (trace->waveform, request->from_s, request->to_s) != SB_DETAIL_FULL;
}

/* It names no motor if the waveforms will do, or the cursors are riding on a view that moves. */
static SbMeasurementRequest
make_request (SbMeasurer *self)
{
  SbScope *scope = sb_lanes_get_scope (self->lanes);
  const GArray *traces = sb_lanes_get_traces (self->lanes);
  SbMeasurementRequest request;
  double a_s;
  double b_s;

  if (!sb_scope_get_cursors (scope) || !sb_scope_get_paused (scope))
    return (SbMeasurementRequest){ 0 };
  sb_scope_get_cursor_times (scope, &a_s, &b_s);
  request = (SbMeasurementRequest){ MIN (a_s, b_s), MAX (a_s, b_s) };
  for (guint i = 0; i < traces->len; i++)
    if (is_lacking (&g_array_index (traces, SbLaneTrace, i), &request))
      request.motors |= G_GUINT64_CONSTANT (1)
                        << (get_handle (&g_array_index (traces, SbLaneTrace, i)) - 1) % 64;
  return request;
}

/* After a failure the figures are unknown, rather than awaited for ever. */
static void
supply (SbMeasurer *self)
{
  const GArray *traces = sb_lanes_get_traces (self->lanes);
  const SbMeasurement *measurement =
      self->operation != NULL
          ? sb_measure_operation_get_measurement (SB_MEASURE_OPERATION (self->operation))
          : NULL;

  for (guint i = 0; i < traces->len; i++)
    {
      const SbLaneTrace *trace = &g_array_index (traces, SbLaneTrace, i);
      SbSignalStatistics found = { NAN, NAN, NAN, NAN };

      if (!is_lacking (trace, &self->request))
        continue;
      if (measurement != NULL)
        found = sb_measurement_get (measurement, get_handle (trace), get_track (trace));
      sb_waveform_supply_statistics (
          trace->waveform, self->request.from_s, self->request.to_s,
          &(SbStatistics){ found.min, found.max, found.mean, found.rms });
    }
  sb_scope_invalidate (sb_lanes_get_scope (self->lanes));
}

static void
on_measured (GObject *operation, GAsyncResult *result, gpointer data)
{
  SbMeasurer *self = data;

  /* It was abandoned, and `self` may be gone. */
  if (g_cancellable_is_cancelled (sb_operation_get_cancellable (SB_OPERATION (operation))))
    return;
  self->has_ended = TRUE;
  sb_measurer_update (self);
}

static gboolean
begin (gpointer data)
{
  SbMeasurer *self = data;
  const char *path = sb_source_get_session_path (sb_lanes_get_source (self->lanes));

  self->timeout = 0;
  self->has_ended = path == NULL;
  if (self->has_ended)
    sb_measurer_update (self);
  else
    {
      self->operation = sb_measure_operation_new (path, &self->request);
      sb_operation_run_async (self->operation, on_measured, self);
    }
  return G_SOURCE_REMOVE;
}

static void
abandon (SbMeasurer *self)
{
  g_autoptr (SbOperation) operation = g_steal_pointer (&self->operation);

  g_clear_handle_id (&self->timeout, g_source_remove);
  self->request = (SbMeasurementRequest){ 0 };
  self->has_ended = FALSE;
  if (operation != NULL)
    g_cancellable_cancel (sb_operation_get_cancellable (operation));
}

void
sb_measurer_update (SbMeasurer *self)
{
  SbSource *source = sb_lanes_get_source (self->lanes);
  SbMeasurementRequest request = make_request (self);
  double wait_s = REST_S;

  if (source == self->source && request.from_s == self->request.from_s &&
      request.to_s == self->request.to_s && (request.motors & ~self->request.motors) == 0)
    {
      if (self->has_ended && request.motors != 0)
        supply (self);
      return;
    }
  abandon (self);
  self->source = source;
  if (request.motors == 0)
    return;
  self->request = request;
  if (SB_IS_LIVE_SOURCE (source))
    wait_s = CLAMP (request.to_s + RECORDER_LAG_S - sb_source_get_elapsed_s (source), REST_S,
                    RECORDER_LAG_S);
  self->timeout = g_timeout_add ((guint) (wait_s * 1000), begin, self);
}

static void
sb_measurer_dispose (GObject *object)
{
  abandon (SB_MEASURER (object));
  G_OBJECT_CLASS (sb_measurer_parent_class)->dispose (object);
}

static void
sb_measurer_class_init (SbMeasurerClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = sb_measurer_dispose;
}

static void
sb_measurer_init (SbMeasurer *self)
{
}

SbMeasurer *
sb_measurer_new (SbLanes *lanes)
{
  SbMeasurer *self = g_object_new (SB_TYPE_MEASURER, NULL);
  SbScope *scope = sb_lanes_get_scope (lanes);
  GCallback update = G_CALLBACK (sb_measurer_update);

  self->lanes = lanes;
  g_signal_connect_object (lanes, "replaced", update, self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "cursors-moved", update, self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::paused", update, self, G_CONNECT_SWAPPED);
  return self;
}
