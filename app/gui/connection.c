#include "app/gui/connection.h"

#include "app/core/session/schema.h"
#include "app/core/storage.h"

#include <glib-unix.h>

#define TICK_PERIOD_MS 500
#define RATE_WINDOW_S 0.9

struct _SbConnection
{
  GObject parent_instance;

  SbWorker *worker;
  SbScanner *scanner;
  SbAddress address;
  gint64 start_us;
  char *session_path;
  GError *session_error; /* why there is no path */
  char *link_loss;

  GPtrArray *items;   /* by handle, less 1; a motor that comes back keeps its history */
  GListStore *motors; /* those that are not gone */

  guint wake_source;
  guint tick_source;
  gboolean dispatching;
  gboolean changed; /* in this dispatch */

  guint n_samples; /* since counted_s */
  double counted_s;
  double samples_per_s;
};

G_DEFINE_FINAL_TYPE (SbConnection, sb_connection, G_TYPE_OBJECT)

enum
{
  EVENT,
  CHANGED,
  TICK,
  CLOSED,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

static void
emit_changed (SbConnection *self)
{
  g_signal_emit (self, signals[CHANGED], 0);
}

static gint
compare_items (gconstpointer a, gconstpointer b, gpointer data)
{
  return sb_motor_item_get_motor ((SbMotorItem *) a)->id -
         sb_motor_item_get_motor ((SbMotorItem *) b)->id;
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  SbConnection *self = data;
  SbMotorItem *item;
  gboolean listed;
  guint position;

  /* Handles are given out, and announced, in order. */
  if (motor->handle > self->items->len)
    {
      item = sb_motor_item_new (motor);
      g_signal_connect_object (item, "notify::overlaid", G_CALLBACK (emit_changed), self,
                               G_CONNECT_SWAPPED);
      g_ptr_array_add (self->items, item);
    }
  item = self->items->pdata[motor->handle - 1];
  sb_motor_item_set_motor (item, motor);

  listed = g_list_store_find (self->motors, item, &position);
  if (listed && motor->presence == SB_PRESENCE_GONE)
    g_list_store_remove (self->motors, position);
  else if (!listed && motor->presence != SB_PRESENCE_GONE)
    g_list_store_insert_sorted (self->motors, item, compare_items, NULL);
  self->changed = TRUE;
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbConnection *self = data;
  SbMotorItem *item = self->items->pdata[sample->motor - 1];
  gint64 resumed_us = sb_scanner_get_resumed_us (self->scanner);

  /* Nothing was polled during a scan, so no line may be drawn across one. */
  if (sample->time_us >= resumed_us)
    sb_motor_item_add_gap (item, sb_connection_to_seconds (self, resumed_us));
  sb_motor_item_add_sample (item, sb_connection_to_seconds (self, sample->time_us), sample);
  self->n_samples +=
      !isnan (sample->values[SB_CHANNEL_SPEED]) || !isnan (sample->values[SB_CHANNEL_ANGLE]);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  SbConnection *self = data;

  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_LINK_BACK)
    {
      g_free (self->link_loss);
      self->link_loss = event->kind == SB_EVENT_LINK_LOST ? g_strdup (event->text) : NULL;
      self->changed = TRUE;
    }
  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_MOTOR_SILENT)
    for (guint i = 0; i < self->items->len; i++)
      if (event->motor == 0 || event->motor == i + 1)
        sb_motor_item_add_gap (self->items->pdata[i], INFINITY);
  if (event->kind == SB_EVENT_COMMAND)
    sb_motor_item_add_command (self->items->pdata[event->motor - 1],
                               sb_connection_to_seconds (self, event->time_us), event->channel,
                               event->target);
  g_signal_emit (self, signals[EVENT], 0, event);
}

void
sb_connection_dispatch (SbConnection *self)
{
  static const SbObserver observer = { .sample = on_sample, .event = on_event, .motor = on_motor };

  if (self->worker == NULL || self->dispatching)
    return;
  self->dispatching = TRUE;
  self->changed = FALSE;
  sb_worker_dispatch (self->worker, &observer, self);
  self->dispatching = FALSE;
  if (self->changed)
    emit_changed (self);
}

static gboolean
on_wake (int fd, GIOCondition condition, gpointer data)
{
  sb_connection_dispatch (data);
  return G_SOURCE_CONTINUE;
}

static gboolean
on_tick (gpointer data)
{
  SbConnection *self = data;
  double now_s = sb_connection_get_elapsed_s (self);

  sb_connection_dispatch (self);
  if (now_s - self->counted_s >= RATE_WINDOW_S)
    {
      self->samples_per_s = self->n_samples / (now_s - self->counted_s);
      self->n_samples = 0;
      self->counted_s = now_s;
    }
  g_signal_emit (self, signals[TICK], 0);
  return G_SOURCE_CONTINUE;
}

/* A scan may have settled on another rate. */
static void
follow_scanner (SbConnection *self)
{
  guint bitrate = sb_worker_get_stats (self->worker).bitrate;

  if (bitrate != 0)
    self->address.bitrate = bitrate;
  emit_changed (self);
}

void
sb_connection_close (SbConnection *self)
{
  g_return_if_fail (!self->dispatching);

  if (self->worker == NULL)
    return;
  g_clear_handle_id (&self->wake_source, g_source_remove);
  g_clear_handle_id (&self->tick_source, g_source_remove);
  g_clear_pointer (&self->worker, sb_worker_free);
  g_signal_emit (self, signals[CLOSED], 0);
}

static void
sb_connection_dispose (GObject *object)
{
  sb_connection_close (SB_CONNECTION (object));

  G_OBJECT_CLASS (sb_connection_parent_class)->dispose (object);
}

static void
sb_connection_finalize (GObject *object)
{
  SbConnection *self = SB_CONNECTION (object);

  g_clear_object (&self->scanner);
  g_object_unref (self->motors);
  g_ptr_array_unref (self->items);
  g_clear_error (&self->session_error);
  g_free (self->session_path);
  g_free (self->link_loss);

  G_OBJECT_CLASS (sb_connection_parent_class)->finalize (object);
}

static void
sb_connection_class_init (SbConnectionClass *klass)
{
  static const char *const names[N_SIGNALS] = { "event", "changed", "tick", "closed" };

  G_OBJECT_CLASS (klass)->dispose = sb_connection_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_connection_finalize;

  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], SB_TYPE_CONNECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, i == EVENT ? 1 : 0, G_TYPE_POINTER);
}

static void
sb_connection_init (SbConnection *self)
{
  self->items = g_ptr_array_new_with_free_func (g_object_unref);
  self->motors = g_list_store_new (SB_TYPE_MOTOR_ITEM);
}

SbConnection *
sb_connection_open (const SbAddress *address, GError **error)
{
  g_autoptr (SbConnection) self = g_object_new (SB_TYPE_CONNECTION, NULL);

  self->address = *address;
  self->session_path =
      sb_storage_make_path ("sessions", NULL, SB_SESSION_SUFFIX, &self->session_error);
  self->worker = sb_worker_open (&(SbBusOptions){ *address }, self->session_path, error);
  if (self->worker == NULL)
    return NULL;

  self->start_us = sb_worker_get_start_us (self->worker);
  self->scanner = sb_scanner_new (self->worker);
  g_signal_connect_object (self->scanner, "changed", G_CALLBACK (follow_scanner), self,
                           G_CONNECT_SWAPPED);
  follow_scanner (self);
  self->wake_source = g_unix_fd_add (sb_worker_get_fd (self->worker), G_IO_IN, on_wake, self);
  self->tick_source = g_timeout_add (TICK_PERIOD_MS, on_tick, self);
  return g_steal_pointer (&self);
}

SbWorker *
sb_connection_get_worker (SbConnection *self)
{
  return self->worker;
}

GListModel *
sb_connection_get_motors (SbConnection *self)
{
  return G_LIST_MODEL (self->motors);
}

SbMotorItem *
sb_connection_find_motor (SbConnection *self, guint handle)
{
  return handle >= 1 && handle <= self->items->len ? self->items->pdata[handle - 1] : NULL;
}

SbScanner *
sb_connection_get_scanner (SbConnection *self)
{
  return self->scanner;
}

const SbAddress *
sb_connection_get_address (SbConnection *self)
{
  return &self->address;
}

double
sb_connection_to_seconds (SbConnection *self, gint64 time_us)
{
  return (double) (time_us - self->start_us) / G_USEC_PER_SEC;
}

double
sb_connection_get_elapsed_s (SbConnection *self)
{
  return sb_connection_to_seconds (self, g_get_monotonic_time ());
}

double
sb_connection_get_samples_per_s (SbConnection *self)
{
  return self->samples_per_s;
}

const char *
sb_connection_get_link_loss (SbConnection *self)
{
  return self->link_loss;
}

gboolean
sb_connection_is_empty (SbConnection *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->motors)) == 0 &&
         sb_scanner_get_others (self->scanner)->len == 0;
}

SbHalt
sb_connection_get_halt (SbConnection *self)
{
  SbHalt worst = SB_HALT_NONE;

  for (guint i = 0; i < self->items->len; i++)
    worst = MAX (worst, sb_motor_item_get_motor (self->items->pdata[i])->halt);
  return worst;
}

const SbMotor *
sb_connection_find_armed (SbConnection *self)
{
  for (guint i = 0; i < self->items->len; i++)
    {
      const SbMotor *motor = sb_motor_item_get_motor (self->items->pdata[i]);

      if (motor->armed)
        return motor;
    }
  return NULL;
}

const char *
sb_connection_get_session_path (SbConnection *self)
{
  return self->session_path;
}

char *
sb_connection_describe_recording_trouble (SbConnection *self)
{
  if (self->session_error != NULL)
    return g_strdup (self->session_error->message);
  return self->worker != NULL ? sb_worker_describe_recording_trouble (self->worker) : NULL;
}
