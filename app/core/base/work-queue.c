/* Not a GThreadPool, whose locks ThreadSanitizer cannot see. */
#include "app/core/base/work-queue.h"

#include "app/core/base/lock.h"

typedef struct
{
  SbWorkFunc func;
  gpointer data;
} Work;

struct SbWorkQueue
{
  SbClock *clock;
  pthread_t thread;
  gint64 simulated_delay_us;
  gint64 simulated_idle_us;

  pthread_mutex_t mutex; /* for all that follows */
  pthread_cond_t changed;
  GArray *works; /* the first is the one that runs */
  gboolean closing;
};

/* It has no function when it is time to close. */
static Work
await_work (SbWorkQueue *self)
{
  SB_LOCK (&self->mutex);

  while (self->works->len == 0 && !self->closing)
    pthread_cond_wait (&self->changed, &self->mutex);
  return self->works->len > 0 ? g_array_index (self->works, Work, 0) : (Work){ 0 };
}

static void
end_work (SbWorkQueue *self)
{
  SB_LOCK (&self->mutex);

  g_array_remove_index (self->works, 0);
  pthread_cond_broadcast (&self->changed);
  if (self->works->len == 0)
    sb_clock_wake (self->clock);
}

static void *
run (void *data)
{
  SbWorkQueue *self = data;

  for (Work work; (work = await_work (self)).func != NULL; end_work (self))
    work.func (work.data);
  return NULL;
}

SbWorkQueue *
sb_work_queue_new (SbClock *clock)
{
  SbWorkQueue *self = g_new0 (SbWorkQueue, 1);

  self->clock = clock;
  self->works = g_array_new (FALSE, FALSE, sizeof (Work));
  pthread_mutex_init (&self->mutex, NULL);
  pthread_cond_init (&self->changed, NULL);
  if (!sb_clock_is_simulated (clock) && pthread_create (&self->thread, NULL, run, self) != 0)
    g_error ("Cannot start a work queue's thread");
  return self;
}

static void
ask_to_close (SbWorkQueue *self)
{
  SB_LOCK (&self->mutex);

  self->closing = TRUE;
  pthread_cond_broadcast (&self->changed);
}

void
sb_work_queue_free (SbWorkQueue *self)
{
  ask_to_close (self);
  if (!sb_clock_is_simulated (self->clock))
    pthread_join (self->thread, NULL);
  pthread_cond_destroy (&self->changed);
  pthread_mutex_destroy (&self->mutex);
  g_array_unref (self->works);
  g_free (self);
}

static void
enqueue (SbWorkQueue *self, Work work)
{
  SB_LOCK (&self->mutex);

  g_array_append_val (self->works, work);
  pthread_cond_broadcast (&self->changed);
}

void
sb_work_queue_post (SbWorkQueue *self, SbWorkFunc func, gpointer data)
{
  if (!sb_clock_is_simulated (self->clock))
    {
      enqueue (self, (Work){ func, data });
      return;
    }
  self->simulated_idle_us =
      MAX (self->simulated_idle_us, sb_clock_now_us (self->clock)) + self->simulated_delay_us;
  func (data);
}

gboolean
sb_work_queue_is_idle (SbWorkQueue *self)
{
  SB_LOCK (&self->mutex);

  return self->works->len == 0 && sb_clock_now_us (self->clock) >= self->simulated_idle_us;
}

void
sb_work_queue_drain (SbWorkQueue *self)
{
  SB_LOCK (&self->mutex);

  while (self->works->len > 0)
    pthread_cond_wait (&self->changed, &self->mutex);
}

void
sb_work_queue_set_simulated_delay (SbWorkQueue *self, gint64 delay_us)
{
  self->simulated_delay_us = delay_us;
}
