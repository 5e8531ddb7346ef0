#include "app/core/session/recorder.h"

#include "app/core/lock.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define BATCH_PERIOD_US 200000
/* About 25 s of a saturated CAN bus, in 40 MB. */
#define MAX_QUEUED_FRAMES 200000

struct SbRecorder
{
  SbWriter *writer;
  SbClock *clock;
  pthread_t thread;

  pthread_mutex_t mutex; /* for all that follows */
  SbBatch queued;
  guint64 n_dropped;
  char *trouble;
  gboolean closing;
};

static gboolean
is_full (SbRecorder *self)
{
  if (self->queued.frames->len < MAX_QUEUED_FRAMES)
    return FALSE;
  if (self->trouble == NULL)
    self->trouble = g_strdup (_ ("The disk does not keep up with the recording."));
  return TRUE;
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  if (!is_full (self))
    g_array_append_vals (self->queued.frames, frame, 1);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

  if (is_full (self))
    self->n_dropped++;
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
on_run (const SbRun *run, gpointer data)
{
  SbRecorder *self = data;
  SB_LOCK (&self->mutex);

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

static void
note_failure (SbRecorder *self, const SbBatch *batch, const GError *error)
{
  SB_LOCK (&self->mutex);

  self->n_dropped += batch->samples->len;
  g_free (self->trouble);
  self->trouble = g_strdup (error->message);
}

static gboolean
is_empty (const SbBatch *batch)
{
  return batch->frames->len == 0 && batch->samples->len == 0 && batch->motors->len == 0 &&
         batch->events->len == 0 && batch->runs->len == 0 && batch->parameters->len == 0;
}

static void *
record (void *data)
{
  SbRecorder *self = data;
  gboolean closing = FALSE;
  guint64 n_dropped;
  SbBatch batch;

  sb_batch_init (&batch);
  while (!closing)
    {
      g_autoptr (GError) error = NULL;

      sb_clock_wait (self->clock, -1, sb_clock_now_us (self->clock) + BATCH_PERIOD_US);
      closing = take_queued (self, &batch, &n_dropped);
      if (is_empty (&batch) && !closing)
        continue;
      if (sb_writer_write (self->writer, &batch, n_dropped, &error))
        forget_kept (&batch);
      else
        note_failure (self, &batch, error);
      g_array_set_size (batch.frames, 0);
      g_array_set_size (batch.samples, 0);
    }
  sb_batch_clear (&batch);
  return NULL;
}

SbRecorder *
sb_recorder_open (SbBus *bus, const char *path, SbFileMode mode, GError **error)
{
  static const SbObserver observer = { on_frame, on_sample,     on_event,
                                       on_motor, .run = on_run, .parameter = on_parameter };
  SbWriter *writer =
      sb_writer_open (path, mode, sb_bus_get_address (bus), sb_bus_now_us (bus), error);
  SbRecorder *self;

  if (writer == NULL)
    return NULL;
  self = g_new0 (SbRecorder, 1);
  self->writer = writer;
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
sb_recorder_close (SbRecorder *self, GError **error)
{
  g_autofree char *trouble = NULL;

  ask_to_close (self);
  pthread_join (self->thread, NULL);
  trouble = sb_recorder_describe_trouble (self);
  if (trouble != NULL)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, trouble);

  sb_writer_close (self->writer);
  sb_batch_clear (&self->queued);
  sb_clock_free (self->clock);
  pthread_mutex_destroy (&self->mutex);
  g_free (self->trouble);
  g_free (self);
  return trouble == NULL;
}
