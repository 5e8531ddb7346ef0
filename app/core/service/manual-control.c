#include "app/core/service/manual-control.h"

#include "app/core/operations/arm.h"
#include "app/core/operations/command.h"
#include "app/core/operations/position.h"
#include "app/core/operations/switch.h"
#include "app/core/safety/travel.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbManualControl
{
  GObject parent_instance;

  SbConnection *connection; /* its owner's */
  SbMotorItem *item;        /* the connection's */
  GSignalGroup *connection_signals;
  guint last_handle; /* of the latest selection on that connection; 0 for none */

  SbActivity activity;
  SbOperation *operation; /* of the activity; an earlier one has no more say */
  SbOperation *test;      /* a sweep or a tuning, from its preview to its offer */
  gboolean expects_disarming;
  gboolean lacked_profile;
  char *status;
  SbTone tone;
};

G_DEFINE_FINAL_TYPE (SbManualControl, sb_manual_control, G_TYPE_OBJECT)

static guint changed_signal;
static guint asked_signal;

static void
emit_changed (SbManualControl *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static guint
get_handle (SbManualControl *self)
{
  return self->item != NULL ? sb_motor_item_get_motor (self->item)->handle : 0;
}

static void
end_activity (SbManualControl *self)
{
  self->activity = SB_ACTIVITY_NONE;
  g_clear_object (&self->operation);
  emit_changed (self);
}

static void
halt (SbManualControl *self, void (*how) (SbBus *bus, guint handle))
{
  if (self->item != NULL)
    sb_connection_halt (self->connection, how, get_handle (self));
  end_activity (self);
}

static void
on_ended (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbManualControl) self = data;
  g_autoptr (GError) error = NULL;
  gboolean done = sb_operation_run_finish (SB_OPERATION (operation), result, &error);

  if (SB_OPERATION (operation) != self->operation)
    return;
  /* Whoever cancelled it knows. */
  if (!done && !g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    sb_manual_control_set_status (self, SB_TONE_FAILURE, error->message);
  if (self->activity != SB_ACTIVITY_JOG)
    end_activity (self);
  else if (!done)
    halt (self, sb_control_release);
}

static gboolean
check_ready (SbManualControl *self)
{
  if (sb_manual_control_is_ready (self))
    {
      g_clear_pointer (&self->status, g_free);
      return TRUE;
    }
  /* It may have fallen silent while a question was open. */
  if (sb_manual_control_get_activity (self) == SB_ACTIVITY_NONE)
    sb_manual_control_set_status (
        self, SB_TONE_FAILURE,
        _ ("Nothing was sent, because the motor is not answering or the bus is busy."));
  return FALSE;
}

/* The click that asks for it is its confirmation. */
static void
run (SbManualControl *self, SbActivity activity, SbOperation *operation)
{
  self->activity = activity;
  g_set_object (&self->operation, operation);
  g_signal_connect_object (operation, "notify::status", G_CALLBACK (emit_changed), self,
                           G_CONNECT_SWAPPED);
  sb_operation_confirm (operation);
  sb_connection_run_async (self->connection, operation, on_ended, g_object_ref (self));
  emit_changed (self);
}

/* Takes `operation`. */
static void
begin (SbManualControl *self, SbActivity activity, SbOperation *operation)
{
  if (check_ready (self))
    run (self, activity, operation);
  g_object_unref (operation);
}

gboolean
sb_manual_control_check_armable (SbManualControl *self)
{
  const SbMotor *motor = sb_manual_control_get_motor (self);
  g_autoptr (GError) error = NULL;

  if (!sb_motor_check_profile (motor, &error) || !sb_motor_check_position (motor, FALSE, &error))
    sb_manual_control_set_status (self, SB_TONE_FAILURE, error->message);
  return error == NULL;
}

void
sb_manual_control_arm (SbManualControl *self)
{
  self->expects_disarming = FALSE;
  begin (self, SB_ACTIVITY_REQUEST, sb_arm_operation_new (get_handle (self)));
}

void
sb_manual_control_command (SbManualControl *self, const SbMove *shown)
{
  begin (self, SB_ACTIVITY_REQUEST, sb_command_operation_new (get_handle (self), shown));
}

void
sb_manual_control_confirm_position (SbManualControl *self, double near_deg)
{
  begin (self, SB_ACTIVITY_REQUEST, sb_position_operation_new (get_handle (self), TRUE, near_deg));
}

void
sb_manual_control_jog (SbManualControl *self, double speed_dps)
{
  SbMove move = { .motion = { SB_MODE_SPEED, speed_dps } };

  begin (self, SB_ACTIVITY_JOG, sb_command_operation_new (get_handle (self), &move));
}

void
sb_manual_control_step (SbManualControl *self, const SbStepOptions *options, gboolean repeats)
{
  begin (self, repeats ? SB_ACTIVITY_WAVE : SB_ACTIVITY_STEP,
         sb_step_operation_new (get_handle (self), options, repeats ? SB_STEPS_ENDLESS : 1));
}

void
sb_manual_control_switch (SbManualControl *self, SbSwitch which)
{
  g_autoptr (SbOperation) operation = sb_switch_operation_new (get_handle (self), which);

  if (which == SB_SWITCH_OFF)
    sb_manual_control_disarm (self);
  /* Off follows a test that it has just cancelled. */
  if ((which == SB_SWITCH_OFF && sb_manual_control_get_activity (self) == SB_ACTIVITY_TEST) ||
      check_ready (self))
    run (self, SB_ACTIVITY_REQUEST, operation);
}

/* One that works goes on: it is cancelled by disarming, or else it is a write. */
static void
drop_test (SbManualControl *self)
{
  g_autoptr (SbOperation) test = g_steal_pointer (&self->test);

  if (test == NULL)
    return;
  g_signal_handlers_disconnect_by_data (test, self);
  sb_operation_answer (test, sb_operation_get_question (test), FALSE);
}

static void
on_test_ended (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbManualControl) self = data;
  SbOperation *test = SB_OPERATION (object);
  g_autoptr (GError) error = NULL;
  gboolean done = sb_operation_run_finish (test, result, &error);
  gboolean has_begun =
      sb_operation_get_status (test) != NULL || sb_operation_get_fraction (test) >= 0;

  if (test != self->test)
    return;
  drop_test (self);
  if (!done && !g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    sb_manual_control_set_status (self, SB_TONE_FAILURE, error->message);
  else if (!done && has_begun)
    sb_manual_control_set_status (self, SB_TONE_NEUTRAL, error->message);
  else if (done && SB_IS_AUTOTUNE_OPERATION (test) &&
           !sb_autotune_operation_get_result (SB_AUTOTUNE_OPERATION (test))->improved)
    sb_manual_control_set_status (
        self, SB_TONE_NEUTRAL, _ ("No better gains were found. The motor has its original gains."));
  else
    emit_changed (self);
}

static void
on_test_asked (SbManualControl *self, SbOperation *test)
{
  if (sb_operation_get_question (test) == SB_QUESTION_PREVIEW)
    g_signal_emit (self, asked_signal, 0, test);
}

/* Takes `test`. */
static void
begin_test (SbManualControl *self, SbOperation *test)
{
  g_autoptr (SbOperation) owned = test;

  if (!check_ready (self))
    return;
  drop_test (self);
  self->test = g_object_ref (owned);
  g_signal_connect_object (owned, "notify", G_CALLBACK (emit_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (owned, "asked", G_CALLBACK (on_test_asked), self, G_CONNECT_SWAPPED);
  sb_connection_run_async (self->connection, owned, on_test_ended, g_object_ref (self));
}

void
sb_manual_control_sweep (SbManualControl *self, const SbSweepOptions *options)
{
  begin_test (self, sb_sweep_operation_new (get_handle (self), options));
}

void
sb_manual_control_autotune (SbManualControl *self, const SbAutotuneOptions *options)
{
  begin_test (self, sb_autotune_operation_new (get_handle (self), options));
}

SbOperation *
sb_manual_control_get_operation (SbManualControl *self)
{
  return self->activity == SB_ACTIVITY_STEP || self->activity == SB_ACTIVITY_WAVE ? self->operation
                                                                                  : self->test;
}

void
sb_manual_control_release (SbManualControl *self, SbActivity activity)
{
  if (sb_manual_control_get_activity (self) == activity)
    halt (self, sb_control_release);
}

void
sb_manual_control_disarm (SbManualControl *self)
{
  self->expects_disarming = TRUE;
  halt (self, sb_control_disarm);
}

void
sb_manual_control_stop (SbManualControl *self)
{
  self->expects_disarming = TRUE;
  halt (self, sb_control_stop);
}

static void
on_disarmed (SbManualControl *self)
{
  if (self->test != NULL && sb_operation_get_question (self->test) == SB_QUESTION_PREVIEW)
    sb_operation_cancel (self->test);
  /* A trip has already given its reason. */
  if (self->status == NULL || self->tone != SB_TONE_FAILURE)
    sb_manual_control_set_status (self, SB_TONE_NEUTRAL,
                                  self->expects_disarming ? NULL : _ ("Disarmed by a stop."));
  if (self->activity != SB_ACTIVITY_REQUEST)
    end_activity (self);
}

static void
show_event (SbManualControl *self, SbTone tone, const SbEvent *event)
{
  g_autofree char *text = sb_event_describe (event);

  sb_manual_control_set_status (self, tone, text);
}

static void
on_event (SbManualControl *self, const SbEvent *event)
{
  /* The wave has been stopped, but ends only once the other job has. */
  if (event->kind == SB_EVENT_BUSY && self->activity == SB_ACTIVITY_WAVE)
    {
      halt (self, sb_control_release);
      show_event (self, SB_TONE_FAILURE, event);
    }
  if (self->item == NULL || event->motor != get_handle (self))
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
on_motors_changed (SbManualControl *self)
{
  gboolean lacks_profile =
      self->item != NULL && !sb_motor_check_profile (sb_manual_control_get_motor (self), NULL);

  if (self->lacked_profile && !lacks_profile)
    g_clear_pointer (&self->status, g_free);
  self->lacked_profile = lacks_profile;
  emit_changed (self);
}

/* The selection follows a motor to its replacement, which looks just like it. */
static void
note_replacement (SbManualControl *self)
{
  const SbMotor *last = sb_source_get_motor (SB_SOURCE (self->connection), self->last_handle);
  const SbMotor *motor = sb_manual_control_get_motor (self);

  if (last != NULL && last->successor == motor->handle && last->id == motor->id)
    sb_manual_control_set_status (
        self, SB_TONE_NEUTRAL, _ ("A different unit now answers on this ID, with its own gains."));
  self->last_handle = motor->handle;
}

void
sb_manual_control_select (SbManualControl *self, SbConnection *connection, SbMotorItem *item)
{
  if (connection == NULL)
    item = NULL;
  if (connection == self->connection && item == self->item)
    return;
  drop_test (self);
  sb_manual_control_disarm (self);
  if (connection != self->connection)
    self->last_handle = 0;
  self->connection = connection;
  self->item = item;
  g_signal_group_set_target (self->connection_signals, connection);
  g_clear_pointer (&self->status, g_free);
  if (item != NULL)
    note_replacement (self);
  on_motors_changed (self);
}

SbConnection *
sb_manual_control_get_connection (SbManualControl *self)
{
  return self->item != NULL ? self->connection : NULL;
}

SbMotorItem *
sb_manual_control_get_item (SbManualControl *self)
{
  return self->item;
}

const SbMotor *
sb_manual_control_get_motor (SbManualControl *self)
{
  return self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
}

SbActivity
sb_manual_control_get_activity (SbManualControl *self)
{
  gboolean tests =
      self->test != NULL && sb_operation_get_state (self->test) == SB_OPERATION_WORKING;

  return self->activity == SB_ACTIVITY_NONE && tests ? SB_ACTIVITY_TEST : self->activity;
}

gboolean
sb_manual_control_is_armed (SbManualControl *self)
{
  return self->item != NULL && sb_manual_control_get_motor (self)->device.armed;
}

gboolean
sb_manual_control_is_ready (SbManualControl *self)
{
  return self->item != NULL && sb_manual_control_get_activity (self) == SB_ACTIVITY_NONE &&
         sb_manual_control_get_motor (self)->presence == SB_PRESENCE_ANSWERING &&
         sb_connection_is_free (self->connection);
}

gboolean
sb_manual_control_can_move (SbManualControl *self)
{
  return sb_manual_control_is_armed (self) && sb_manual_control_is_ready (self);
}

const char *
sb_manual_control_get_status (SbManualControl *self, SbTone *tone)
{
  *tone = self->tone;
  return self->status;
}

void
sb_manual_control_set_status (SbManualControl *self, SbTone tone, const char *text)
{
  g_free (self->status);
  self->status = g_strdup (text);
  self->tone = tone;
  emit_changed (self);
}

static void
sb_manual_control_finalize (GObject *object)
{
  SbManualControl *self = SB_MANUAL_CONTROL (object);

  g_object_unref (self->connection_signals);
  g_clear_object (&self->operation);
  g_free (self->status);

  G_OBJECT_CLASS (sb_manual_control_parent_class)->finalize (object);
}

static void
sb_manual_control_class_init (SbManualControlClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_manual_control_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_MANUAL_CONTROL, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  asked_signal = g_signal_new ("asked", SB_TYPE_MANUAL_CONTROL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, SB_TYPE_OPERATION);
}

static void
sb_manual_control_init (SbManualControl *self)
{
  self->connection_signals = g_signal_group_new (SB_TYPE_CONNECTION);
  g_signal_group_connect_swapped (self->connection_signals, "event", G_CALLBACK (on_event), self);
  g_signal_group_connect_swapped (self->connection_signals, "motors-changed",
                                  G_CALLBACK (on_motors_changed), self);
  g_signal_group_connect_swapped (self->connection_signals, "notify", G_CALLBACK (emit_changed),
                                  self);
}

SbManualControl *
sb_manual_control_new (void)
{
  return g_object_new (SB_TYPE_MANUAL_CONTROL, NULL);
}
