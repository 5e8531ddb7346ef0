/* Leaving a connection, which must not hide a stop that fails. */
#include "app/core/safety/control.h"
#include "app/gui/common/question.h"
#include "app/gui/shell/window-private.h"

#include <glib/gi18n.h>

/* A timer, since a connection cannot be closed from one of its own signals. */
#define LOOK_PERIOD_MS 20

void
sb_window_cancel_leave (SbWindow *self)
{
  g_clear_handle_id (&self->leave_source, g_source_remove);
  g_clear_pointer (&self->leave_action, g_free);
  g_clear_pointer (&self->leave_bus_name, g_free);
  g_clear_object (&self->leave_replay);
}

static void
leave_now (SbWindow *self)
{
  g_autofree char *action = g_steal_pointer (&self->leave_action);
  g_autofree char *bus_name = g_steal_pointer (&self->leave_bus_name);
  g_autoptr (SbReplay) replay = g_steal_pointer (&self->leave_replay);
  g_autoptr (SbConnection) connection = replay != NULL ? sb_connection_new_replay (replay) : NULL;

  if (bus_name != NULL)
    sb_window_open_bus (self, bus_name, g_str_equal (action, "win.listen"));
  else if (g_str_equal (action, "win.disconnect"))
    sb_window_set_connection (self, connection);
  else
    gtk_window_destroy (GTK_WINDOW (self));
}

static gboolean
on_leave_due (gpointer data)
{
  SB_WINDOW (data)->leave_source = 0;
  leave_now (data);
  return G_SOURCE_REMOVE;
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  SbWindow *self = data;

  /* Later, since libadwaita 1.2 goes on using the dialog's parent after the answer. */
  if (answer == SB_ANSWER_ACCEPT && self->leave_action != NULL && self->leave_source == 0)
    self->leave_source = g_idle_add_full (G_PRIORITY_DEFAULT, on_leave_due, self, NULL);
}

static void
ask (SbWindow *self)
{
  SbQuestion question = {
    .heading = _ ("A Stop Is Not Confirmed"),
    .body = _ ("A motor may still be turning. Disconnecting ends the attempts to stop it, so cut "
               "its power first."),
    .dismiss = _ ("_Cancel"),
    .accept = _ ("_Disconnect Anyway"),
    .destructive = TRUE,
  };

  sb_question_ask (&question, GTK_WINDOW (self), on_answered, self, NULL);
}

static void
stop (SbBus *bus, gpointer handle)
{
  sb_control_stop (bus, GPOINTER_TO_UINT (handle));
}

static gboolean
await_rest (gpointer data)
{
  SbWindow *self = data;
  const SbMotor *armed;
  SbDeviceState state;

  sb_connection_dispatch (self->connection);
  armed = sb_connection_find_armed (self->connection);
  state = sb_connection_get_worst_state (self->connection);
  if (armed != NULL && armed->device.calibrating)
    sb_scheduler_call (sb_connection_get_scheduler (self->connection), stop,
                       GUINT_TO_POINTER (armed->handle), NULL);
  else if (armed != NULL)
    sb_scheduler_halt (sb_connection_get_scheduler (self->connection), sb_control_disarm,
                       armed->handle);
  if (armed != NULL || state == SB_DEVICE_STOPPING)
    return G_SOURCE_CONTINUE;

  self->leave_source = 0;
  if (state == SB_DEVICE_ALARM)
    ask (self);
  else
    leave_now (self);
  return G_SOURCE_REMOVE;
}

static void
begin_leaving (SbWindow *self, const char *action, const char *bus_name, SbReplay *replay)
{
  sb_window_cancel_leave (self);
  self->leave_action = g_strdup (action);
  self->leave_bus_name = g_strdup (bus_name);
  g_set_object (&self->leave_replay, replay);
  if (self->connection == NULL)
    leave_now (self);
  else if (await_rest (self) == G_SOURCE_CONTINUE)
    self->leave_source = g_timeout_add (LOOK_PERIOD_MS, await_rest, self);
}

void
sb_window_leave (SbWindow *self, const char *action, const char *bus_name)
{
  begin_leaving (self, action, bus_name, NULL);
}

void
sb_window_leave_for_replay (SbWindow *self, SbReplay *replay)
{
  begin_leaving (self, "win.disconnect", NULL, replay);
}
