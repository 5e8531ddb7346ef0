#include "app/core/service/scanner.h"

#include "app/core/operations/scan.h"

struct _SbScanner
{
  GObject parent_instance;

  SbLiveSource *source; /* weak */
  GArray *others;
  gboolean is_running;

  /* Of the latest scan. */
  SbScanOptions options;
  SbOperation *operation;
  GError *error;
};

G_DEFINE_FINAL_TYPE (SbScanner, sb_scanner, G_TYPE_OBJECT)

enum
{
  PROP_RUNNING = 1,
  PROP_FRACTION,
  N_PROPERTIES,
};

static GParamSpec *properties[N_PROPERTIES];

static gint
compare_others (gconstpointer a, gconstpointer b)
{
  return ((const SbOther *) a)->id - ((const SbOther *) b)->id;
}

/* A scan of one ID says nothing of the rest. */
static void
merge_others (SbScanner *self, const GArray *found)
{
  for (guint i = self->others->len; i-- > 0;)
    if (sb_id_set_has (self->options.ids, g_array_index (self->others, SbOther, i).id))
      g_array_remove_index (self->others, i);
  g_array_append_vals (self->others, found->data, found->len);
  g_array_sort (self->others, compare_others);
}

static void
on_scanned (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbScanner) self = data;

  self->is_running = FALSE;
  if (sb_operation_run_finish (SB_OPERATION (operation), result, &self->error))
    merge_others (self, sb_scanner_get_scan (self)->others);
  if (self->source != NULL && !sb_source_is_closed (SB_SOURCE (self->source)))
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_RUNNING]);
}

/* Nothing was polled meanwhile. Unlike the callback, this comes in order with the samples. */
static void
on_state_changed (SbSource *source, GParamSpec *pspec, SbOperation *operation)
{
  if (sb_operation_get_state (operation) == SB_OPERATION_ENDED)
    sb_source_add_gap (source, 0);
}

static void
notify_fraction (GObject *self)
{
  g_object_notify_by_pspec (self, properties[PROP_FRACTION]);
}

void
sb_scanner_scan (SbScanner *self, const SbScanOptions *options)
{
  if (self->is_running)
    return;
  self->is_running = TRUE;
  self->options = *options;
  g_clear_error (&self->error);
  g_clear_object (&self->operation);
  self->operation = sb_scan_operation_new (options);
  g_signal_connect_object (self->operation, "notify::fraction", G_CALLBACK (notify_fraction), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->operation, "notify::state", G_CALLBACK (on_state_changed),
                           self->source, G_CONNECT_SWAPPED);
  sb_live_source_run_async (self->source, self->operation, on_scanned, g_object_ref (self));
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_RUNNING]);
}

void
sb_scanner_scan_anyway (SbScanner *self)
{
  SbScanOptions options = self->options;

  options.share_bus = TRUE;
  sb_scanner_scan (self, &options);
}

void
sb_scanner_cancel (SbScanner *self)
{
  sb_operation_cancel (self->operation);
}

gboolean
sb_scanner_is_running (SbScanner *self)
{
  return self->is_running;
}

double
sb_scanner_get_fraction (SbScanner *self)
{
  return self->is_running ? fmax (sb_operation_get_fraction (self->operation), 0) : 0;
}

guint
sb_scanner_get_bitrate (SbScanner *self)
{
  return self->is_running ? sb_scan_operation_get_bitrate (SB_SCAN_OPERATION (self->operation)) : 0;
}

const GArray *
sb_scanner_get_others (SbScanner *self)
{
  return self->others;
}

const SbScan *
sb_scanner_get_scan (SbScanner *self)
{
  if (self->operation == NULL || self->is_running)
    return NULL;
  return sb_scan_operation_get_result (SB_SCAN_OPERATION (self->operation));
}

const GError *
sb_scanner_get_error (SbScanner *self)
{
  return self->error;
}

static void
sb_scanner_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_RUNNING)
    g_value_set_boolean (value, SB_SCANNER (object)->is_running);
  else
    g_value_set_double (value, sb_scanner_get_fraction (SB_SCANNER (object)));
}

static void
sb_scanner_finalize (GObject *object)
{
  SbScanner *self = SB_SCANNER (object);

  g_clear_weak_pointer (&self->source);
  g_array_unref (self->others);
  g_clear_object (&self->operation);
  g_clear_error (&self->error);

  G_OBJECT_CLASS (sb_scanner_parent_class)->finalize (object);
}

static void
sb_scanner_class_init (SbScannerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = sb_scanner_get_property;
  object_class->finalize = sb_scanner_finalize;

  properties[PROP_RUNNING] = g_param_spec_boolean ("running", NULL, NULL, FALSE, flags);
  properties[PROP_FRACTION] = g_param_spec_double ("fraction", NULL, NULL, 0, 1, 0, flags);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);
}

static void
sb_scanner_init (SbScanner *self)
{
  self->others = g_array_new (FALSE, FALSE, sizeof (SbOther));
}

SbScanner *
sb_scanner_new (SbLiveSource *source)
{
  SbScanner *self = g_object_new (SB_TYPE_SCANNER, NULL);

  g_set_weak_pointer (&self->source, source);
  return self;
}
