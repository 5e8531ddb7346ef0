#include "app/core/bus/bus-private.h"

#include "app/core/safety/control.h"
#include "proto/error.h"
#include "proto/link/can-interface.h"

#include <glib/gi18n.h>

typedef struct
{
  const SbObserver *observer;
  gpointer data;
} Watcher;

#define NOTIFY(bus, what, ...)                                                                     \
  for (guint i = 0; i < (bus)->observers->len; i++)                                                \
    {                                                                                              \
      const Watcher *watcher = &g_array_index ((bus)->observers, Watcher, i);                      \
                                                                                                   \
      if (watcher->observer->what != NULL)                                                         \
        watcher->observer->what (__VA_ARGS__, watcher->data);                                      \
    }

void
sb_bus_add_observer (SbBus *self, const SbObserver *observer, gpointer data)
{
  Watcher watcher = { observer, data };

  g_array_append_val (self->observers, watcher);
}

void
sb_bus_remove_observer (SbBus *self, gconstpointer data)
{
  for (guint i = self->observers->len; i-- > 0;)
    if (g_array_index (self->observers, Watcher, i).data == data)
      g_array_remove_index (self->observers, i);
}

void
sb_bus_report_run (SbBus *self, SbRun *run, GArray *points)
{
  if (run->number == 0)
    run->number = ++*(self->run_number != NULL ? self->run_number : &self->own_run_number);
  NOTIFY (self, run, run, points)
}

void
sb_bus_set_run_counter (SbBus *self, atomic_uint *last_number)
{
  self->run_number = last_number;
}

void
sb_bus_report_parameter (SbBus *self, SbParameterRead *read)
{
  read->time_us = sb_bus_now_us (self);
  NOTIFY (self, parameter, read)
}

void
sb_bus_report (SbBus *self, SbEvent *event)
{
  event->time_us = sb_bus_now_us (self);
  NOTIFY (self, event, event)
}

void
sb_bus_emit (SbBus *self, SbEvent *event, const char *text)
{
  g_autofree char *label =
      event->motor > 0 ? sb_motor_get_label (sb_bus_get_motor (self, event->motor)) : NULL;
  g_autofree char *line = label != NULL ? g_strdup_printf ("%s: %s", label, text) : g_strdup (text);

  sb_event_set_text (event, line);
  sb_bus_report (self, event);
}

void
sb_bus_log (SbBus *self, SbEventKind kind, guint handle, const char *format, ...)
{
  SbEvent event = { .kind = kind, .motor = handle, .old_value = NAN, .new_value = NAN };
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  sb_bus_emit (self, &event, text);
}

void
sb_node_announce (SbNode *self)
{
  self->bus->n_changes++;
  NOTIFY (self->bus, motor, &self->motor)
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbBus *self = data;

  self->n_requests += (frame->flags & SB_FRAME_SENT) != 0;
  self->busy_us += sb_wire_get_duration_us (&self->wire, frame->length);
  NOTIFY (self, frame, frame)
  if (self->decoder != NULL)
    sb_decoder_on_frame (self->decoder, frame);
}

void
sb_bus_report_sample (SbBus *self, const SbSample *sample)
{
  self->n_samples += !isnan (sample->values[SB_CHANNEL_SPEED]);
  NOTIFY (self, sample, sample)
}

static SbNode *
find_node (const SbBus *self, const SbTransaction *transaction)
{
  return transaction->motor > 0 ? sb_bus_get_node (self, transaction->motor) : NULL;
}

static void
on_launched (const SbTransaction *transaction, gpointer data)
{
  SbNode *node = find_node (data, transaction);

  if (node == NULL)
    return;
  sb_tracking_on_request (node, &transaction->request);
  sb_loan_on_request (node, transaction);
}

static void
on_missed (const SbTransaction *transaction, gpointer data)
{
  SbNode *node = find_node (data, transaction);

  if (node != NULL)
    sb_tracking_on_miss (node, transaction->frame.time_us);
}

static void
on_answered (SbTransaction *transaction, gpointer data)
{
  SbNode *node = find_node (data, transaction);

  if (node != NULL)
    sb_node_on_reply (node, transaction);
}

SbBus *
sb_bus_open (const SbBusOptions *options, SbClock *clock, GError **error)
{
  g_autoptr (SbBus) self = g_new0 (SbBus, 1);

  self->observers = g_array_new (FALSE, FALSE, sizeof (Watcher));
  self->nodes = g_ptr_array_new_with_free_func (g_free);
  self->transactions =
      (SbTransactions){ &self->wire, on_frame, on_answered, on_launched, on_missed, self };
  self->timeout_us = options->timeout_us;
  self->linked = TRUE;
  if (!sb_wire_open (&self->wire, &options->address, options->bench, clock, error))
    return NULL;
  self->wire.is_mute = options->listens_only;
  /* The built-in bench's motors are new each time. */
  sb_offload_open (&self->offload, clock, !self->wire.is_builtin);
  sb_bus_open_units (self);
  return g_steal_pointer (&self);
}

void
sb_bus_free (SbBus *self)
{
  sb_guard_end (&self->guard);
  sb_wire_close (&self->wire);
  g_clear_pointer (&self->suspend_lock, sb_suspend_lock_free);
  for (guint i = 0; i < self->nodes->len; i++)
    sb_tracking_save (self->nodes->pdata[i], FALSE, NULL);
  g_clear_pointer (&self->decoder, sb_decoder_free);
  sb_offload_close (&self->offload);
  sb_bus_close_units (self);
  g_ptr_array_unref (self->nodes);
  g_array_unref (self->observers);
  g_free (self);
}

const SbOffload *
sb_bus_get_offload (const SbBus *self)
{
  return &self->offload;
}

SbSimBench *
sb_bus_get_builtin_bench (const SbBus *self)
{
  return self->wire.is_builtin ? self->wire.bench : NULL;
}

gboolean
sb_bus_set_bitrate (SbBus *self, guint bitrate, GError **error)
{
  /* The guard's copy of the port would keep it locked. */
  sb_guard_end (&self->guard);
  return sb_wire_set_bitrate (&self->wire, bitrate, error);
}

guint64
sb_bus_count_misses (const SbBus *self, guint handle)
{
  return self->transactions.traffic.misses[sb_bus_get_motor (self, handle)->id - 1];
}

const SbAddress *
sb_bus_get_address (const SbBus *self)
{
  return &self->wire.address;
}

gint64
sb_bus_now_us (const SbBus *self)
{
  return sb_clock_now_us (self->wire.clock);
}

SbBusStats
sb_bus_get_stats (const SbBus *self)
{
  const SbTraffic *traffic = &self->transactions.traffic;
  const SbLink *link = self->wire.link;

  return (SbBusStats){ link != NULL,
                       link != NULL ? link->bitrate : 0,
                       self->n_samples,
                       traffic->timeouts,
                       traffic->stale,
                       traffic->garbled,
                       traffic->round_trip_us,
                       sb_bus_now_us (self),
                       self->n_requests,
                       self->busy_us,
                       self->health };
}

void
sb_bus_check_link (SbBus *self)
{
  self->health = (SbLinkHealth){ 0 };
  if (self->wire.link != NULL)
    sb_link_get_health (self->wire.link, &self->health);
}

gboolean
sb_bus_restart_link (SbBus *self, GError **error)
{
  const SbAddress *address = &self->wire.address;
  gboolean restarted;

  sb_control_trip (self, _ ("the bus was restarted"));
  /* Opening a serial adapter again resets its controller. */
  restarted =
      (address->kind != SB_LINK_SOCKETCAN || sb_can_interface_restart (address->device, error)) &&
      sb_bus_set_bitrate (self, address->bitrate, error);
  sb_bus_check_link (self);
  return restarted;
}

guint
sb_bus_count_motors (const SbBus *self)
{
  return self->nodes->len;
}

const SbMotor *
sb_bus_get_motor (const SbBus *self, guint handle)
{
  return &sb_bus_get_node (self, handle)->motor;
}

SbNode *
sb_bus_get_node (const SbBus *self, guint handle)
{
  g_assert (handle >= 1 && handle <= self->nodes->len);

  return self->nodes->pdata[handle - 1];
}

void
sb_bus_set_profile (SbBus *self, guint handle, const SbProfile *profile)
{
  SbNode *node = sb_bus_get_node (self, handle);

  node->motor.profile = *profile;
  sb_node_announce (node);
}

SbNode *
sb_bus_add_node (SbBus *self, const SbMotor *motor)
{
  SbNode *node = sb_node_new (self, motor);

  g_ptr_array_add (self->nodes, node);
  node->motor.handle = self->nodes->len;
  return node;
}

void
sb_bus_set_rate (SbBus *self, double rate_hz)
{
  self->rate_hz = rate_hz;
  for (guint i = 0; i < self->nodes->len; i++)
    sb_bus_get_node (self, i + 1)->polling.due_us = 0;
}

void
sb_bus_set_gap (SbBus *self, gint64 gap_us)
{
  self->transactions.gap_us = gap_us;
}

void
sb_bus_set_reads_phases (SbBus *self, gboolean reads_phases)
{
  self->reads_phases = reads_phases;
}

void
sb_bus_request_stop (SbBus *self)
{
  self->stop_requested = TRUE;
  sb_clock_wake (self->wire.clock);
}

guint
sb_bus_count_stops (const SbBus *self)
{
  return self->n_stops + self->stop_requested;
}

GCancellable *
sb_bus_set_cancellable (SbBus *self, GCancellable *cancellable)
{
  GCancellable *before = self->cancellable;

  self->cancellable = cancellable;
  return before;
}

gboolean
sb_bus_check_cancelled (const SbBus *self, GError **error)
{
  if (!g_cancellable_is_cancelled (self->cancellable))
    return FALSE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Cancelled."));
  return TRUE;
}

static void
follow_link (SbBus *self)
{
  if (self->linked == (self->wire.link != NULL))
    return;
  self->linked = !self->linked;
  self->unlinked_us = self->linked ? 0 : sb_bus_now_us (self);
  if (self->linked)
    sb_bus_log (self, SB_EVENT_LINK_BACK, 0, _ ("The link is back."));
  else
    sb_bus_log (self, SB_EVENT_LINK_LOST, 0, "%s", self->wire.loss->message);
}

void
sb_bus_turn (SbBus *self, gint64 deadline_us)
{
  guint n_changes = self->n_changes;
  gint64 now_us;
  gint64 beat_us;
  gboolean stop;

  for (guint i = 0; i < self->observers->len; i++)
    {
      const Watcher *watcher = &g_array_index (self->observers, Watcher, i);

      if (watcher->observer->turn != NULL)
        watcher->observer->turn (watcher->data);
    }
  now_us = sb_bus_now_us (self);
  stop = atomic_exchange (&self->stop_requested, FALSE);
  if (self->wire.is_mute)
    {
      if (stop)
        sb_bus_log (self, SB_EVENT_WARNING, 0,
                    _ ("STOP is unavailable while only listening. Nothing was sent."));
      beat_us = sb_listener_tick (self, now_us);
      sb_transactions_turn (&self->transactions, MIN (deadline_us, beat_us));
      follow_link (self);
      return;
    }
  if (stop)
    {
      self->stops_newcomers = self->scanning;
      self->n_stops++;
      sb_bus_log (self, SB_EVENT_STOP, 0, _ ("Stopping every identified motor."));
      if (self->armed != NULL)
        sb_control_disarm (self, self->armed->motor.handle);
    }
  beat_us = sb_supervisor_tick (self, now_us);
  deadline_us = MIN (deadline_us, beat_us);
  for (guint i = 0; i < self->nodes->len; i++)
    {
      SbNode *node = self->nodes->pdata[i];
      gint64 stop_due_us;
      gint64 poll_due_us;

      if (stop)
        sb_stopper_begin (node);
      stop_due_us = sb_stopper_tick (node, now_us);
      sb_tracking_tick (node);
      sb_loan_tick (node);
      poll_due_us = sb_poller_tick (node, now_us);
      deadline_us = MIN (deadline_us, stop_due_us);
      deadline_us = MIN (deadline_us, poll_due_us);
    }
  /* Whoever waits for a trip or an alarm must see it at once. */
  sb_transactions_turn (&self->transactions, self->n_changes != n_changes ? 0 : deadline_us);
  follow_link (self);
}

gboolean
sb_bus_run (SbBus *self, gint64 duration_us, GError **error)
{
  gint64 end_us = sb_bus_now_us (self) + duration_us;

  while (!sb_bus_check_cancelled (self, error))
    {
      if (sb_bus_now_us (self) >= end_us)
        return TRUE;
      sb_bus_turn (self, end_us);
    }
  return FALSE;
}

void
sb_bus_await (SbBus *self, const SbTransaction *transaction)
{
  while (sb_transaction_is_busy (transaction))
    sb_bus_turn (self, SB_FOREVER);
}

void
sb_bus_settle (SbBus *self)
{
  self->rate_hz = 0;
  if (self->decoder != NULL)
    sb_decoder_flush (self->decoder);
  for (guint i = 0; i < self->nodes->len; i++)
    {
      SbNode *node = self->nodes->pdata[i];

      while (sb_transaction_is_busy (&node->polling.transaction))
        sb_bus_turn (self, SB_FOREVER);
      if (sb_sampler_wants_angle (&node->sampler))
        sb_bus_ask (self, i + 1, &(SbMessage){ SB_OP_READ_ANGLE }, NULL, NULL);
      sb_sampler_flush (&node->sampler);
    }
}

gint64
sb_bus_choose_timeout_us (const SbBus *self, gint64 usual_us)
{
  if (self->timeout_us > 0)
    return self->timeout_us;
  return usual_us + (gint64) (2 * self->transactions.traffic.round_trip_us);
}
