#include "app/core/session/recorder.h"

#include "app/core/base/lock.h"
#include "app/core/model/wording.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define BATCH_PERIOD_US 200000
/* About 25 s of a saturated CAN bus, in 40 MB. The buses share it. */
#define MAX_QUEUED_FRAMES 200000

/* One connection. Only the recorder's thread frees it, once it is detached. */
typedef struct
{
  SbRecorder *recorder;
  char *address;
  char *name;
  SbMedium medium;
  gint64 start_us;

  /* Under the recorder's mutex. */
  SbBus *bus; /* NULL once it is detached */
  SbBatch queued;
  guint64 n_dropped;
  gboolean is_dropping; /* and the gap has its event */
  gboolean has_gap;

  /* For the recorder's thread alone. */
  SbBatch taken;
  SbShare share; /* of that */
  gboolean is_ending;
  gboolean has_row;
} Tap;

struct SbRecorder
{
  SbWriter *writer;
  gint64 start_us;
  SbClock *clock;
  pthread_t thread;
  atomic_uint last_run;

  pthread_mutex_t mutex; /* for all that follows; never held while the disk is used */
  GPtrArray *taps;
  guint n_queued_frames;
  guint64 n_dropped;
  SbReasons trouble;
  gboolean closing;
};

static void
free_tap (gpointer data)
{
  Tap *tap = data;

  sb_batch_clear (&tap->queued);
  sb_batch_clear (&tap->taken);
  g_free (tap->address);
  g_free (tap->name);
  g_free (tap);
}

static void
begin_gap (Tap *tap, gint64 time_us)
{
  SbEvent event = { time_us, SB_EVENT_DROPPED, .old_value = NAN, .new_value = NAN };

  if (tap->is_dropping)
    return;
  tap->is_dropping = tap->has_gap = TRUE;
  event.reasons = tap->recorder->trouble;
  g_array_append_val (tap->queued.events, event);
}

static gboolean
is_full (Tap *tap, gint64 time_us)
{
  SbRecorder *self = tap->recorder;

  if (self->n_queued_frames < MAX_QUEUED_FRAMES)
    return FALSE;
  if (self->trouble.n_reasons == 0)
    self->trouble = *SB_REASONS ("disk-slow");
  begin_gap (tap, time_us);
  return TRUE;
}

static void
drop_sample (Tap *tap, const SbSample *sample)
{
  if (isnan (sample->values[SB_CHANNEL_SPEED]))
    return;
  tap->n_dropped++;
  tap->recorder->n_dropped++;
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  Tap *tap = data;
  SB_LOCK (&tap->recorder->mutex);

  if (is_full (tap, frame->time_us))
    return;
  g_array_append_vals (tap->queued.frames, frame, 1);
  tap->recorder->n_queued_frames++;
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Tap *tap = data;
  SB_LOCK (&tap->recorder->mutex);

  if (is_full (tap, sample->time_us))
    drop_sample (tap, sample);
  else
    g_array_append_vals (tap->queued.samples, sample, 1);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  Tap *tap = data;
  SB_LOCK (&tap->recorder->mutex);

  g_array_append_vals (tap->queued.events, event, 1);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  Tap *tap = data;
  SB_LOCK (&tap->recorder->mutex);

  g_array_append_vals (tap->queued.motors, motor, 1);
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  Tap *tap = data;
  SB_LOCK (&tap->recorder->mutex);

  if (!run->is_partial)
    g_array_append_vals (tap->queued.runs, run, 1);
}

static void
on_parameter (const SbParameterRead *read, gpointer data)
{
  Tap *tap = data;
  SB_LOCK (&tap->recorder->mutex);

  g_array_append_vals (tap->queued.parameters, read, 1);
}

/* All but frames and samples is small and matters most, so what could not be written of it is still
 * in `taken`, and is kept. */
static void
take_batch (Tap *tap)
{
  SbBatch batch = tap->queued;
  SbBatch *kept = &tap->taken;

  g_array_prepend_vals (batch.motors, kept->motors->data, kept->motors->len);
  g_array_prepend_vals (batch.events, kept->events->data, kept->events->len);
  g_array_prepend_vals (batch.runs, kept->runs->data, kept->runs->len);
  g_array_prepend_vals (batch.parameters, kept->parameters->data, kept->parameters->len);
  sb_batch_empty (kept);
  tap->queued = *kept;
  tap->taken = batch;
}

/* Fills `taps` with all that there are. Returns whether the recorder is closing. */
static gboolean
take_queued (SbRecorder *self, GPtrArray *taps)
{
  SB_LOCK (&self->mutex);

  g_ptr_array_set_size (taps, 0);
  for (guint i = 0; i < self->taps->len; i++)
    {
      Tap *tap = self->taps->pdata[i];

      take_batch (tap);
      tap->is_ending = tap->bus == NULL || self->closing;
      tap->share.n_dropped = tap->n_dropped;
      /* A gap that no count accounts for leaves it cut short. */
      tap->share.closes = tap->is_ending && (tap->n_dropped > 0 || !tap->has_gap);
      g_ptr_array_add (taps, tap);
    }
  self->n_queued_frames = 0;
  return self->closing;
}

static void
on_written (Tap *tap)
{
  SbRecorder *self = tap->recorder;
  SB_LOCK (&self->mutex);

  tap->has_row = TRUE;
  tap->is_dropping &= tap->taken.frames->len == 0;
  sb_batch_empty (&tap->taken);
}

/* Returns whether these are its first lost samples. */
static gboolean
on_failed (Tap *tap, const GError *error)
{
  SbRecorder *self = tap->recorder;
  SbBatch *batch = &tap->taken;
  gboolean had_loss = tap->share.n_dropped > 0;
  SB_LOCK (&self->mutex);

  for (guint i = 0; i < batch->samples->len; i++)
    drop_sample (tap, &g_array_index (batch->samples, SbSample, i));
  self->trouble = sb_error_get_reasons (error);
  if (batch->frames->len > 0)
    begin_gap (tap, g_array_index (batch->frames, SbFrame, 0).time_us);
  g_array_set_size (batch->frames, 0);
  g_array_set_size (batch->samples, 0);
  tap->share.n_dropped = tap->n_dropped;
  return !had_loss && tap->n_dropped > 0;
}

static void
remove_tap (SbRecorder *self, Tap *tap)
{
  sb_writer_remove_connection (self->writer, tap->share.connection);
  {
    SB_LOCK (&self->mutex);

    g_ptr_array_remove (self->taps, tap);
  }
  free_tap (tap);
}

/* In the order in which they were attached, so that a bus that comes back gets its old number.
 * Leaves in `taps` those that have something to write, and returns that, as SbShare. */
static GArray *
prepare_shares (SbRecorder *self, GPtrArray *taps)
{
  GArray *shares = g_array_new (FALSE, FALSE, sizeof (SbShare));

  while (shares->len < taps->len)
    {
      Tap *tap = taps->pdata[shares->len];
      SbConnectionInfo info = { tap->address, tap->name, tap->medium, tap->start_us };
      g_autoptr (GError) error = NULL;

      if (tap->share.connection == NULL)
        tap->share.connection = sb_writer_add_connection (self->writer, &info, &error);
      if (error != NULL)
        on_failed (tap, error);
      else if (tap->is_ending)
        sb_writer_end_connection (self->writer, tap->share.connection);
      if (error != NULL || (tap->has_row && !tap->is_ending && sb_batch_is_empty (&tap->taken)))
        g_ptr_array_remove_index (taps, shares->len);
      else
        g_array_append_val (shares, tap->share);
    }
  return shares;
}

/* The counts alone, if the disk takes them. */
static void
write_losses (SbRecorder *self, const GPtrArray *taps)
{
  g_autofree SbShare *counts = g_new (SbShare, taps->len);
  SbBatch nothing;

  sb_batch_init (&nothing);
  for (guint i = 0; i < taps->len; i++)
    {
      const SbShare *share = &((const Tap *) taps->pdata[i])->share;

      counts[i] = (SbShare){ share->connection, &nothing, share->n_dropped };
    }
  sb_writer_write_to_reserve (self->writer, counts, taps->len, NULL);
  sb_batch_clear (&nothing);
}

/* Returns whether the recorder is closing. */
static gboolean
write_queued (SbRecorder *self, gboolean is_last)
{
  g_autoptr (GPtrArray) taps = g_ptr_array_new ();
  gboolean closing = take_queued (self, taps);
  g_autoptr (GArray) shares = prepare_shares (self, taps);
  g_autoptr (GError) error = NULL;
  gboolean has_new_loss = FALSE;

  if (taps->len == 0)
    return closing;
  (is_last ? sb_writer_write_to_reserve
           : sb_writer_write) (self->writer, (const SbShare *) shares->data, shares->len, &error);
  for (guint i = 0; i < taps->len; i++)
    {
      Tap *tap = taps->pdata[i];

      if (error != NULL)
        has_new_loss |= on_failed (tap, error);
      else if (tap->is_ending)
        remove_tap (self, tap);
      else
        on_written (tap);
    }
  /* At once, for the program may not live to close the session, but only once, as room is short. */
  if (error != NULL && (has_new_loss || is_last))
    {
      g_debug ("The recording loses samples: %s", error->message);
      write_losses (self, taps);
    }
  return closing;
}

static void *
record (void *data)
{
  SbRecorder *self = data;

  do
    sb_clock_wait (self->clock, -1, sb_clock_now_us (self->clock) + BATCH_PERIOD_US);
  while (!write_queued (self, FALSE));
  /* What the last batches could not take, which is no frame or sample. */
  write_queued (self, TRUE);
  return NULL;
}

SbRecorder *
sb_recorder_new (const char *path, SbFileMode mode, gint64 now_us, GError **error)
{
  SbOrigin origin = { now_us, g_get_real_time (), TRUE, .is_automatic = mode == SB_FILE_AUTOMATIC };
  SbWriter *writer = sb_writer_open (path, mode, &origin, error);
  SbRecorder *self;

  if (writer == NULL)
    return NULL;
  self = g_new0 (SbRecorder, 1);
  self->writer = writer;
  self->start_us = now_us;
  self->last_run = sb_writer_get_last_run (writer);
  self->clock = sb_clock_new_real ();
  self->taps = g_ptr_array_new ();
  pthread_mutex_init (&self->mutex, NULL);
  if (pthread_create (&self->thread, NULL, record, self) != 0)
    g_error ("Cannot start the recorder's thread");
  return self;
}

static void
add_tap (SbRecorder *self, SbBus *bus, const char *name, gint64 start_us)
{
  static const SbObserver observer = { on_frame, on_sample,     on_event,
                                       on_motor, .run = on_run, .parameter = on_parameter };
  const SbAddress *address = sb_bus_get_address (bus);
  Tap *tap = g_new (Tap, 1);
  SB_LOCK (&self->mutex);

  *tap = (Tap){ self,
                sb_address_to_string (address),
                g_strdup (name),
                sb_address_get_medium (address),
                start_us,
                bus,
                .share.batch = &tap->taken };
  sb_batch_init (&tap->queued);
  sb_batch_init (&tap->taken);
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    g_array_append_vals (tap->queued.motors, sb_bus_get_motor (bus, handle), 1);
  sb_bus_add_observer (bus, &observer, tap);
  sb_bus_set_run_counter (bus, &self->last_run);
  g_ptr_array_add (self->taps, tap);
  sb_clock_wake (self->clock);
}

SbRecorder *
sb_recorder_open (SbBus *bus, const char *path, SbFileMode mode, GError **error)
{
  SbRecorder *self = sb_recorder_new (path, mode, sb_bus_now_us (bus), error);

  if (self != NULL)
    add_tap (self, bus, NULL, self->start_us);
  return self;
}

void
sb_recorder_attach (SbRecorder *self, SbBus *bus, const char *name)
{
  add_tap (self, bus, name, sb_bus_now_us (bus));
}

void
sb_recorder_detach (SbRecorder *self, SbBus *bus)
{
  SB_LOCK (&self->mutex);

  for (guint i = 0; i < self->taps->len; i++)
    {
      Tap *tap = self->taps->pdata[i];

      if (tap->bus != bus)
        continue;
      sb_bus_remove_observer (bus, tap);
      sb_bus_set_run_counter (bus, NULL);
      tap->bus = NULL;
    }
  sb_clock_wake (self->clock);
}

gint64
sb_recorder_get_start_us (const SbRecorder *self)
{
  return self->start_us;
}

char *
sb_recorder_describe_trouble (SbRecorder *self)
{
  g_autofree char *cause = NULL;
  SB_LOCK (&self->mutex);

  if (self->trouble.n_reasons == 0)
    return NULL;
  cause = sb_reasons_describe (&self->trouble);
  return g_strdup_printf (_ ("%s Samples lost: %lu."), cause, (gulong) self->n_dropped);
}

static void
ask_to_close (SbRecorder *self)
{
  SB_LOCK (&self->mutex);

  self->closing = TRUE;
  sb_clock_wake (self->clock);
}

gboolean
sb_recorder_close (SbRecorder *self, guint64 *n_dropped, GError **error)
{
  g_autofree char *trouble = NULL;

  ask_to_close (self);
  pthread_join (self->thread, NULL);
  trouble = sb_recorder_describe_trouble (self);
  if (trouble != NULL)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, trouble);

  if (n_dropped != NULL)
    *n_dropped = self->n_dropped;
  sb_writer_close (self->writer);
  g_ptr_array_set_free_func (self->taps, free_tap);
  g_ptr_array_unref (self->taps);
  sb_clock_free (self->clock);
  pthread_mutex_destroy (&self->mutex);
  g_free (self);
  return trouble == NULL;
}
