#include "app/gui/common/scanner.h"

#include <stdatomic.h>

#define PROGRESS_PERIOD_MS 50

struct _SbScanner
{
  GObject parent_instance;

  SbScheduler *scheduler;
  SbOperation *job; /* NULL while no scan runs */
  guint progress_source;
  GArray *others;

  /* The bus's thread has these while a scan runs. */
  SbScanOptions options;
  SbScan *scan;
  GError *error;

  _Atomic double fraction;
  _Atomic guint bitrate;
  _Atomic gint64 resumed_us;
};

G_DEFINE_FINAL_TYPE (SbScanner, sb_scanner, G_TYPE_OBJECT)

static guint changed_signal;
static guint progressed_signal;

static void
note_progress (double fraction, guint bitrate, gpointer data)
{
  SbScanner *self = data;

  self->fraction = fraction;
  self->bitrate = bitrate;
}

static void
run_scan (SbBus *bus, gpointer data)
{
  SbScanner *self = data;

  self->scan = sb_scan_run (bus, &self->options, &self->error);
  self->resumed_us = sb_bus_now_us (bus);
}

static gboolean
announce_progress (gpointer data)
{
  g_signal_emit (data, progressed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static gint
compare_others (gconstpointer a, gconstpointer b)
{
  return ((const SbOther *) a)->id - ((const SbOther *) b)->id;
}

/* A scan of one ID says nothing of the rest. */
static void
merge_others (SbScanner *self)
{
  for (guint i = self->others->len; i-- > 0;)
    if (sb_id_set_has (self->options.ids, g_array_index (self->others, SbOther, i).id))
      g_array_remove_index (self->others, i);
  g_array_append_vals (self->others, self->scan->others->data, self->scan->others->len);
  g_array_sort (self->others, compare_others);
}

static void
finish_scan (gpointer data)
{
  SbScanner *self = data;

  self->job = NULL;
  if (self->scan != NULL)
    merge_others (self);
  g_signal_emit (self, changed_signal, 0);
}

/* Runs even when the worker is closed before the scan is done. */
static void
release_scan (gpointer data)
{
  SbScanner *self = data;

  g_clear_handle_id (&self->progress_source, g_source_remove);
  g_object_unref (self);
}

static void
start_scan (SbScanner *self, SbScanOptions options)
{
  if (sb_scanner_is_running (self))
    return;
  g_clear_pointer (&self->scan, sb_scan_free);
  g_clear_error (&self->error);
  self->options = options;
  self->options.progress = note_progress;
  self->options.progress_data = self;
  note_progress (0, 0, self);

  self->job = sb_worker_submit (self->scheduler, 0, run_scan, finish_scan, g_object_ref (self),
                                release_scan);
  self->progress_source = g_timeout_add (PROGRESS_PERIOD_MS, announce_progress, self);
  g_signal_emit (self, changed_signal, 0);
}

static void
sb_scanner_finalize (GObject *object)
{
  SbScanner *self = SB_SCANNER (object);

  g_array_unref (self->others);
  g_clear_pointer (&self->scan, sb_scan_free);
  g_clear_error (&self->error);

  G_OBJECT_CLASS (sb_scanner_parent_class)->finalize (object);
}

static void
sb_scanner_class_init (SbScannerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_scanner_finalize;

  changed_signal = g_signal_new ("changed", SB_TYPE_SCANNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  progressed_signal = g_signal_new ("progressed", SB_TYPE_SCANNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
}

static void
sb_scanner_init (SbScanner *self)
{
  self->others = g_array_new (FALSE, FALSE, sizeof (SbOther));
}

SbScanner *
sb_scanner_new (SbScheduler *scheduler)
{
  SbScanner *self = g_object_new (SB_TYPE_SCANNER, NULL);

  self->scheduler = scheduler;
  return self;
}

void
sb_scanner_scan (SbScanner *self, SbScanFlags flags)
{
  SbScanOptions options = { .ids = SB_ALL_IDS, .other_rates = (flags & SB_SCAN_OTHER_RATES) != 0 };

  if (flags & SB_SCAN_ANYWAY)
    {
      options = self->options;
      options.share_bus = TRUE;
    }
  start_scan (self, options);
}

void
sb_scanner_scan_as (SbScanner *self, guint8 id, const SbProtocol *protocol)
{
  start_scan (self, (SbScanOptions){ .ids = sb_id_set_of (id), .protocol = protocol });
}

void
sb_scanner_cancel (SbScanner *self)
{
  if (sb_scanner_is_running (self))
    sb_operation_cancel (self->job);
}

gboolean
sb_scanner_is_running (SbScanner *self)
{
  return self->job != NULL;
}

double
sb_scanner_get_progress (SbScanner *self, guint *bitrate)
{
  if (bitrate != NULL)
    *bitrate = self->bitrate;
  return self->fraction;
}

gint64
sb_scanner_get_resumed_us (SbScanner *self)
{
  return self->resumed_us;
}

GArray *
sb_scanner_get_others (SbScanner *self)
{
  return self->others;
}

const SbScan *
sb_scanner_get_scan (SbScanner *self)
{
  return sb_scanner_is_running (self) ? NULL : self->scan;
}

const GError *
sb_scanner_get_error (SbScanner *self)
{
  return sb_scanner_is_running (self) ? NULL : self->error;
}
