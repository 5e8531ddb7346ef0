#include "tests/service/rig.h"

#define SLICE_US (10 * MS)
#define PATIENCE_US (3600 * (gint64) SECOND)

/* How an operation has ended; it is kept on the operation. */
typedef struct
{
  gboolean has_ended;
  GError *error;
} Ending;

static void
on_event (SbSource *source, const SbEvent *event, ServiceRig *self)
{
  g_array_append_vals (self->events, event, 1);
}

static void
on_run (SbSource *source, const SbRun *run, GArray *points, ServiceRig *self)
{
  g_array_append_vals (self->runs, run, 1);
}

ServiceRig *
service_rig_open (SbWorkbench *workbench, const char *motors)
{
  ServiceRig *self = g_new0 (ServiceRig, 1);
  g_autoptr (SbLiveSource) first = g_list_model_get_item (sb_workbench_get_sources (workbench), 0);
  g_autoptr (GError) error = NULL;
  SbConnectionOptions options = { 0 };

  self->rig = rig_new (motors);
  options.live = (SbLiveOptions){ *sb_bus_get_address (self->rig->bus), .bench = self->rig->bench,
                                  .clock = self->rig->clock };
  rig_close_bus (self->rig);
  /* Each bus has a clock of its own, and they keep in step. */
  while (first != NULL && sb_clock_now_us (self->rig->clock) < sb_live_source_now_us (first))
    sb_clock_wait (self->rig->clock, -1, sb_live_source_now_us (first));

  self->workbench = g_object_ref (workbench);
  self->connection = sb_workbench_connect (workbench, &options, &error);
  g_assert_no_error (error);
  self->source = g_object_ref (SB_SOURCE (self->connection));
  self->events = g_array_new (FALSE, FALSE, sizeof (SbEvent));
  self->runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  g_signal_connect (self->source, "event", G_CALLBACK (on_event), self);
  g_signal_connect (self->source, "run", G_CALLBACK (on_run), self);
  return self;
}

void
service_rig_find (ServiceRig *self)
{
  SbScanner *scanner = sb_connection_get_scanner (self->connection);

  sb_scanner_scan (scanner, &(SbScanOptions){ .ids = SB_ALL_IDS });
  while (sb_scanner_is_running (scanner))
    service_rig_run (self, SLICE_US);
  g_assert_no_error (sb_scanner_get_error (scanner));
  sb_connection_set_polling (self->connection, &(SbPolling){ .rate_hz = 100 });
  service_rig_run (self, 100 * MS);
}

ServiceRig *
service_rig_new (const char *motors)
{
  g_autoptr (SbWorkbench) workbench = sb_workbench_new ();
  ServiceRig *self = service_rig_open (workbench, motors);

  service_rig_find (self);
  return self;
}

static void
drain (void)
{
  while (g_main_context_iteration (NULL, FALSE))
    continue;
}

void
service_rig_free (ServiceRig *self)
{
  sb_source_close (self->source);
  drain ();
  g_object_unref (self->source);
  g_object_unref (self->workbench);
  g_array_unref (self->events);
  g_array_unref (self->runs);
  rig_free (self->rig);
  g_free (self);
}

/* A bus may overrun its slice, and must then wait for the others. */
static gint64
get_earliest_us (GListModel *sources)
{
  gint64 earliest_us = SB_FOREVER - SLICE_US;

  for (guint i = 0; i < g_list_model_get_n_items (sources); i++)
    {
      g_autoptr (SbLiveSource) source = g_list_model_get_item (sources, i);

      earliest_us = MIN (earliest_us, sb_live_source_now_us (source));
    }
  return earliest_us;
}

void
service_rig_run (ServiceRig *self, gint64 duration_us)
{
  GListModel *sources = sb_workbench_get_sources (self->workbench);

  for (gint64 left_us = duration_us; left_us > 0; left_us -= SLICE_US)
    {
      gint64 end_us = get_earliest_us (sources) + MIN (left_us, SLICE_US);

      for (guint i = 0; i < g_list_model_get_n_items (sources); i++)
        {
          g_autoptr (SbLiveSource) source = g_list_model_get_item (sources, i);

          sb_live_source_advance (source, MAX (end_us - sb_live_source_now_us (source), 0));
        }
      drain ();
    }
}

static void
free_ending (gpointer data)
{
  g_clear_error (&((Ending *) data)->error);
  g_free (data);
}

static void
on_ended (GObject *operation, GAsyncResult *result, gpointer data)
{
  Ending *ending = data;

  ending->has_ended = TRUE;
  sb_operation_run_finish (SB_OPERATION (operation), result, &ending->error);
}

void
service_rig_start (ServiceRig *self, gpointer operation)
{
  Ending *ending = g_new0 (Ending, 1);

  g_object_set_data_full (operation, "ending", ending, free_ending);
  sb_connection_run_async (self->connection, operation, on_ended, ending);
}

guint
service_rig_await (ServiceRig *self, gpointer operation)
{
  const Ending *ending = g_object_get_data (operation, "ending");

  for (gint64 waited_us = 0; !ending->has_ended && sb_operation_get_question (operation) == 0;
       waited_us += SLICE_US)
    {
      g_assert_cmpint (waited_us, <, PATIENCE_US);
      service_rig_run (self, SLICE_US);
    }
  return sb_operation_get_question (operation);
}

gboolean
service_rig_finish (ServiceRig *self, gpointer operation, GError **error)
{
  const Ending *ending;
  guint question;

  if (sb_operation_get_state (operation) == SB_OPERATION_NEW)
    service_rig_start (self, operation);
  while ((question = service_rig_await (self, operation)) != 0)
    sb_operation_answer (operation, question, TRUE);
  ending = g_object_get_data (operation, "ending");
  if (ending->error != NULL)
    g_propagate_error (error, g_error_copy (ending->error));
  return ending->error == NULL;
}

void
service_rig_do (ServiceRig *self, gpointer operation)
{
  g_autoptr (GError) error = NULL;

  service_rig_finish (self, operation, &error);
  g_assert_no_error (error);
  g_object_unref (operation);
}

const SbMotor *
service_rig_get_motor (const ServiceRig *self, guint handle)
{
  return sb_source_get_motor (self->source, handle);
}

guint
service_rig_count_events (const ServiceRig *self, SbEventKind kind)
{
  guint n_events = 0;

  for (guint i = 0; i < self->events->len; i++)
    n_events += g_array_index (self->events, SbEvent, i).kind == kind;
  return n_events;
}
