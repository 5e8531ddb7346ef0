#include "app/core/service/scheduler.h"

#include "app/core/base/lock.h"
#include "app/core/model/wording.h"
#include "app/core/operations/executor.h"
#include "app/core/parameters/shadow.h"
#include "app/core/safety/control.h"
#include "app/core/service/mailbox.h"
#include "proto/error.h"

/* Enough for a read or a write that is under way. */
#define PROMPT_US 400000

/* A stage that waits or runs. */
typedef struct
{
  SbOperation *operation;
  SbOperationFlags flags;
  gboolean is_cancellable;
  gboolean continues; /* the stage before it has only just ended */
  gint64 latest_us;   /* when it must have begun */
  GError *refusal;
} Job;

typedef struct
{
  void (*func) (SbBus *bus, gpointer data);
  gpointer data;
  GDestroyNotify destroy;
} Call;

typedef struct
{
  void (*func) (SbBus *bus, guint handle);
  guint handle;
} Halt;

struct _SbScheduler
{
  GObject parent_instance;

  SbBus *bus;
  SbClock *clock;
  SbMailbox *mailbox; /* NULL once it is closed */
  pthread_t thread;
  GHashTable *operations; /* that have not ended, and their flags as last seen */
  gboolean busy;

  pthread_mutex_t mutex; /* for all that follows */
  GQueue jobs;           /* that wait */
  GQueue calls;
  SbBusStats stats;
  gboolean closing;
  gint64 limit_us; /* where a simulated clock's thread is parked */
  gboolean is_parked;
  pthread_cond_t parking;
};

G_DEFINE_FINAL_TYPE (SbScheduler, sb_scheduler, G_TYPE_OBJECT)

static GParamSpec *busy_property;

/* On either thread */

/* With the lock. */
static void
enqueue (SbScheduler *self, Job *job)
{
  job->flags = sb_operation_get_flags (job->operation);
  job->is_cancellable = sb_operation_is_cancellable (job->operation);
  job->latest_us =
      job->flags & SB_OPERATION_PROMPT ? sb_clock_now_us (self->clock) + PROMPT_US : SB_FOREVER;
  g_queue_push_tail (&self->jobs, job);
}

static void
end_job (gpointer data)
{
  g_autofree Job *job = data;

  sb_operation_end_stage (job->operation, job->refusal);
}

/* On the bus's thread */

static void
park (SbScheduler *self)
{
  SB_LOCK (&self->mutex);

  self->stats = sb_bus_get_stats (self->bus);
  while (self->stats.time_us >= self->limit_us)
    {
      self->is_parked = TRUE;
      pthread_cond_broadcast (&self->parking);
      pthread_cond_wait (&self->parking, &self->mutex);
    }
}

/* One that is late or cancelled. */
static Job *
take_void_job (SbScheduler *self)
{
  SB_LOCK (&self->mutex);

  for (GList *link = self->jobs.head; link != NULL; link = link->next)
    {
      Job *job = link->data;

      if (!job->is_cancellable ||
          !g_cancellable_is_cancelled (sb_operation_get_cancellable (job->operation)))
        {
          if (sb_bus_now_us (self->bus) <= job->latest_us)
            continue;
          sb_set_error (&job->refusal, SB_ERROR_BUSY, SB_REASONS ("busy"));
        }
      g_queue_delete_link (&self->jobs, link);
      return job;
    }
  return NULL;
}

static void
drop_void_jobs (SbScheduler *self)
{
  Job *job;

  while ((job = take_void_job (self)) != NULL)
    {
      /* Its last command must not wait for the bus too. */
      if (job->continues && (job->flags & SB_OPERATION_MOVES))
        sb_control_release (self->bus, sb_operation_get_handle (job->operation));
      if (job->refusal != NULL)
        sb_bus_log_error (self->bus, SB_EVENT_BUSY, job->refusal);
      sb_mailbox_post (self->mailbox, end_job, job);
    }
}

static gpointer
pop (SbScheduler *self, GQueue *queue)
{
  SB_LOCK (&self->mutex);

  return g_queue_pop_head (queue);
}

static void
run_calls (SbScheduler *self)
{
  Call *call;

  while ((call = pop (self, &self->calls)) != NULL)
    {
      call->func (self->bus, call->data);
      if (call->destroy != NULL)
        call->destroy (call->data);
      g_free (call);
    }
}

static void
on_turn (gpointer data)
{
  SbScheduler *self = data;
  guint armed;

  park (self);
  armed = sb_control_get_armed (self->bus);
  if (armed != 0 && sb_bus_get_motor (self->bus, armed)->device.driven &&
      sb_mailbox_is_owner_frozen (self->mailbox))
    sb_control_trip (self->bus, SB_REASONS ("program-frozen"));
  drop_void_jobs (self);
  run_calls (self);
}

static void
update_stats (SbScheduler *self)
{
  SB_LOCK (&self->mutex);

  self->stats = sb_bus_get_stats (self->bus);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  update_stats (data);
}

static void
run_job (SbScheduler *self, Job *job)
{
  /* A call that was made before the job was submitted goes before it. */
  run_calls (self);
  job->continues = sb_operation_run_stage (job->operation, self->bus);
  update_stats (self);
  if (job->continues)
    {
      SB_LOCK (&self->mutex);

      enqueue (self, job);
    }
  else
    sb_mailbox_post (self->mailbox, end_job, job);
}

/* FALSE when it is time to close. */
static gboolean
take_job (SbScheduler *self, Job **job, gint64 *limit_us)
{
  SB_LOCK (&self->mutex);

  *job = g_queue_pop_head (&self->jobs);
  *limit_us = self->limit_us;
  return *job != NULL || !self->closing;
}

static void *
work (void *data)
{
  SbScheduler *self = data;
  gint64 limit_us;
  Job *job;

  for (on_turn (self); take_job (self, &job, &limit_us); on_turn (self))
    if (job != NULL)
      run_job (self, job);
    else
      sb_bus_turn (self->bus, limit_us);
  sb_control_finish (self->bus);
  sb_bus_settle (self->bus);
  sb_shadow_note_restarts (self->bus);
  update_stats (self);
  return NULL;
}

/* On the owner's thread */

static void
update_busy (SbScheduler *self)
{
  gboolean was_busy = self->busy;
  GHashTableIter iter;
  gpointer operation;
  gpointer flags;

  self->busy = FALSE;
  g_hash_table_iter_init (&iter, self->operations);
  while (g_hash_table_iter_next (&iter, &operation, &flags))
    self->busy |= (GPOINTER_TO_UINT (flags) & SB_OPERATION_OCCUPIES) &&
                  sb_operation_get_state (operation) == SB_OPERATION_WORKING;
  if (self->busy != was_busy)
    g_object_notify_by_pspec (G_OBJECT (self), busy_property);
}

static void
note_flags (SbScheduler *self, SbOperation *operation)
{
  g_hash_table_insert (self->operations, operation,
                       GUINT_TO_POINTER (sb_operation_get_flags (operation)));
}

static void
on_state_changed (SbScheduler *self, GParamSpec *pspec, SbOperation *operation)
{
  if (sb_operation_get_state (operation) == SB_OPERATION_ENDED)
    g_hash_table_remove (self->operations, operation);
  else if (sb_operation_get_state (operation) == SB_OPERATION_ASKING)
    note_flags (self, operation);
  update_busy (self);
}

static void
submit (SbOperation *operation, gpointer data)
{
  SbScheduler *self = data;
  SB_LOCK (&self->mutex);

  note_flags (self, operation);
  enqueue (self, g_memdup2 (&(Job){ operation }, sizeof (Job)));
  sb_clock_wake (self->clock);
}

static void
interrupt (SbOperation *operation, gpointer data)
{
  sb_clock_wake (SB_SCHEDULER (data)->clock);
}

static void
post (SbOperation *operation, GDestroyNotify func, gpointer data, gpointer scheduler)
{
  sb_mailbox_post (SB_SCHEDULER (scheduler)->mailbox, func, data);
}

void
sb_scheduler_run_async (SbScheduler *self,
                        SbOperation *operation,
                        GAsyncReadyCallback callback,
                        gpointer data)
{
  static const SbExecutor executor = { submit, interrupt, post };

  if (self->closing)
    sb_operation_cancel (operation);
  g_signal_connect_object (operation, "notify::state", G_CALLBACK (on_state_changed), self,
                           G_CONNECT_SWAPPED);
  sb_operation_start (operation, &executor, self, callback, data);
}

gboolean
sb_scheduler_is_busy (SbScheduler *self)
{
  return self->busy;
}

void
sb_scheduler_call (SbScheduler *self,
                   void (*func) (SbBus *bus, gpointer data),
                   gpointer data,
                   GDestroyNotify destroy)
{
  SB_LOCK (&self->mutex);

  if (self->closing)
    {
      if (destroy != NULL)
        destroy (data);
      return;
    }
  g_queue_push_tail (&self->calls, g_memdup2 (&(Call){ func, data, destroy }, sizeof (Call)));
  sb_clock_wake (self->clock);
}

/* With references, since whoever is told that one has ended may start or end others. */
static GPtrArray *
list_operations (SbScheduler *self, SbOperationFlags working, SbOperationFlags asking)
{
  GPtrArray *list = g_ptr_array_new_with_free_func (g_object_unref);
  GHashTableIter iter;
  gpointer operation;
  gpointer flags;

  g_hash_table_iter_init (&iter, self->operations);
  while (g_hash_table_iter_next (&iter, &operation, &flags))
    {
      SbOperationFlags needed = sb_operation_get_question (operation) != 0 ? asking : working;

      if ((GPOINTER_TO_UINT (flags) & needed) == needed)
        g_ptr_array_add (list, g_object_ref (operation));
    }
  return list;
}

/* Those that have these flags. */
static void
cancel (SbScheduler *self, SbOperationFlags working, SbOperationFlags asking)
{
  g_autoptr (GPtrArray) list = list_operations (self, working, asking);

  for (guint i = 0; i < list->len; i++)
    sb_operation_cancel (list->pdata[i]);
}

void
sb_scheduler_stop (SbScheduler *self)
{
  if (self->closing)
    return;
  cancel (self, SB_OPERATION_STOPPABLE, SB_OPERATION_MOVES);
  sb_bus_request_stop (self->bus);
}

static void
run_halt (SbBus *bus, gpointer data)
{
  const Halt *halt = data;

  halt->func (bus, halt->handle);
}

void
sb_scheduler_halt (SbScheduler *self, void (*halt) (SbBus *bus, guint handle), guint handle)
{
  cancel (self, SB_OPERATION_MOVES, SB_OPERATION_MOVES);
  sb_scheduler_call (self, run_halt, g_memdup2 (&(Halt){ halt, handle }, sizeof (Halt)), g_free);
}

void
sb_scheduler_dispatch (SbScheduler *self)
{
  if (self->mailbox != NULL)
    sb_mailbox_dispatch (self->mailbox);
}

SbBusStats
sb_scheduler_get_stats (SbScheduler *self)
{
  SB_LOCK (&self->mutex);

  return self->stats;
}

void
sb_scheduler_advance (SbScheduler *self, gint64 duration_us)
{
  SB_LOCK (&self->mutex);

  g_return_if_fail (sb_clock_is_simulated (self->clock) && !self->closing);

  self->limit_us = self->stats.time_us + duration_us;
  self->is_parked = FALSE;
  pthread_cond_broadcast (&self->parking);
  while (!self->is_parked)
    pthread_cond_wait (&self->parking, &self->mutex);
}

static void
disarm (SbBus *bus, gpointer data)
{
  if (sb_control_get_armed (bus) != 0)
    sb_control_disarm (bus, sb_control_get_armed (bus));
}

static void
ask_to_close (SbScheduler *self)
{
  SB_LOCK (&self->mutex);

  self->closing = TRUE;
  self->limit_us = SB_FOREVER;
  pthread_cond_broadcast (&self->parking);
  sb_clock_wake (self->clock);
}

void
sb_scheduler_close (SbScheduler *self)
{
  g_autoptr (GPtrArray) left = NULL;

  if (self->closing)
    return;
  g_return_if_fail (!sb_mailbox_is_dispatching (self->mailbox));

  cancel (self, 0, 0);
  /* At once, for the stage that runs may be waiting for the disk, which cannot be cancelled. */
  sb_scheduler_call (self, disarm, NULL, NULL);
  ask_to_close (self);
  pthread_join (self->thread, NULL);
  sb_bus_remove_observer (self->bus, self);
  sb_mailbox_dispatch (self->mailbox);
  g_clear_pointer (&self->mailbox, sb_mailbox_free);
  g_queue_clear_full (&self->jobs, g_free);
  run_calls (self);
  left = list_operations (self, 0, 0);
  for (guint i = 0; i < left->len; i++)
    sb_operation_abandon (left->pdata[i]);
}

static void
sb_scheduler_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_boolean (value, SB_SCHEDULER (object)->busy);
}

static void
sb_scheduler_dispose (GObject *object)
{
  sb_scheduler_close (SB_SCHEDULER (object));

  G_OBJECT_CLASS (sb_scheduler_parent_class)->dispose (object);
}

static void
sb_scheduler_finalize (GObject *object)
{
  SbScheduler *self = SB_SCHEDULER (object);

  g_hash_table_unref (self->operations);
  pthread_mutex_destroy (&self->mutex);
  pthread_cond_destroy (&self->parking);

  G_OBJECT_CLASS (sb_scheduler_parent_class)->finalize (object);
}

static void
sb_scheduler_class_init (SbSchedulerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = sb_scheduler_get_property;
  object_class->dispose = sb_scheduler_dispose;
  object_class->finalize = sb_scheduler_finalize;
  busy_property =
      g_param_spec_boolean ("busy", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, 1, busy_property);
}

static void
sb_scheduler_init (SbScheduler *self)
{
  self->operations = g_hash_table_new (NULL, NULL);
  pthread_mutex_init (&self->mutex, NULL);
  pthread_cond_init (&self->parking, NULL);
}

SbScheduler *
sb_scheduler_new (SbBus *bus, SbClock *clock, const SbObserver *observer, gpointer data)
{
  static const SbObserver own = { .event = on_event, .turn = on_turn };
  SbScheduler *self = g_object_new (SB_TYPE_SCHEDULER, NULL);

  self->bus = bus;
  self->clock = clock;
  self->stats = sb_bus_get_stats (bus);
  self->limit_us = sb_clock_is_simulated (clock) ? self->stats.time_us : SB_FOREVER;
  /* First, so that the figures are as new as any event that the owner gets. */
  sb_bus_add_observer (bus, &own, self);
  self->mailbox = sb_mailbox_new (bus, observer, data);
  if (pthread_create (&self->thread, NULL, work, self) != 0)
    g_error ("Cannot start the bus's thread");
  if (sb_clock_is_simulated (clock))
    sb_scheduler_advance (self, 0);
  return self;
}
