#include "app/core/service/worker.h"

#include "app/core/base/lock.h"
#include "app/core/parameters/shadow.h"
#include "app/core/safety/control.h"
#include "app/core/session/recorder.h"

#include <glib/gi18n.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* The owner draws on its own clock, and is woken for samples only when it has stopped doing so. */
#define SAMPLES_UNTIL_WAKE 2048
#define MAX_QUEUED_SAMPLES 500000
#define MAX_QUEUED_FRAMES 50000
#define MOVING_JOBS 0
#define STOPPABLE_JOBS G_MAXUINT
/* Enough for a read or a write that is under way. */
#define PROMPT_US 400000
#define OWNER_BEAT_US 100000
#define OWNER_PATIENCE_US 700000

typedef struct
{
  guint number;
  SbJobFunc run;
  SbJobDoneFunc done;
  gpointer data;
  GDestroyNotify destroy;
  gboolean is_stoppable;
  gboolean moves;
  gboolean cancelled;
  gint64 latest_us; /* when it must have begun; 0 for any time */
} Job;

struct SbWorker
{
  SbClock *clock;
  SbBus *bus;
  SbRecorder *recorder;
  char *recording_trouble;
  gint64 start_us;
  pthread_t thread;
  int wake_fd;
  guint n_jobs;

  pthread_mutex_t mutex; /* for all that follows */
  GPtrArray *jobs;       /* the first is the one that runs */
  GPtrArray *calls;
  GPtrArray *ended;
  SbBatch news;
  SbBusStats stats;
  gint64 called_us; /* when the owner was woken for a sign of life; 0 once it has given one */
  gint64 dispatched_us;
  gboolean closing;
};

static void
free_job (gpointer data)
{
  Job *job = data;

  if (job->destroy != NULL)
    job->destroy (job->data);
  g_free (job);
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbWorker *self = data;
  SB_LOCK (&self->mutex);

  if (self->news.frames->len < MAX_QUEUED_FRAMES)
    g_array_append_vals (self->news.frames, frame, 1);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbWorker *self = data;
  SB_LOCK (&self->mutex);

  if (self->news.samples->len < MAX_QUEUED_SAMPLES)
    g_array_append_vals (self->news.samples, sample, 1);
  if (self->news.samples->len == SAMPLES_UNTIL_WAKE)
    eventfd_write (self->wake_fd, 1);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  SbWorker *self = data;
  SB_LOCK (&self->mutex);

  g_array_append_vals (self->news.events, event, 1);
  self->stats = sb_bus_get_stats (self->bus);
  eventfd_write (self->wake_fd, 1);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  SbWorker *self = data;
  SB_LOCK (&self->mutex);

  g_array_append_vals (self->news.motors, motor, 1);
  eventfd_write (self->wake_fd, 1);
}

static Job *
take_call (SbWorker *self)
{
  SB_LOCK (&self->mutex);

  self->stats = sb_bus_get_stats (self->bus);
  return self->calls->len > 0 ? g_ptr_array_steal_index (self->calls, 0) : NULL;
}

/* With a frozen owner, nobody could stop the motor. */
static gboolean
is_owner_frozen (SbWorker *self)
{
  SB_LOCK (&self->mutex);
  gint64 now_us = sb_bus_now_us (self->bus);

  if (self->called_us == 0 && now_us - self->dispatched_us >= OWNER_BEAT_US)
    {
      self->called_us = now_us;
      eventfd_write (self->wake_fd, 1);
    }
  return self->called_us != 0 && now_us - self->called_us > OWNER_PATIENCE_US;
}

/* TRUE if one was cancelled. The first job is spared once it runs. */
static gboolean
cancel_late_jobs (SbWorker *self, guint first)
{
  SB_LOCK (&self->mutex);
  gboolean any = FALSE;

  for (guint i = first; i < self->jobs->len; i++)
    {
      Job *job = self->jobs->pdata[i];

      if (!job->cancelled && job->latest_us != 0 && sb_bus_now_us (self->bus) > job->latest_us)
        any = job->cancelled = TRUE;
    }
  return any;
}

static void
refuse_late_jobs (SbWorker *self, guint first)
{
  if (cancel_late_jobs (self, first))
    sb_bus_log (
        self->bus, SB_EVENT_BUSY, 0,
        _ ("Nothing was sent, because another job has the bus. Finish or cancel that first."));
}

static void
on_turn (gpointer data)
{
  SbWorker *self = data;
  guint armed = sb_control_get_armed (self->bus);
  Job *call;

  if (armed != 0 && sb_bus_get_motor (self->bus, armed)->device.driven && is_owner_frozen (self))
    sb_control_trip (self->bus, _ ("the window was frozen"));
  refuse_late_jobs (self, 1);
  while ((call = take_call (self)) != NULL)
    {
      call->run (self->bus, call->data);
      free_job (call);
    }
}

/* FALSE when it is time to close. */
static gboolean
begin_job (SbWorker *self, Job **job)
{
  SB_LOCK (&self->mutex);

  *job = self->jobs->len > 0 ? self->jobs->pdata[0] : NULL;
  if (*job != NULL)
    sb_bus_set_cancelled (self->bus, (*job)->cancelled);
  return !self->closing;
}

static void
end_job (SbWorker *self)
{
  SB_LOCK (&self->mutex);

  g_ptr_array_add (self->ended, g_ptr_array_steal_index (self->jobs, 0));
  self->stats = sb_bus_get_stats (self->bus);
  eventfd_write (self->wake_fd, 1);
}

static void *
work (void *data)
{
  SbWorker *self = data;
  Job *job;

  for (refuse_late_jobs (self, 0); begin_job (self, &job); refuse_late_jobs (self, 0))
    if (job == NULL)
      sb_bus_turn (self->bus, SB_FOREVER);
    else
      {
        on_turn (self);
        job->run (self->bus, job->data);
        end_job (self);
      }
  sb_control_finish (self->bus);
  sb_bus_settle (self->bus);
  sb_shadow_note_restarts (self->bus);
  return NULL;
}

SbWorker *
sb_worker_open (const SbBusOptions *options, const char *session_path, GError **error)
{
  static const SbObserver observer = { on_frame, on_sample, on_event, on_motor, on_turn };
  g_autoptr (SbClock) clock = sb_clock_new_real ();
  g_autoptr (GError) trouble = NULL;
  SbBus *bus = sb_bus_open (options, clock, error);
  SbWorker *self;

  if (bus == NULL)
    return NULL;
  self = g_new0 (SbWorker, 1);
  self->clock = g_steal_pointer (&clock);
  self->bus = bus;
  self->start_us = sb_bus_now_us (bus);
  if (session_path != NULL)
    self->recorder = sb_recorder_open (bus, session_path, SB_FILE_AUTOMATIC, &trouble);
  if (self->recorder != NULL)
    self->start_us = sb_recorder_get_start_us (self->recorder);
  if (trouble != NULL)
    self->recording_trouble = g_strdup (trouble->message);

  self->wake_fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  pthread_mutex_init (&self->mutex, NULL);
  self->jobs = g_ptr_array_new_with_free_func (free_job);
  self->calls = g_ptr_array_new_with_free_func (free_job);
  self->ended = g_ptr_array_new_with_free_func (free_job);
  self->stats = sb_bus_get_stats (bus);
  sb_batch_init (&self->news);
  sb_bus_add_observer (bus, &observer, self);
  if (self->wake_fd < 0 || pthread_create (&self->thread, NULL, work, self) != 0)
    g_error ("Cannot start the bus's thread");
  return self;
}

static void
ask_to_close (SbWorker *self)
{
  SB_LOCK (&self->mutex);

  self->closing = TRUE;
  sb_bus_set_cancelled (self->bus, TRUE);
}

void
sb_worker_free (SbWorker *self)
{
  ask_to_close (self);
  pthread_join (self->thread, NULL);
  if (self->recorder != NULL)
    sb_recorder_close (self->recorder, NULL, NULL);
  sb_bus_free (self->bus);
  sb_clock_free (self->clock);

  g_ptr_array_unref (self->jobs);
  g_ptr_array_unref (self->calls);
  g_ptr_array_unref (self->ended);
  sb_batch_clear (&self->news);
  pthread_mutex_destroy (&self->mutex);
  close (self->wake_fd);
  g_free (self->recording_trouble);
  g_free (self);
}

static void
enqueue (SbWorker *self, GPtrArray *queue, const Job *job)
{
  SB_LOCK (&self->mutex);

  g_ptr_array_add (queue, g_memdup2 (job, sizeof *job));
  sb_clock_wake (self->clock);
}

guint
sb_worker_submit (SbWorker *self,
                  SbJobFunc run,
                  SbJobDoneFunc done,
                  gpointer data,
                  GDestroyNotify destroy)
{
  enqueue (self, self->jobs, &(Job){ ++self->n_jobs, run, done, data, destroy });
  return self->n_jobs;
}

guint
sb_worker_submit_motion (SbWorker *self,
                         SbJobFunc run,
                         SbJobDoneFunc done,
                         gpointer data,
                         GDestroyNotify destroy)
{
  enqueue (self, self->jobs,
           &(Job){ ++self->n_jobs, run, done, data, destroy, TRUE, TRUE,
                   .latest_us = sb_clock_now_us (self->clock) + PROMPT_US });
  return self->n_jobs;
}

guint
sb_worker_submit_stoppable (SbWorker *self,
                            SbJobFunc run,
                            SbJobDoneFunc done,
                            gpointer data,
                            GDestroyNotify destroy)
{
  enqueue (self, self->jobs, &(Job){ ++self->n_jobs, run, done, data, destroy, TRUE });
  return self->n_jobs;
}

void
sb_worker_hurry (SbWorker *self, guint job)
{
  SB_LOCK (&self->mutex);

  for (guint i = 0; i < self->jobs->len; i++)
    if (((Job *) self->jobs->pdata[i])->number == job)
      ((Job *) self->jobs->pdata[i])->latest_us = sb_clock_now_us (self->clock) + PROMPT_US;
}

void
sb_worker_call (SbWorker *self, SbJobFunc run, gpointer data, GDestroyNotify destroy)
{
  enqueue (self, self->calls, &(Job){ 0, run, NULL, data, destroy });
}

/* That job, or else every one of a kind. */
static void
cancel (SbWorker *self, guint job)
{
  SB_LOCK (&self->mutex);

  for (guint i = 0; i < self->jobs->len; i++)
    {
      Job *queued = self->jobs->pdata[i];

      queued->cancelled |= queued->number == job || (job == MOVING_JOBS && queued->moves) ||
                           (job == STOPPABLE_JOBS && queued->is_stoppable);
      if (i == 0 && queued->cancelled)
        sb_bus_set_cancelled (self->bus, TRUE);
    }
}

void
sb_worker_cancel (SbWorker *self, guint job)
{
  if (job != 0)
    cancel (self, job);
}

void
sb_worker_stop_motors (SbWorker *self)
{
  cancel (self, STOPPABLE_JOBS);
  sb_bus_request_stop (self->bus);
}

static void
release (SbBus *bus, gpointer handle)
{
  sb_control_release (bus, GPOINTER_TO_UINT (handle));
}

void
sb_worker_release (SbWorker *self, guint handle)
{
  cancel (self, MOVING_JOBS);
  sb_worker_call (self, release, GUINT_TO_POINTER (handle), NULL);
}

static void
disarm (SbBus *bus, gpointer handle)
{
  sb_control_disarm (bus, GPOINTER_TO_UINT (handle));
}

void
sb_worker_disarm (SbWorker *self, guint handle)
{
  cancel (self, MOVING_JOBS);
  sb_worker_call (self, disarm, GUINT_TO_POINTER (handle), NULL);
}

int
sb_worker_get_fd (const SbWorker *self)
{
  return self->wake_fd;
}

static GPtrArray *
take_news (SbWorker *self, SbBatch *news)
{
  SB_LOCK (&self->mutex);
  GPtrArray *ended = self->ended;
  eventfd_t wakes;

  eventfd_read (self->wake_fd, &wakes);
  self->called_us = 0;
  self->dispatched_us = sb_clock_now_us (self->clock);
  *news = self->news;
  sb_batch_init (&self->news);
  self->ended = g_ptr_array_new_with_free_func (free_job);
  return ended;
}

void
sb_worker_dispatch (SbWorker *self, const SbObserver *observer, gpointer data)
{
  SbBatch news;
  g_autoptr (GPtrArray) ended = take_news (self, &news);
  guint n_samples = 0;

  for (guint i = 0; observer->motor != NULL && i < news.motors->len; i++)
    observer->motor (&g_array_index (news.motors, SbMotor, i), data);
  for (guint i = 0; observer->frame != NULL && i < news.frames->len; i++)
    observer->frame (&g_array_index (news.frames, SbFrame, i), data);
  /* In the order of their times, so that a gap falls between the right samples. */
  for (guint i = 0; i <= news.events->len; i++)
    {
      const SbEvent *event = i < news.events->len ? &g_array_index (news.events, SbEvent, i) : NULL;

      while (observer->sample != NULL && n_samples < news.samples->len &&
             (event == NULL ||
              g_array_index (news.samples, SbSample, n_samples).time_us < event->time_us))
        observer->sample (&g_array_index (news.samples, SbSample, n_samples++), data);
      if (event != NULL && observer->event != NULL)
        observer->event (event, data);
    }
  sb_batch_clear (&news);

  for (guint i = 0; i < ended->len; i++)
    {
      const Job *job = ended->pdata[i];

      if (job->done != NULL)
        job->done (job->data);
    }
}

gint64
sb_worker_get_start_us (const SbWorker *self)
{
  return self->start_us;
}

SbBusStats
sb_worker_get_stats (SbWorker *self)
{
  SB_LOCK (&self->mutex);

  return self->stats;
}

char *
sb_worker_describe_recording_trouble (SbWorker *self)
{
  return self->recorder != NULL ? sb_recorder_describe_trouble (self->recorder)
                                : g_strdup (self->recording_trouble);
}
