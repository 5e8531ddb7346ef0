#include "app/gui/scope/backlog.h"

#include "app/core/operations/read-history.h"
#include "app/gui/common/waveforms.h"

#define VIEW_COLUMNS 800
/* Each may take two entries of a waveform, which must leave room for live samples. */
#define MAX_COLUMNS 4000
/* How much coarser than wanted a waveform may be before it is read again. */
#define COARSENESS 1.5
#define RETRY_US (2 * G_USEC_PER_SEC)

struct _SbBacklog
{
  GObject parent_instance;

  char *path;
  gint64 retry_us;

  /* Of the read that is under way; `items` is NULL for none. */
  GPtrArray *items;
  SbHistoryRequest request;
};

G_DEFINE_FINAL_TYPE (SbBacklog, sb_backlog, G_TYPE_OBJECT)

static guint filled_signal;

static double
to_seconds (gint64 time_us)
{
  return (double) time_us / G_USEC_PER_SEC;
}

static void
on_read (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbBacklog) self = data;
  const GPtrArray *items = self->items;
  const SbHistory *history =
      sb_read_history_operation_get_history (SB_READ_HISTORY_OPERATION (source));
  const SbHistoryRequest *request = &self->request;

  self->retry_us = history == NULL ? g_get_monotonic_time () + RETRY_US : 0;
  for (guint i = 0; history != NULL && i < items->len; i++)
    sb_waveforms_fill (sb_waveforms_get (items->pdata[i]), history,
                       (SbCoverage){ to_seconds (request->from_us), to_seconds (request->to_us),
                                     to_seconds (request->column_us),
                                     to_seconds (request->to_us) });
  /* Only now, since a fill that brings a new track makes the scope ask again. */
  g_clear_pointer (&self->items, g_ptr_array_unref);
  if (history != NULL)
    g_signal_emit (self, filled_signal, 0);
}

static gboolean
suffices (SbMotorItem *item, double from_s, double to_s, double column_s)
{
  SbCoverage coverage = sb_waveforms_get_coverage (sb_waveforms_get (item));

  return MAX (from_s, 0) >= coverage.from_s && to_s <= coverage.to_s &&
         (from_s >= coverage.thinned_until_s || coverage.column_s <= COARSENESS * column_s);
}

void
sb_backlog_follow (SbBacklog *self, GPtrArray *items, double from_s, double to_s, double lead_s)
{
  double span_s = to_s - from_s;
  double first_s = from_s - span_s / 2;
  double last_s = to_s + span_s / 2 + 4 * lead_s;
  double column_s = MAX (span_s / VIEW_COLUMNS, (last_s - first_s) / MAX_COLUMNS);
  g_autoptr (SbOperation) read = NULL;
  gboolean is_needed = FALSE;

  for (guint i = 0; i < items->len; i++)
    is_needed |= !suffices (items->pdata[i], from_s, to_s + lead_s, column_s);
  if (!is_needed || self->items != NULL || self->path == NULL ||
      g_get_monotonic_time () < self->retry_us)
    return;

  self->items = g_ptr_array_new_with_free_func (g_object_unref);
  self->request =
      (SbHistoryRequest){ llround (first_s * G_USEC_PER_SEC), llround (last_s * G_USEC_PER_SEC),
                          (gint64) (column_s * G_USEC_PER_SEC) };
  for (guint i = 0; i < items->len; i++)
    {
      g_ptr_array_add (self->items, g_object_ref (items->pdata[i]));
      self->request.motors |= G_GUINT64_CONSTANT (1)
                              << (sb_motor_item_get_motor (items->pdata[i])->handle - 1) % 64;
    }
  read = sb_read_history_operation_new (self->path, &self->request);
  sb_operation_run_async (read, on_read, g_object_ref (self));
}

static void
sb_backlog_finalize (GObject *object)
{
  g_free (SB_BACKLOG (object)->path);
  G_OBJECT_CLASS (sb_backlog_parent_class)->finalize (object);
}

static void
sb_backlog_class_init (SbBacklogClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_backlog_finalize;
  filled_signal = g_signal_new ("filled", SB_TYPE_BACKLOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void
sb_backlog_init (SbBacklog *self)
{
}

SbBacklog *
sb_backlog_get (SbSource *source)
{
  SbBacklog *self = g_object_get_data (G_OBJECT (source), "sb-backlog");

  if (self == NULL)
    {
      self = g_object_new (SB_TYPE_BACKLOG, NULL);
      self->path = g_strdup (sb_source_get_session_path (source));
      g_object_set_data_full (G_OBJECT (source), "sb-backlog", self, g_object_unref);
    }
  return self;
}
