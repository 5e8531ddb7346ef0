#include "app/gui/common/connection.h"

#include "app/core/base/storage.h"
#include "app/core/bus/units.h"
#include "app/core/safety/control.h"
#include "app/core/session/recorder.h"
#include "app/core/session/schema.h"

#define TICK_PERIOD_MS 500
#define RATE_WINDOW_S 0.9
/* A drive may answer before it has loaded its settings. */
#define BOOT_US 200000

struct _SbConnection
{
  GObject parent_instance;

  SbAccess access;
  SbReplay *replay;
  SbTrace *trace;
  gboolean is_open;
  gboolean occupied;
  guint awaited; /* the handle of the motor whose power cycle is awaited; or 0 */
  SbClock *clock;
  SbBus *bus; /* the scheduler's, until that is closed */
  SbRecorder *recorder;
  SbScheduler *scheduler;
  SbScanner *scanner;
  SbAddress address;
  gint64 start_us;
  char *session_path;
  GError *session_error; /* why there is no path */
  char *link_loss;

  GPtrArray *items;     /* by handle, less 1; a motor that comes back keeps its history */
  GListStore *motors;   /* those that are not gone */
  GHashTable *outcomes; /* SbWizardOutcomes, by the units' keys */

  guint tick_source;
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
  sb_trace_introduce (self->trace, motor);

  listed = g_list_store_find (self->motors, item, &position);
  if (listed && motor->presence == SB_PRESENCE_GONE)
    g_list_store_remove (self->motors, position);
  else if (!listed && motor->presence != SB_PRESENCE_GONE)
    g_list_store_insert_sorted (self->motors, item, compare_items, NULL);
  self->changed = TRUE;
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  sb_trace_add (((SbConnection *) data)->trace, frame);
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

static SbWizardOutcomes *
get_outcomes (SbConnection *self, const SbMotor *motor)
{
  if (!g_hash_table_contains (self->outcomes, motor->unit.key))
    g_hash_table_insert (self->outcomes, g_strdup (motor->unit.key), g_new0 (SbWizardOutcomes, 1));
  return g_hash_table_lookup (self->outcomes, motor->unit.key);
}

static void
check_unit (SbBus *bus, gpointer handle)
{
  if (sb_bus_run (bus, BOOT_US, NULL))
    sb_bus_check_unit (bus, GPOINTER_TO_UINT (handle), &(SbClaim){ 0 }, NULL);
}

static void
follow_unit (SbConnection *self, const SbMotor *motor, const SbEvent *event)
{
  SbRecord record = { .kind = event->kind,
                      .parameter = event->parameter,
                      .store = event->store,
                      .result = event->result };

  sb_wizard_outcomes_take (get_outcomes (self, motor), &record);
  /* What answers after a silence may be the next motor out of its box. */
  if ((event->kind == SB_EVENT_MOTOR_BACK || event->kind == SB_EVENT_LINK_BACK) &&
      self->access == SB_ACCESS_TALK && motor->presence != SB_PRESENCE_GONE)
    sb_worker_submit (self->scheduler, 0, check_unit, NULL, GUINT_TO_POINTER (motor->handle), NULL);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  SbConnection *self = data;

  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_LINK_BACK)
    {
      g_free (self->link_loss);
      self->link_loss = event->kind == SB_EVENT_LINK_LOST ? sb_event_describe (event) : NULL;
      self->changed = TRUE;
    }
  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_MOTOR_SILENT)
    for (guint i = 0; i < self->items->len; i++)
      if (event->motor == 0 || event->motor == i + 1)
        sb_motor_item_add_gap (self->items->pdata[i], INFINITY);
  for (guint i = 0; i < self->items->len; i++)
    if (event->motor == 0 || event->motor == i + 1)
      follow_unit (self, sb_motor_item_get_motor (self->items->pdata[i]), event);
  if (event->kind == SB_EVENT_COMMAND)
    sb_motor_item_add_command (self->items->pdata[event->motor - 1],
                               sb_connection_to_seconds (self, event->time_us), event->channel,
                               event->target);
  if (self->is_open)
    g_signal_emit (self, signals[EVENT], 0, event);
}

void
sb_connection_dispatch (SbConnection *self)
{
  if (self->replay != NULL)
    sb_replay_advance (self->replay);
  if (self->scheduler != NULL)
    sb_scheduler_dispatch (self->scheduler);
}

static void
on_dispatched (gpointer data)
{
  SbConnection *self = data;
  gboolean changed = self->changed;

  self->changed = FALSE;
  if (changed && self->is_open)
    emit_changed (self);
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

/* A scan or a wizard may have settled on another rate. */
static void
follow_scanner (SbConnection *self)
{
  guint bitrate = sb_scheduler_get_stats (self->scheduler).bitrate;

  if (bitrate != 0)
    self->address.bitrate = bitrate;
  emit_changed (self);
}

void
sb_connection_close (SbConnection *self)
{
  if (!self->is_open)
    return;
  self->is_open = FALSE;
  if (self->replay != NULL)
    g_signal_handlers_disconnect_by_data (self->replay, self);
  g_clear_handle_id (&self->tick_source, g_source_remove);
  if (self->scheduler != NULL)
    sb_scheduler_close (self->scheduler);
  g_clear_object (&self->scheduler);
  if (self->recorder != NULL)
    sb_recorder_close (g_steal_pointer (&self->recorder), NULL, NULL);
  g_clear_pointer (&self->bus, sb_bus_free);
  g_clear_pointer (&self->clock, sb_clock_free);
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
  g_clear_object (&self->replay);
  g_clear_pointer (&self->trace, sb_trace_free);
  g_object_unref (self->motors);
  g_ptr_array_unref (self->items);
  g_hash_table_unref (self->outcomes);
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
  self->outcomes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

static void
begin (SbConnection *self)
{
  self->is_open = TRUE;
  self->scanner = sb_scanner_new (self->scheduler);
  self->trace = sb_trace_new (sb_connection_get_medium (self), self->start_us);
  self->tick_source = g_timeout_add (TICK_PERIOD_MS, on_tick, self);
}

static void
sniff (SbBus *bus, gpointer data)
{
  sb_bus_sniff (bus, SB_ALL_IDS, NULL, &(SbProfile){ 0 });
}

SbConnection *
sb_connection_open (const SbAddress *address, gboolean listens_only, GError **error)
{
  static const SbObserver observer = { on_frame, on_sample, on_event, on_motor, on_dispatched };
  g_autoptr (SbConnection) self = g_object_new (SB_TYPE_CONNECTION, NULL);

  self->access = listens_only ? SB_ACCESS_LISTEN : SB_ACCESS_TALK;
  self->address = *address;
  self->session_path =
      sb_storage_make_path ("sessions", NULL, SB_SESSION_SUFFIX, &self->session_error);
  self->clock = sb_clock_new_real ();
  self->bus =
      sb_bus_open (&(SbBusOptions){ *address, .listens_only = listens_only }, self->clock, error);
  if (self->bus == NULL)
    {
      g_clear_pointer (&self->clock, sb_clock_free);
      return NULL;
    }
  if (self->session_path != NULL)
    self->recorder =
        sb_recorder_open (self->bus, self->session_path, SB_FILE_AUTOMATIC, &self->session_error);
  self->start_us = self->recorder != NULL ? sb_recorder_get_start_us (self->recorder)
                                          : sb_bus_now_us (self->bus);
  self->scheduler = sb_scheduler_new (self->bus, self->clock, &observer, self);
  begin (self);
  g_signal_connect_object (self->scanner, "changed", G_CALLBACK (follow_scanner), self,
                           G_CONNECT_SWAPPED);
  follow_scanner (self);
  if (listens_only)
    sb_scheduler_call (self->scheduler, sniff, NULL, NULL);
  return g_steal_pointer (&self);
}

static void
follow_playhead (SbConnection *self)
{
  const SbSession *session = sb_replay_get_session (self->replay);

  self->changed = FALSE;
  for (guint handle = 1; handle <= session->motors->len; handle++)
    {
      SbMotor motor = *sb_session_get_motor (session, handle);
      const SbMotor *shown = handle <= self->items->len
                                 ? sb_motor_item_get_motor (self->items->pdata[handle - 1])
                                 : NULL;

      sb_timeline_set_state (sb_replay_get_timeline (self->replay), &motor,
                             sb_replay_get_playhead_us (self->replay));
      if (shown == NULL || shown->faults != motor.faults || shown->presence != motor.presence ||
          shown->device.armed != motor.device.armed)
        on_motor (&motor, self);
    }
  if (self->changed)
    emit_changed (self);
}

SbConnection *
sb_connection_new_replay (SbReplay *replay)
{
  SbConnection *self = g_object_new (SB_TYPE_CONNECTION, NULL);
  const GArray *records = sb_replay_get_timeline (replay)->records;
  double end_s = sb_replay_get_end_s (replay);

  self->access = SB_ACCESS_REPLAY;
  self->replay = g_object_ref (replay);
  self->session_path = g_strdup (sb_replay_get_session (replay)->path);
  begin (self);
  follow_playhead (self);
  g_signal_connect_swapped (replay, "changed", G_CALLBACK (follow_playhead), self);
  for (guint i = 0; i < self->items->len; i++)
    sb_motor_item_fill (
        self->items->pdata[i], sb_replay_get_overview (replay),
        (SbCoverage){ -INFINITY, INFINITY, end_s / SB_REPLAY_OVERVIEW_COLUMNS, end_s });
  for (guint i = 0; i < records->len; i++)
    {
      const SbRecord *record = &g_array_index (records, SbRecord, i);

      if (record->kind == SB_EVENT_COMMAND && record->motor != 0)
        sb_motor_item_add_command (self->items->pdata[record->motor - 1],
                                   sb_connection_to_seconds (self, record->time_us),
                                   record->channel, record->target);
    }
  return self;
}

SbAccess
sb_connection_get_access (SbConnection *self)
{
  return self->access;
}

SbReplay *
sb_connection_get_replay (SbConnection *self)
{
  return self->replay;
}

SbTrace *
sb_connection_get_trace (SbConnection *self)
{
  return self->trace;
}

SbMedium
sb_connection_get_medium (SbConnection *self)
{
  return self->replay != NULL ? sb_replay_get_session (self->replay)->medium
                              : sb_address_get_medium (&self->address);
}

SbSample
sb_connection_get_sample (SbConnection *self, SbMotorItem *item)
{
  return sb_motor_item_get_sample (
      item, self->replay != NULL ? sb_replay_get_playhead_s (self->replay) : INFINITY);
}

gboolean
sb_connection_is_occupied (SbConnection *self)
{
  return self->occupied || self->awaited != 0;
}

void
sb_connection_set_occupied (SbConnection *self, gboolean occupied)
{
  self->occupied = occupied;
  follow_scanner (self);
}

SbMotorItem *
sb_connection_get_awaited (SbConnection *self)
{
  return sb_connection_find_motor (self, self->awaited);
}

void
sb_connection_set_awaited (SbConnection *self, guint handle)
{
  self->awaited = handle;
  follow_scanner (self);
}

void
sb_connection_add_note (SbConnection *self, const SbEvent *note)
{
  SbEvent event = *note;

  event.time_us += self->start_us;
  if (self->replay != NULL)
    sb_replay_add_note (self->replay, note);
  if (self->is_open)
    g_signal_emit (self, signals[EVENT], 0, &event);
}

SbScheduler *
sb_connection_get_scheduler (SbConnection *self)
{
  return self->is_open ? self->scheduler : NULL;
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

const SbWizardOutcomes *
sb_connection_get_outcomes (SbConnection *self, const SbMotor *motor)
{
  return get_outcomes (self, motor);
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
  if (self->replay != NULL)
    return sb_replay_get_playhead_s (self->replay);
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
  return self->access == SB_ACCESS_TALK &&
         g_list_model_get_n_items (G_LIST_MODEL (self->motors)) == 0 &&
         sb_scanner_get_others (self->scanner)->len == 0;
}

SbDeviceState
sb_connection_get_worst_state (SbConnection *self)
{
  SbDeviceState worst = SB_DEVICE_IDLE;

  for (guint i = 0; i < self->items->len; i++)
    worst = MAX (worst, sb_motor_item_get_motor (self->items->pdata[i])->device.state);
  return worst;
}

const SbMotor *
sb_connection_find_armed (SbConnection *self)
{
  for (guint i = 0; i < self->items->len; i++)
    {
      const SbMotor *motor = sb_motor_item_get_motor (self->items->pdata[i]);

      if ((motor->device.armed || motor->device.calibrating) && self->replay == NULL)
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
  return self->recorder != NULL ? sb_recorder_describe_trouble (self->recorder) : NULL;
}
