#include "app/gui/common/pilot.h"

#include "app/core/safety/device-checks.h"
#include "app/core/service/worker.h"
#include "app/gui/common/run-log.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbPilot
{
  GObject parent_instance;

  SbConnection *connection; /* the window's */
  SbMotorItem *item;        /* the connection's */
  GSignalGroup *connection_signals;

  SbActivity activity;
  guint serial; /* of the activity; a job of an earlier one has no more say */
  gboolean expects_disarming;
  gboolean lacked_profile;
  char *status;
  SbTone tone;
};

G_DEFINE_FINAL_TYPE (SbPilot, sb_pilot, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  SbPilot *pilot;
  guint serial;
  guint handle;
  SbActivity activity;
  SbJobFunc work;

  SbMove move;
  SbSwitch which;
  double near_deg;
  SbStepOptions step;
  guint n_halves; /* of the square wave, before this one */
  SbJobFunc test_work;
  SbJobDoneFunc test_done;
  GObject *test;

  GError *error;
  SbRun run;
  GArray *points;
} Job;

static void submit (SbPilot *self, Job job);

static void
emit_changed (SbPilot *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static SbScheduler *
get_scheduler (SbPilot *self)
{
  return self->item != NULL ? sb_connection_get_scheduler (self->connection) : NULL;
}

static void
set_activity (SbPilot *self, SbActivity activity)
{
  self->activity = activity;
  self->serial++;
  emit_changed (self);
}

/* On the bus's thread */

static void
arm (SbBus *bus, gpointer data)
{
  Job *job = data;

  sb_control_arm (bus, job->handle, &job->error);
}

static void
command (SbBus *bus, gpointer data)
{
  Job *job = data;

  sb_control_command_shown (bus, job->handle, &job->move, &job->error);
}

static void
confirm_position (SbBus *bus, gpointer data)
{
  Job *job = data;

  sb_bus_confirm_position (bus, job->handle, job->near_deg, &job->error);
}

static void
flip (SbBus *bus, gpointer data)
{
  Job *job = data;

  sb_control_switch (bus, job->handle, job->which, &job->error);
}

static void
step (SbBus *bus, gpointer data)
{
  Job *job = data;

  job->points = sb_step_run (bus, job->handle, &job->step, &job->run, &job->error);
  if (job->activity == SB_ACTIVITY_STEP)
    sb_control_release (bus, job->handle);
}

static void
run_test (SbBus *bus, gpointer data)
{
  const Job *job = data;

  job->test_work (bus, job->test);
}

static void
stop (SbBus *bus, gpointer handle)
{
  sb_control_stop (bus, GPOINTER_TO_UINT (handle));
}

/* On the main thread */

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_error (&job->error);
  g_clear_pointer (&job->points, g_array_unref);
  g_clear_object (&job->test);
  g_object_unref (job->pilot);
  g_free (job);
}

/* The way back of a square wave is left out, since it could not be laid over the way there. */
static void
log_run (SbPilot *self, const Job *job)
{
  SbRunLog *log = sb_run_log_get (SB_SOURCE (self->connection));
  SbMotorItem *item = sb_source_get_item (SB_SOURCE (self->connection), job->handle);

  if (job->n_halves % 2 == 1)
    sb_run_log_skip (log);
  else
    sb_run_log_add (log, sb_motor_item_get_motor (item), &job->run, job->points, job->n_halves > 0);
  emit_changed (self);
}

/* Each half is a job of its own, so that a write of gains can slip in between. */
static void
continue_wave (SbPilot *self, const Job *last)
{
  Job job = {
    .activity = SB_ACTIVITY_WAVE, .work = step, .step = last->step, .n_halves = last->n_halves + 1
  };

  job.step.continues = TRUE;
  job.step.from = last->run.to;
  job.step.size = -last->step.size;
  submit (self, job);
}

static void
finish_job (gpointer data)
{
  const Job *job = data;
  SbPilot *self = job->pilot;

  if (job->points != NULL)
    log_run (self, job);
  if (job->test != NULL)
    job->test_done (job->test);
  if (job->serial != self->serial)
    return;

  /* Whoever cancelled it knows. */
  if (job->error != NULL && !g_error_matches (job->error, SB_ERROR, SB_ERROR_CANCELLED))
    sb_pilot_set_status (self, SB_TONE_FAILURE, job->error->message);
  if (job->error != NULL && job->activity == SB_ACTIVITY_JOG)
    sb_pilot_release (self, SB_ACTIVITY_JOG);
  else if (job->error == NULL && job->activity == SB_ACTIVITY_WAVE)
    continue_wave (self, job);
  else if (job->activity != SB_ACTIVITY_JOG)
    set_activity (self, SB_ACTIVITY_NONE);
}

static void
submit (SbPilot *self, Job job)
{
  /* No stop may cancel the order to switch off. */
  gboolean moves = job.work != flip || job.which != SB_SWITCH_OFF;

  job.pilot = g_object_ref (self);
  job.test = job.test != NULL ? g_object_ref (job.test) : NULL;
  job.serial = self->serial;
  job.handle = sb_pilot_get_motor (self)->handle;
  sb_worker_submit (get_scheduler (self), (moves ? SB_OPERATION_MOTION : SB_OPERATION_PROMPT) | (job.work == run_test ? SB_OPERATION_OCCUPIES : 0),
                    job.work, finish_job, g_memdup2 (&job, sizeof job), free_job);
}

static void
begin (SbPilot *self, Job job)
{
  if (!sb_pilot_is_ready (self))
    {
      /* It may have fallen silent while a question was open. */
      if (self->activity == SB_ACTIVITY_NONE)
        sb_pilot_set_status (
            self, SB_TONE_FAILURE,
            _ ("Nothing was sent, because the motor is silent or the bus is busy."));
      return;
    }
  g_clear_pointer (&self->status, g_free);
  self->activity = job.activity;
  self->serial++;
  submit (self, job);
  emit_changed (self);
}

void
sb_pilot_arm (SbPilot *self)
{
  self->expects_disarming = FALSE;
  begin (self, (Job){ .activity = SB_ACTIVITY_JOB, .work = arm });
}

void
sb_pilot_command (SbPilot *self, const SbMove *shown)
{
  begin (self, (Job){ .activity = SB_ACTIVITY_JOB, .work = command, .move = *shown });
}

void
sb_pilot_confirm_position (SbPilot *self, double near_deg)
{
  begin (self,
         (Job){ .activity = SB_ACTIVITY_JOB, .work = confirm_position, .near_deg = near_deg });
}

void
sb_pilot_jog (SbPilot *self, double speed_dps)
{
  begin (self, (Job){ .activity = SB_ACTIVITY_JOG,
                      .work = command,
                      .move.motion = { SB_MODE_SPEED, speed_dps } });
}

void
sb_pilot_step (SbPilot *self, const SbStepOptions *options, gboolean repeats)
{
  begin (self, (Job){ .activity = repeats ? SB_ACTIVITY_WAVE : SB_ACTIVITY_STEP,
                      .work = step,
                      .step = *options });
}

void
sb_pilot_run_test (SbPilot *self, SbJobFunc work, SbJobDoneFunc done, GObject *test)
{
  begin (self, (Job){ .activity = SB_ACTIVITY_TEST,
                      .work = run_test,
                      .test_work = work,
                      .test_done = done,
                      .test = test });
}

void
sb_pilot_switch (SbPilot *self, SbSwitch which)
{
  if (which == SB_SWITCH_OFF)
    sb_pilot_disarm (self);
  begin (self, (Job){ .activity = SB_ACTIVITY_JOB, .work = flip, .which = which });
}

void
sb_pilot_release (SbPilot *self, SbActivity activity)
{
  if (self->activity != activity || get_scheduler (self) == NULL)
    return;
  sb_scheduler_halt (get_scheduler (self), sb_control_release, sb_pilot_get_motor (self)->handle);
  set_activity (self, SB_ACTIVITY_NONE);
}

void
sb_pilot_disarm (SbPilot *self)
{
  self->expects_disarming = TRUE;
  if (get_scheduler (self) != NULL)
    sb_scheduler_halt (get_scheduler (self), sb_control_disarm, sb_pilot_get_motor (self)->handle);
  set_activity (self, SB_ACTIVITY_NONE);
}

void
sb_pilot_stop (SbPilot *self)
{
  sb_pilot_disarm (self);
  if (get_scheduler (self) != NULL)
    sb_scheduler_call (get_scheduler (self), stop,
                       GUINT_TO_POINTER (sb_pilot_get_motor (self)->handle), NULL);
}

static void
on_disarmed (SbPilot *self)
{
  /* A trip has already given its reason. */
  if (self->status == NULL || self->tone != SB_TONE_FAILURE)
    sb_pilot_set_status (self, SB_TONE_NEUTRAL,
                         self->expects_disarming ? NULL : _ ("Disarmed by a stop."));
  if (self->activity != SB_ACTIVITY_JOB)
    set_activity (self, SB_ACTIVITY_NONE);
}

static void
show_event (SbPilot *self, SbTone tone, const SbEvent *event)
{
  g_autofree char *text = sb_event_describe (event);

  sb_pilot_set_status (self, tone, text);
}

static void
on_busy (SbPilot *self, const SbEvent *event)
{
  if (self->activity == SB_ACTIVITY_NONE)
    return;
  sb_pilot_release (self, SB_ACTIVITY_WAVE);
  set_activity (self, SB_ACTIVITY_NONE);
  show_event (self, SB_TONE_FAILURE, event);
}

static void
on_event (SbPilot *self, const SbEvent *event)
{
  if (event->kind == SB_EVENT_BUSY)
    on_busy (self, event);
  if (self->item == NULL || event->motor != sb_pilot_get_motor (self)->handle)
    return;
  if (event->kind == SB_EVENT_TRIP)
    show_event (self, SB_TONE_FAILURE, event);
  else if (event->kind == SB_EVENT_SWITCH ||
           (event->kind == SB_EVENT_POSITION && event->result != NULL))
    show_event (self, SB_TONE_SUCCESS, event);
  else if (event->kind == SB_EVENT_DISARMED)
    on_disarmed (self);
}

/* A refusal must not outlast the profile that caused it. */
static void
on_connection_changed (SbPilot *self)
{
  gboolean lacks_profile =
      self->item != NULL && !sb_motor_check_profile (sb_pilot_get_motor (self), NULL);

  if (self->lacked_profile && !lacks_profile)
    g_clear_pointer (&self->status, g_free);
  self->lacked_profile = lacks_profile;
  emit_changed (self);
}

void
sb_pilot_select (SbPilot *self, SbConnection *connection, SbMotorItem *item)
{
  if (connection == self->connection && item == self->item)
    return;
  sb_pilot_disarm (self);
  self->connection = connection;
  self->item = item;
  g_signal_group_set_target (self->connection_signals, connection);
  g_clear_pointer (&self->status, g_free);
  on_connection_changed (self);
}

SbConnection *
sb_pilot_get_connection (SbPilot *self)
{
  return self->item != NULL ? self->connection : NULL;
}

SbMotorItem *
sb_pilot_get_item (SbPilot *self)
{
  return self->item;
}

const SbMotor *
sb_pilot_get_motor (SbPilot *self)
{
  return self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
}

SbActivity
sb_pilot_get_activity (SbPilot *self)
{
  return self->activity;
}

gboolean
sb_pilot_is_armed (SbPilot *self)
{
  return self->item != NULL && sb_pilot_get_motor (self)->device.armed;
}

gboolean
sb_pilot_is_ready (SbPilot *self)
{
  return get_scheduler (self) != NULL && self->activity == SB_ACTIVITY_NONE &&
         sb_connection_is_free (self->connection) &&
         sb_pilot_get_motor (self)->presence == SB_PRESENCE_ANSWERING;
}

gboolean
sb_pilot_can_move (SbPilot *self)
{
  return sb_pilot_is_armed (self) && sb_pilot_is_ready (self);
}

const char *
sb_pilot_get_status (SbPilot *self, SbTone *tone)
{
  *tone = self->tone;
  return self->status;
}

void
sb_pilot_set_status (SbPilot *self, SbTone tone, const char *text)
{
  g_free (self->status);
  self->status = g_strdup (text);
  self->tone = tone;
  emit_changed (self);
}

static void
sb_pilot_finalize (GObject *object)
{
  SbPilot *self = SB_PILOT (object);

  g_object_unref (self->connection_signals);
  g_free (self->status);

  G_OBJECT_CLASS (sb_pilot_parent_class)->finalize (object);
}

static void
sb_pilot_class_init (SbPilotClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_pilot_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_PILOT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
sb_pilot_init (SbPilot *self)
{
  self->connection_signals = g_signal_group_new (SB_TYPE_CONNECTION);
  g_signal_group_connect_swapped (self->connection_signals, "event", G_CALLBACK (on_event), self);
  g_signal_group_connect_swapped (self->connection_signals, "motors-changed",
                                  G_CALLBACK (on_connection_changed), self);
  g_signal_group_connect_swapped (self->connection_signals, "notify",
                                  G_CALLBACK (on_connection_changed), self);
}

SbPilot *
sb_pilot_new (void)
{
  return g_object_new (SB_TYPE_PILOT, NULL);
}
