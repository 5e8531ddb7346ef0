#include "app/core/service/workbench.h"

#include "app/core/base/storage.h"
#include "app/core/safety/control.h"
#include "app/core/session/schema.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbWorkbench
{
  GObject parent_instance;

  GListStore *sources;
  GPtrArray *waiters; /* the GTasks that wind down */
  guint look_source;

  gboolean is_session_due; /* it begins with the first bus */
  char *session_path;
  SbFileMode session_mode;
  SbRecorder *recorder;
  GError *session_error; /* why an automatic session has no recorder */
};

G_DEFINE_FINAL_TYPE (SbWorkbench, sb_workbench, G_TYPE_OBJECT)

/* Without a reference; NULL past the last. */
static gpointer
get_source (SbWorkbench *self, guint position)
{
  g_autoptr (GObject) source = g_list_model_get_object (G_LIST_MODEL (self->sources), position);

  return source;
}

/* The session */

static gboolean
begin_session (SbWorkbench *self, SbLiveSource *first, GError **error)
{
  if (self->session_mode == SB_FILE_AUTOMATIC)
    error = &self->session_error;
  if (self->session_path == NULL)
    self->session_path = sb_storage_make_path ("sessions", NULL, SB_SESSION_SUFFIX, error);
  if (self->session_path != NULL)
    self->recorder = sb_recorder_new (self->session_path, self->session_mode,
                                      sb_live_source_now_us (first), error);
  self->is_session_due = self->recorder == NULL && self->session_error == NULL;
  return !self->is_session_due;
}

static void
join_session (SbWorkbench *self, SbLiveSource *source)
{
  sb_source_set_session_path (SB_SOURCE (source), self->session_path);
  if (self->recorder != NULL)
    sb_live_source_record (source, self->recorder);
}

gboolean
sb_workbench_record (SbWorkbench *self, const char *path, SbFileMode mode, GError **error)
{
  g_return_val_if_fail (self->recorder == NULL && self->session_error == NULL, FALSE);

  g_free (self->session_path);
  self->session_path = g_strdup (path);
  self->session_mode = mode;
  self->is_session_due = TRUE;
  if (get_source (self, 0) != NULL && !begin_session (self, get_source (self, 0), error))
    return FALSE;
  for (guint i = 0; get_source (self, i) != NULL; i++)
    join_session (self, get_source (self, i));
  return TRUE;
}

void
sb_workbench_record_automatically (SbWorkbench *self)
{
  sb_workbench_record (self, NULL, SB_FILE_AUTOMATIC, NULL);
}

char *
sb_workbench_describe_recording_trouble (SbWorkbench *self)
{
  if (self->session_error != NULL)
    return g_strdup (self->session_error->message);
  return self->recorder != NULL ? sb_recorder_describe_trouble (self->recorder) : NULL;
}

/* Stopping */

void
sb_workbench_stop (SbWorkbench *self)
{
  g_debug ("STOP");
  for (guint i = 0; get_source (self, i) != NULL; i++)
    if (SB_IS_CONNECTION (get_source (self, i)))
      sb_scheduler_stop (sb_live_source_get_scheduler (get_source (self, i)));
}

char *
sb_workbench_describe_alarm (SbWorkbench *self)
{
  g_autoptr (GString) labels = g_string_new (NULL);

  for (guint i = 0; get_source (self, i) != NULL; i++)
    {
      GListModel *motors = sb_source_get_motors (get_source (self, i));

      for (guint j = 0; j < g_list_model_get_n_items (motors); j++)
        {
          g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, j);
          const SbMotor *motor = sb_motor_item_get_motor (item);
          g_autofree char *label = sb_motor_get_label (motor);

          if (motor->device.state == SB_DEVICE_ALARM)
            g_string_append_printf (labels, "%s%s", labels->len > 0 ? ", " : "", label);
        }
    }
  if (labels->len == 0)
    return NULL;
  /* Translators: a list of motors. */
  return g_strdup_printf (_ ("Cut the power! The stop is not confirmed for %s."), labels->str);
}

/* Those that are gone count too. */
static gboolean
is_any_in_state (SbWorkbench *self, SbDeviceState state)
{
  for (guint i = 0; get_source (self, i) != NULL; i++)
    for (guint handle = 1; handle <= sb_source_count_handles (get_source (self, i)); handle++)
      if (sb_source_get_motor (get_source (self, i), handle)->device.state == state)
        return TRUE;
  return FALSE;
}

/* FALSE if nothing was armed. */
static gboolean
disarm (SbWorkbench *self)
{
  gboolean has_armed = FALSE;

  for (guint i = 0; get_source (self, i) != NULL; i++)
    {
      const SbMotor *armed;

      sb_source_dispatch (get_source (self, i));
      armed = sb_live_source_find_armed (get_source (self, i));
      if (armed != NULL)
        sb_connection_halt (get_source (self, i),
                            armed->device.calibrating ? sb_control_stop : sb_control_disarm,
                            armed->handle);
      has_armed |= armed != NULL;
    }
  return has_armed;
}

static void
end_waiting (SbWorkbench *self)
{
  gboolean has_alarm = is_any_in_state (self, SB_DEVICE_ALARM);

  while (self->waiters->len > 0)
    {
      g_autoptr (GTask) task = g_ptr_array_steal_index (self->waiters, 0);

      if (has_alarm)
        g_task_return_new_error (task, SB_ERROR, SB_ERROR_FAILED, "%s",
                                 _ ("A motor may still be turning. Disconnecting ends the attempts "
                                    "to stop it, so cut its power first."));
      else
        g_task_return_boolean (task, TRUE);
    }
}

static gboolean
look_for_rest (gpointer data)
{
  g_autoptr (SbWorkbench) self = g_object_ref (data);
  gboolean is_wanted = FALSE;

  self->look_source = 0;
  for (guint i = 0; i < self->waiters->len; i++)
    is_wanted |= !g_cancellable_is_cancelled (g_task_get_cancellable (self->waiters->pdata[i]));
  if (!is_wanted || (!disarm (self) && !is_any_in_state (self, SB_DEVICE_STOPPING)))
    end_waiting (self);
  return G_SOURCE_REMOVE;
}

/* Later, since a source cannot be closed from one of its own signals. */
static void
schedule_look (SbWorkbench *self)
{
  if (self->waiters->len > 0 && self->look_source == 0)
    self->look_source = g_idle_add_full (G_PRIORITY_DEFAULT, look_for_rest, self, NULL);
}

void
sb_workbench_wind_down_async (SbWorkbench *self,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer data)
{
  g_ptr_array_add (self->waiters, g_task_new (self, cancellable, callback, data));
  disarm (self);
  schedule_look (self);
}

gboolean
sb_workbench_wind_down_finish (SbWorkbench *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

/* The sources */

static void
on_closed (SbWorkbench *self, SbSource *source)
{
  guint position;

  if (g_list_store_find (self->sources, source, &position))
    g_list_store_remove (self->sources, position);
  schedule_look (self);
}

/* Takes `opened`, which may be NULL. */
static gpointer
adopt (SbWorkbench *self, gpointer opened, GError **error)
{
  g_autoptr (SbLiveSource) source = opened;
  g_autofree char *name = NULL;

  if (source == NULL || (self->is_session_due && !begin_session (self, source, error)))
    return NULL;
  join_session (self, source);
  sb_live_source_start (source, self->recorder != NULL ? sb_recorder_get_start_us (self->recorder)
                                                       : sb_live_source_now_us (source));
  name = sb_address_to_string (sb_live_source_get_address (source));
  g_debug ("%s on %s; session: %s", G_OBJECT_TYPE_NAME (source), name,
           self->recorder != NULL ? self->session_path : "none");
  g_signal_connect_object (source, "motors-changed", G_CALLBACK (schedule_look), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "tick", G_CALLBACK (schedule_look), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "closed", G_CALLBACK (on_closed), self, G_CONNECT_SWAPPED);
  g_list_store_append (self->sources, source);
  return source;
}

SbConnection *
sb_workbench_connect (SbWorkbench *self, const SbConnectionOptions *options, GError **error)
{
  return adopt (self, sb_connection_open (options, error), error);
}

SbListener *
sb_workbench_listen (SbWorkbench *self, const SbListenerOptions *options, GError **error)
{
  return adopt (self, sb_listener_open (options, error), error);
}

GListModel *
sb_workbench_get_sources (SbWorkbench *self)
{
  return G_LIST_MODEL (self->sources);
}

gboolean
sb_workbench_close (SbWorkbench *self, guint64 *n_dropped, GError **error)
{
  SbLiveSource *source;

  /* Closing one bus may take seconds, for which a motor on the next must not run on. */
  if (get_source (self, 1) != NULL)
    disarm (self);
  while ((source = get_source (self, 0)) != NULL)
    {
      sb_source_close (g_object_ref (SB_SOURCE (source)));
      on_closed (self, SB_SOURCE (source));
      g_object_unref (source);
    }
  self->is_session_due = FALSE;
  g_clear_pointer (&self->session_path, g_free);
  g_clear_error (&self->session_error);
  return self->recorder == NULL ||
         sb_recorder_close (g_steal_pointer (&self->recorder), n_dropped, error);
}

static void
sb_workbench_dispose (GObject *object)
{
  SbWorkbench *self = SB_WORKBENCH (object);

  sb_workbench_close (self, NULL, NULL);
  g_clear_handle_id (&self->look_source, g_source_remove);

  G_OBJECT_CLASS (sb_workbench_parent_class)->dispose (object);
}

static void
sb_workbench_finalize (GObject *object)
{
  SbWorkbench *self = SB_WORKBENCH (object);

  g_object_unref (self->sources);
  g_ptr_array_unref (self->waiters);

  G_OBJECT_CLASS (sb_workbench_parent_class)->finalize (object);
}

static void
sb_workbench_class_init (SbWorkbenchClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = sb_workbench_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_workbench_finalize;
}

static void
sb_workbench_init (SbWorkbench *self)
{
  self->sources = g_list_store_new (SB_TYPE_LIVE_SOURCE);
  self->waiters = g_ptr_array_new ();
}

SbWorkbench *
sb_workbench_new (void)
{
  return g_object_new (SB_TYPE_WORKBENCH, NULL);
}
