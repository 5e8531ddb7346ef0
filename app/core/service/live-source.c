#include "app/core/service/live-source.h"

#include "app/core/operations/save-profile.h"
#include "app/core/safety/control.h"

#define POWER_CYCLE_MIN_US 750000
#define RATE_WINDOW_US 900000

typedef struct
{
  SbClock *real_clock;
  SbClock *clock; /* NULL once it is closed */
  SbBus *bus;     /* the scheduler's, while that runs */
  SbScheduler *scheduler;
  SbRecorder *recorder;
  SbAddress address;
  char *link_loss;
  gboolean is_reserved;
  gint64 ticked_us;

  guint n_samples; /* since counted_us */
  gint64 counted_us;
  double samples_per_s;
} SbLiveSourcePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SbLiveSource, sb_live_source, SB_TYPE_SOURCE)

#define PRIVATE(self) ((SbLiveSourcePrivate *) sb_live_source_get_instance_private (self))

enum
{
  PROP_LINK_LOSS = 1,
  PROP_BITRATE,
  PROP_BUSY,
  N_PROPERTIES,
};

static GParamSpec *properties[N_PROPERTIES];

static void
on_frame (const SbFrame *frame, gpointer data)
{
  sb_source_add_frame (data, frame);
}

/* The tries that await a restart leave room for too few polls to make the motor count as silent. */
static gboolean
follows_power_cycle (SbMotorItem *item, const SbSample *sample)
{
  return sb_motor_item_get_motor (item)->device.expects != SB_EXPECT_NOTHING &&
         sample->time_us - sb_motor_item_get_sample (item)->time_us > POWER_CYCLE_MIN_US;
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  if (follows_power_cycle (sb_source_get_item (data, sample->motor), sample))
    sb_source_add_gap (data, sample->motor);
  PRIVATE (data)->n_samples +=
      !isnan (sample->values[SB_CHANNEL_SPEED]) || !isnan (sample->values[SB_CHANNEL_ANGLE]);
  sb_source_add_sample (data, sample);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  SbLiveSourcePrivate *priv = PRIVATE (data);

  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_MOTOR_SILENT ||
      event->kind == SB_EVENT_EXPECTED_SILENCE)
    sb_source_add_gap (data, event->motor);
  sb_source_add_event (data, event);
  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_LINK_BACK)
    {
      g_free (priv->link_loss);
      priv->link_loss = event->kind == SB_EVENT_LINK_LOST ? sb_event_describe (event) : NULL;
      sb_source_notify (data, properties[PROP_LINK_LOSS]);
    }
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  sb_source_set_motor (data, motor);
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  sb_source_add_run (data, run, points);
}

static void
on_dispatched (gpointer data)
{
  SbLiveSourcePrivate *priv = PRIVATE (data);
  guint bitrate = sb_live_source_get_stats (data).bitrate;

  sb_source_commit_motors (data);
  /* A scan or a wizard may have settled on another rate. */
  if (bitrate != 0 && bitrate != priv->address.bitrate)
    {
      priv->address.bitrate = bitrate;
      sb_source_notify (data, properties[PROP_BITRATE]);
    }
}

static void
notify_busy (SbSource *source)
{
  sb_source_notify (source, properties[PROP_BUSY]);
}

SbBus *
sb_live_source_open (SbLiveSource *self,
                     const SbLiveOptions *options,
                     gboolean listens_only,
                     GError **error)
{
  SbLiveSourcePrivate *priv = PRIVATE (self);
  SbBusOptions bus_options = { options->address, options->timeout_us, options->bench,
                               listens_only };

  priv->address = options->address;
  priv->clock = options->clock;
  if (priv->clock == NULL)
    priv->clock = priv->real_clock = sb_clock_new_real ();
  priv->bus = sb_bus_open (&bus_options, priv->clock, error);
  return priv->bus;
}

static void
attach (SbBus *bus, gpointer recorder)
{
  sb_recorder_attach (recorder, bus, NULL);
}

void
sb_live_source_record (SbLiveSource *self, SbRecorder *recorder)
{
  SbLiveSourcePrivate *priv = PRIVATE (self);

  priv->recorder = recorder;
  if (priv->scheduler != NULL)
    sb_scheduler_call (priv->scheduler, attach, recorder, NULL);
  else
    attach (priv->bus, recorder);
}

void
sb_live_source_start (SbLiveSource *self, gint64 start_us)
{
  static const SbObserver observer = { on_frame, on_sample,     on_event,
                                       on_motor, on_dispatched, on_run };
  SbLiveSourcePrivate *priv = PRIVATE (self);

  sb_source_begin (
      SB_SOURCE (self), sb_address_get_medium (&priv->address), start_us,
      (SbTimeBase){ TRUE, g_get_real_time () - (sb_live_source_now_us (self) - start_us) });
  priv->ticked_us = priv->counted_us = sb_live_source_now_us (self);
  priv->scheduler = sb_scheduler_new (priv->bus, priv->clock, &observer, self);
  g_signal_connect_object (priv->scheduler, "notify::busy", G_CALLBACK (notify_busy), self,
                           G_CONNECT_SWAPPED);
  on_dispatched (self);
  if (!sb_clock_is_simulated (priv->clock))
    sb_source_start_ticking (SB_SOURCE (self));
}

void
sb_live_source_advance (SbLiveSource *self, gint64 duration_us)
{
  const SbLiveSourcePrivate *priv = PRIVATE (self);

  sb_scheduler_advance (priv->scheduler, duration_us);
  if (sb_live_source_now_us (self) >= priv->ticked_us + SB_SOURCE_TICK_US)
    sb_source_tick (SB_SOURCE (self));
  else
    sb_source_dispatch (SB_SOURCE (self));
}

void
sb_live_source_run_async (SbLiveSource *self,
                          gpointer operation,
                          GAsyncReadyCallback callback,
                          gpointer data)
{
  sb_scheduler_run_async (PRIVATE (self)->scheduler, SB_OPERATION (operation), callback, data);
}

typedef struct
{
  SbScheduler *scheduler;
  SbMotor motor;
  SbProfileParts parts;
  GAsyncReadyCallback callback;
  gpointer data;
} ProfileSave;

static void
set_profile (SbBus *bus, gpointer data)
{
  const ProfileSave *save = data;

  sb_bus_set_profile_parts (bus, &save->motor, save->parts);
}

static void
on_profile_saved (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autofree ProfileSave *save = data;

  if (!g_task_had_error (G_TASK (result)))
    sb_scheduler_call (save->scheduler, set_profile, g_memdup2 (save, sizeof *save), g_free);
  g_object_unref (save->scheduler);
  save->callback (operation, result, save->data);
}

void
sb_live_source_save_profile_async (SbLiveSource *self,
                                   const SbMotor *before,
                                   const SbMotor *after,
                                   SbProfileParts parts,
                                   GAsyncReadyCallback callback,
                                   gpointer data)
{
  g_autoptr (SbOperation) operation = sb_save_profile_operation_new (before, after);
  ProfileSave save = { g_object_ref (PRIVATE (self)->scheduler), *after, parts, callback, data };

  sb_operation_run_async (operation, on_profile_saved, g_memdup2 (&save, sizeof save));
}

SbScheduler *
sb_live_source_get_scheduler (SbLiveSource *self)
{
  return PRIVATE (self)->scheduler;
}

gboolean
sb_live_source_is_busy (SbLiveSource *self)
{
  return PRIVATE (self)->is_reserved || sb_scheduler_is_busy (PRIVATE (self)->scheduler);
}

void
sb_live_source_set_reserved (SbLiveSource *self, gboolean is_reserved)
{
  PRIVATE (self)->is_reserved = is_reserved;
  notify_busy (SB_SOURCE (self));
}

gint64
sb_live_source_now_us (SbLiveSource *self)
{
  const SbClock *clock = PRIVATE (self)->clock;

  return clock != NULL ? sb_clock_now_us (clock) : sb_live_source_get_stats (self).time_us;
}

const SbAddress *
sb_live_source_get_address (SbLiveSource *self)
{
  return &PRIVATE (self)->address;
}

const char *
sb_live_source_get_link_loss (SbLiveSource *self)
{
  return PRIVATE (self)->link_loss;
}

SbBusStats
sb_live_source_get_stats (SbLiveSource *self)
{
  return sb_scheduler_get_stats (PRIVATE (self)->scheduler);
}

static void
check_link (SbBus *bus, gpointer data)
{
  sb_bus_check_link (bus);
}

void
sb_live_source_check_link (SbLiveSource *self)
{
  sb_scheduler_call (PRIVATE (self)->scheduler, check_link, NULL, NULL);
}

double
sb_live_source_get_samples_per_s (SbLiveSource *self)
{
  return PRIVATE (self)->samples_per_s;
}

const SbMotor *
sb_live_source_find_armed (SbLiveSource *self)
{
  for (guint handle = 1; handle <= sb_source_count_handles (SB_SOURCE (self)); handle++)
    {
      const SbMotor *motor = sb_source_get_motor (SB_SOURCE (self), handle);

      if (motor->device.armed || motor->device.calibrating)
        return motor;
    }
  return NULL;
}

static double
sb_live_source_get_elapsed_s (SbSource *source)
{
  return sb_source_to_seconds (source, sb_live_source_now_us (SB_LIVE_SOURCE (source)));
}

static void
sb_live_source_dispatch (SbSource *source)
{
  sb_scheduler_dispatch (PRIVATE (SB_LIVE_SOURCE (source))->scheduler);
}

static void
sb_live_source_tick (SbSource *source)
{
  SbLiveSourcePrivate *priv = PRIVATE (SB_LIVE_SOURCE (source));
  gint64 window_us;

  priv->ticked_us = sb_live_source_now_us (SB_LIVE_SOURCE (source));
  window_us = priv->ticked_us - priv->counted_us;
  if (window_us < RATE_WINDOW_US)
    return;
  priv->samples_per_s = (double) priv->n_samples * G_USEC_PER_SEC / (double) window_us;
  priv->n_samples = 0;
  priv->counted_us = priv->ticked_us;
}

static void
sb_live_source_close (SbSource *source)
{
  SbLiveSourcePrivate *priv = PRIVATE (SB_LIVE_SOURCE (source));

  if (priv->scheduler != NULL)
    sb_scheduler_close (priv->scheduler);
  if (priv->recorder != NULL)
    sb_recorder_detach (g_steal_pointer (&priv->recorder), priv->bus);
  g_clear_pointer (&priv->bus, sb_bus_free);
  g_clear_pointer (&priv->real_clock, sb_clock_free);
  priv->clock = NULL;
}

static void
sb_live_source_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SbLiveSource *self = SB_LIVE_SOURCE (object);

  if (id == PROP_LINK_LOSS)
    g_value_set_string (value, PRIVATE (self)->link_loss);
  else if (id == PROP_BITRATE)
    g_value_set_uint (value, PRIVATE (self)->address.bitrate);
  else
    g_value_set_boolean (value, sb_live_source_is_busy (self));
}

static void
sb_live_source_finalize (GObject *object)
{
  SbLiveSourcePrivate *priv = PRIVATE (SB_LIVE_SOURCE (object));

  g_clear_object (&priv->scheduler);
  g_free (priv->link_loss);

  G_OBJECT_CLASS (sb_live_source_parent_class)->finalize (object);
}

static void
sb_live_source_class_init (SbLiveSourceClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SbSourceClass *source_class = SB_SOURCE_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = sb_live_source_get_property;
  object_class->finalize = sb_live_source_finalize;
  source_class->get_elapsed_s = sb_live_source_get_elapsed_s;
  source_class->dispatch = sb_live_source_dispatch;
  source_class->tick = sb_live_source_tick;
  source_class->close = sb_live_source_close;

  properties[PROP_LINK_LOSS] = g_param_spec_string ("link-loss", NULL, NULL, NULL, flags);
  properties[PROP_BITRATE] = g_param_spec_uint ("bitrate", NULL, NULL, 0, G_MAXUINT, 0, flags);
  properties[PROP_BUSY] = g_param_spec_boolean ("busy", NULL, NULL, FALSE, flags);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);
}

static void
sb_live_source_init (SbLiveSource *self)
{
}
