#include "app/core/service/worker.h"

G_DECLARE_FINAL_TYPE (SbJob, sb_job, SB, JOB, SbOperation)

struct _SbJob
{
  SbOperation parent_instance;

  SbJobFunc run;
  SbJobDoneFunc done;
  gpointer data;
  GDestroyNotify destroy;
};

G_DEFINE_FINAL_TYPE (SbJob, sb_job, SB_TYPE_OPERATION)

static gboolean
run_job (SbOperation *self, SbBus *bus, GError **error)
{
  SB_JOB (self)->run (bus, SB_JOB (self)->data);
  return TRUE;
}

static void
on_state_changed (SbJob *self, GParamSpec *pspec, SbScheduler *scheduler)
{
  if (sb_operation_get_state (SB_OPERATION (self)) != SB_OPERATION_ENDED)
    return;
  if (self->done != NULL && !sb_scheduler_is_closed (scheduler))
    self->done (self->data);
  if (self->destroy != NULL)
    self->destroy (self->data);
}

static void
sb_job_class_init (SbJobClass *klass)
{
  SB_OPERATION_CLASS (klass)->run = run_job;
}

static void
sb_job_init (SbJob *self)
{
}

SbOperation *
sb_worker_submit (SbScheduler *scheduler,
                  SbOperationFlags flags,
                  SbJobFunc run,
                  SbJobDoneFunc done,
                  gpointer data,
                  GDestroyNotify destroy)
{
  g_autoptr (SbJob) self = sb_operation_new (sb_job_get_type (), 0, flags);

  self->run = run;
  self->done = done;
  self->data = data;
  self->destroy = destroy;
  g_signal_connect_after (self, "notify::state", G_CALLBACK (on_state_changed), scheduler);
  sb_scheduler_run_async (scheduler, SB_OPERATION (self), NULL, NULL);
  return SB_OPERATION (self);
}
