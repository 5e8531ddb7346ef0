#include "app/core/session/recorder.h"

#include "app/core/base/lock.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define BATCH_PERIOD_US 200000
/* About 25 s of a saturated CAN bus, in 40 MB. */
#define MAX_QUEUED_FRAMES 200000

struct SbRecorder
{
  SbWriter *writer;
  gint64 start_us;
  SbClock *clock;
  pthread_t thread;

  pthread_mutex_t mutex; /* for all that follows */
  SbBatch queued;
  guint64 n_dropped;
  gboolean is_dropping; /* and the gap has its event */
  gboolean has_gap;
  char *trouble;
  gboolean closing;
};

static void
begin_gap (SbRecorder *self, gint64 time_us)
{
  SbEvent event = { time_us, SB_EVENT_DROPPED, .old_value = NAN, .new_value = NAN };

  if (self->is_dropping)
    return;
  self->is_dropping = self->has_gap = TRUE;
  sb_event_set_text (&event, self->trouble);
  g_array_append_val (self->queued.events, event);
}

static gboolean
is_full (SbRecorder *self, gint64 time_us)
{
  if (self->queued.frames->len < MAX_QUEUED_FRAMES)
    return FALSE;
  if (self->trouble == NULL)
    self->trouble = g_strdup (_ ("The disk does not keep up with the recording."));
  begin_gap (self, time_us);
  return TRUE;
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  if (!is_full (self, frame->time_us))
    g_array_append_vals (self->queued.frames, frame, 1);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  if (is_full (self, sample->time_us))
    self->n_dropped += !isnan (sample->values[SB_CHANNEL_SPEED]);
  else
    g_array_append_vals (self->queued.samples, sample, 1);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  g_array_append_vals (self->queued.events, event, 1);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  g_array_append_vals (self->queued.motors, motor, 1);
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  if (!run->is_partial)
    g_array_append_vals (self->queued.runs, run, 1);
}

static void
on_parameter (const SbParameterRead *read, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  g_array_append_vals (self->queued.parameters, read, 1);
}

static void
forget_kept (SbBatch *batch)
{
  g_array_set_size (batch->motors, 0);
  g_array_set_size (batch->events, 0);
  g_array_set_size (batch->runs, 0);
  g_array_set_size (batch->parameters, 0);
}

/* All but frames and samples is small and matters most, so what `batch` still has of it is kept. */
static gboolean
take_queued (SbRecorder *self, SbBatch *batch, guint64 *n_dropped)
{
  SB_LOCK (&self->mutex);
  SbBatch taken = self->queued;

  g_array_prepend_vals (taken.motors, batch->motors->data, batch->motors->len);
  g_array_prepend_vals (taken.events, batch->events->data, batch->events->len);
  g_array_prepend_vals (taken.runs, batch->runs->data, batch->runs->len);
  g_array_prepend_vals (taken.parameters, batch->parameters->data, batch->parameters->len);
  forget_kept (batch);
  self->queued = *batch;
  *batch = taken;
  *n_dropped = self->n_dropped;
  return self->closing;
}

/* `error` is NULL after a success. Returns the count of lost samples. */
static guint64
note_outcome (SbRecorder *self, const SbBatch *batch, const GError *error)
{
  SB_LOCK (&self->mutex);

  if (error == NULL)
    {
      self->is_dropping &= batch->frames->len == 0;
      return self->n_dropped;
    }
  for (guint i = 0; i < batch->samples->len; i++)
    self->n_dropped +=
        !isnan (g_array_index (batch->samples, SbSample, i).values[SB_CHANNEL_SPEED]);
  g_free (self->trouble);
  self->trouble = g_strdup (error->message);
  if (batch->frames->len > 0)
    begin_gap (self, g_array_index (batch->frames, SbFrame, 0).time_us);
  return self->n_dropped;
}

static gboolean
is_empty (const SbBatch *batch)
{
  return batch->frames->len == 0 && batch->samples->len == 0 && batch->motors->len == 0 &&
         batch->events->len == 0 && batch->runs->len == 0 && batch->parameters->len == 0;
}

/* FALSE when that was the last batch. */
static gboolean
write_queued (SbRecorder *self, SbBatch *batch)
{
  g_autoptr (GError) error = NULL;
  guint64 n_dropped;
  gboolean closing = take_queued (self, batch, &n_dropped);
  guint64 n_lost;

  if (is_empty (batch) && !closing)
    return TRUE;
  if (sb_writer_write (self->writer, batch, n_dropped, &error))
    forget_kept (batch);
  n_lost = note_outcome (self, batch, error);
  /* At once, for the program may not live to close the session, but only once, as room is short. */
  if (n_dropped == 0 && n_lost > 0)
    sb_writer_count_loss (self->writer, n_lost);
  g_array_set_size (batch->frames, 0);
  g_array_set_size (batch->samples, 0);
  return !closing;
}

/* What the last batches could not take, which is no frame or sample. */
static void
write_rest (SbRecorder *self, SbBatch *batch)
{
  g_autoptr (GError) error = NULL;
  guint64 n_dropped;

  take_queued (self, batch, &n_dropped);
  sb_writer_finish (self->writer, batch, n_dropped, n_dropped > 0 || !self->has_gap, &error);
  note_outcome (self, batch, error);
}

static void *
record (void *data)
{
  SbRecorder *self = data;
  SbBatch batch;

  sb_batch_init (&batch);
  do
    sb_clock_wait (self->clock, -1, sb_clock_now_us (self->clock) + BATCH_PERIOD_US);
  while (write_queued (self, &batch));
  write_rest (self, &batch);
  sb_batch_clear (&batch);
  return NULL;
}

SbRecorder *
sb_recorder_open (SbBus *bus, const char *path, SbFileMode mode, GError **error)
{
  static const SbObserver observer = { on_frame, on_sample,     on_event,
                                       on_motor, .run = on_run, .parameter = on_parameter };
  const SbAddress *address = sb_bus_get_address (bus);
  g_autofree char *name = sb_address_to_string (address);
  SbOrigin origin = {
    name, sb_address_get_medium (address),          sb_bus_now_us (bus), g_get_real_time (),
    TRUE, .is_automatic = mode == SB_FILE_AUTOMATIC
  };
  SbWriter *writer = sb_writer_open (path, mode, &origin, error);
  SbRecorder *self;

  if (writer == NULL)
    return NULL;
  self = g_new0 (SbRecorder, 1);
  self->writer = writer;
  self->start_us = origin.now_us;
  self->clock = sb_clock_new_real ();
  pthread_mutex_init (&self->mutex, NULL);
  sb_batch_init (&self->queued);
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    on_motor (sb_bus_get_motor (bus, handle), self);
  sb_bus_add_observer (bus, &observer, self);
  if (pthread_create (&self->thread, NULL, record, self) != 0)
    g_error ("Cannot start the recorder's thread");
  return self;
}

gint64
sb_recorder_get_start_us (const SbRecorder *self)
{
  return self->start_us;
}

char *
sb_recorder_describe_trouble (SbRecorder *self)
{
  SB_LOCK (&self->mutex);

  if (self->trouble == NULL)
    return NULL;
  return g_strdup_printf (_ ("%s Samples lost: %lu."), self->trouble, (gulong) self->n_dropped);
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
  sb_batch_clear (&self->queued);
  sb_clock_free (self->clock);
  pthread_mutex_destroy (&self->mutex);
  g_free (self->trouble);
  g_free (self);
  return trouble == NULL;
}
