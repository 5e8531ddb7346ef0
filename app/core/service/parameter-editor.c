#include "app/core/service/parameter-editor-private.h"

#include "app/core/service/parameter-status.h"
#include "proto/error.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE (SbParameterEditor, sb_parameter_editor, G_TYPE_OBJECT)

enum
{
  PROP_BUSY = 1,
  PROP_STATUS,
  PROP_LIVE,
  N_PROPERTIES,
};

static GParamSpec *properties[N_PROPERTIES];
static guint changed_signal;
static guint succeeded_signal;

static guint
get_handle (SbParameterEditor *self)
{
  return sb_parameter_editor_get_motor (self)->handle;
}

/* NULL unless it is a write that has results. */
static const SbPlan *
get_results (const Job *job)
{
  return SB_IS_WRITE_OPERATION (job->operation) &&
                 sb_write_operation_has_results (SB_WRITE_OPERATION (job->operation))
             ? sb_write_operation_get_plan (SB_WRITE_OPERATION (job->operation))
             : NULL;
}

/* Operations */

static void
on_read_again (GObject *cache, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  SbParameterEditor *self = g_task_get_source_object (task);
  Job job = self->job;
  SbTone tone = SB_TONE_NEUTRAL;
  g_autofree char *status = sb_parameter_editor_get_connection (self) != NULL
                                ? sb_parameter_status_describe (job.operation, job.error, &tone)
                                : NULL;
  gboolean is_told = tone != SB_TONE_SUCCESS || !job.is_quiet;

  if (get_results (&job) != NULL && job.replayed == NULL)
    sb_typed_edits_settle (self->edits, get_results (&job));
  if (SB_IS_PERSISTENCE_OPERATION (job.operation))
    self->needs_word =
        sb_persistence_operation_needs_word (SB_PERSISTENCE_OPERATION (job.operation));

  g_object_freeze_notify (G_OBJECT (self));
  self->job = (Job){ 0 };
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_BUSY]);
  sb_parameter_editor_set_status (self, is_told ? tone : SB_TONE_NEUTRAL, is_told ? status : NULL);
  sb_parameter_editor_resume_writes (self, job.error);
  sb_value_cache_set_held (self->cache, sb_parameter_editor_is_busy (self));
  g_object_thaw_notify (G_OBJECT (self));

  g_object_unref (job.operation);
  g_clear_pointer (&job.replayed, g_array_unref);
  if (job.error != NULL)
    g_task_return_error (task, job.error);
  else
    g_task_return_boolean (task, TRUE);
}

/* The result waits for a read, so that it is shown together with the values that it leaves. */
static void
on_ended (GObject *operation, GAsyncResult *result, gpointer task)
{
  SbParameterEditor *self = g_task_get_source_object (task);
  SbConnection *connection = sb_parameter_editor_get_connection (self);
  Job *job = &self->job;
  gboolean took = sb_operation_run_finish (job->operation, result, &job->error);
  const SbPlan *plan = get_results (job);

  /* After a failure the history stays where it is, so that the step can be tried again. */
  if (job->replayed != NULL && took)
    sb_undo_history_note_replayed (self->history, job->replayed);
  /* A start from flash forgets the trial values before it plans, but an undo brings them back. */
  if (job->replayed == NULL && plan != NULL && plan->store == SB_STORE_RAM)
    sb_undo_history_record (self->history, plan,
                            job->is_from_flash ? sb_value_cache_get_values (self->cache) : NULL,
                            job->drag);
  if (connection != NULL && sb_parameter_editor_is_checking (self))
    sb_connection_set_awaited (connection, 0);
  sb_value_cache_read_async (self->cache, on_read_again, task);
}

static void
follow_operation (SbParameterEditor *self, GParamSpec *pspec, SbOperation *operation)
{
  SbOperationState state = sb_operation_get_state (operation);
  const char *status = sb_operation_get_status (operation);

  sb_value_cache_set_held (self->cache, state != SB_OPERATION_ASKING);
  if (state == SB_OPERATION_ASKING)
    sb_parameter_editor_set_status (self, SB_TONE_NEUTRAL, NULL);
  else if (state == SB_OPERATION_WORKING)
    sb_parameter_editor_set_status (self, SB_TONE_BUSY,
                                    status != NULL ? status : _ ("One moment…"));
}

void
sb_parameter_editor_start (SbParameterEditor *self,
                           Job job,
                           GAsyncReadyCallback callback,
                           gpointer data)
{
  SbConnection *connection = sb_parameter_editor_get_connection (self);

  if (connection == NULL || sb_parameter_editor_is_busy (self))
    {
      g_task_report_new_error (
          self, callback, data, NULL, SB_ERROR,
          connection == NULL ? SB_ERROR_CANCELLED : SB_ERROR_BUSY, "%s",
          connection == NULL
              ? _ ("Cancelled.")
              : _ ("The motor is busy, so nothing was written. Try again when it is done."));
      return;
    }
  self->job = job;
  g_object_ref (job.operation);
  if (job.replayed != NULL)
    g_array_ref (job.replayed);
  g_signal_connect_object (job.operation, "notify::state", G_CALLBACK (follow_operation), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (job.operation, "notify::status", G_CALLBACK (follow_operation), self,
                           G_CONNECT_SWAPPED);
  sb_connection_run_async (connection, job.operation, on_ended,
                           g_task_new (self, NULL, callback, data));
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_BUSY]);
}

void
sb_parameter_editor_run_async (SbParameterEditor *self,
                               gpointer operation,
                               GAsyncReadyCallback callback,
                               gpointer data)
{
  /* A slider's write must not wait behind it, and then come as a surprise. */
  sb_parameter_editor_set_live (self, FALSE);
  sb_parameter_editor_start (self, (Job){ .operation = operation }, callback, data);
}

gboolean
sb_parameter_editor_run_finish (SbParameterEditor *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

void
sb_parameter_editor_note_plan (SbParameterEditor *self, const SbPlan *plan)
{
  g_autofree char *success = sb_parameter_status_describe_ram (plan);
  gboolean took = TRUE;

  g_return_if_fail (plan->store == SB_STORE_RAM);

  for (guint i = 0; i < plan->changes->len; i++)
    took &= sb_change_holds (&g_array_index (plan->changes, SbChange, i));
  sb_undo_history_record (self->history, plan, NULL, 0);
  sb_typed_edits_settle (self->edits, plan);
  if (took && !sb_parameter_editor_is_busy (self))
    sb_parameter_editor_set_status (self, SB_TONE_SUCCESS, success);
}

/* ROM */

GArray *
sb_parameter_editor_list_for_rom (SbParameterEditor *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) candidates = sb_typed_edits_list_for_rom (self->edits, &error);

  if (candidates == NULL)
    sb_parameter_editor_set_status (self, SB_TONE_FAILURE, error->message);
  else if (candidates->len > 0)
    return g_steal_pointer (&candidates);
  else
    sb_parameter_editor_set_status (
        self, SB_TONE_NEUTRAL,
        sb_typed_edits_is_empty (self->edits)
            ? _ ("There is nothing to save: no value is known to differ from ROM.")
            : _ ("This motor keeps the edited values only in RAM. Use Apply instead."));
  return NULL;
}

void
sb_parameter_editor_check (SbParameterEditor *self, SbRestart restart)
{
  g_autoptr (SbPersistenceOperation) check =
      sb_persistence_operation_new (get_handle (self), restart, SB_POWER_CYCLE_PATIENCE_S, NULL);

  sb_operation_confirm (SB_OPERATION (check));
  sb_parameter_editor_run_async (self, check, NULL, NULL);
  if (self->job.operation == SB_OPERATION (check) && restart == SB_RESTART_POWER_CYCLE)
    sb_connection_set_awaited (sb_parameter_editor_get_connection (self), get_handle (self));
}

gboolean
sb_parameter_editor_is_checking (SbParameterEditor *self)
{
  return SB_IS_PERSISTENCE_OPERATION (self->job.operation);
}

void
sb_parameter_editor_cancel_check (SbParameterEditor *self)
{
  if (sb_parameter_editor_is_checking (self))
    sb_operation_cancel (self->job.operation);
}

gboolean
sb_parameter_editor_needs_word (SbParameterEditor *self)
{
  return self->needs_word;
}

/* The object */

SbValueCache *
sb_parameter_editor_get_cache (SbParameterEditor *self)
{
  return self->cache;
}

SbTypedEdits *
sb_parameter_editor_get_edits (SbParameterEditor *self)
{
  return self->edits;
}

SbConnection *
sb_parameter_editor_get_connection (SbParameterEditor *self)
{
  return sb_value_cache_get_connection (self->cache);
}

const SbValues *
sb_parameter_editor_get_values (SbParameterEditor *self)
{
  return sb_value_cache_get_values (self->cache);
}

const SbMotor *
sb_parameter_editor_get_motor (SbParameterEditor *self)
{
  return sb_value_cache_get_motor (self->cache);
}

gboolean
sb_parameter_editor_is_busy (SbParameterEditor *self)
{
  return self->job.operation != NULL;
}

const char *
sb_parameter_editor_get_status (SbParameterEditor *self, SbTone *tone)
{
  *tone = self->tone;
  return self->status;
}

void
sb_parameter_editor_set_status (SbParameterEditor *self, SbTone tone, const char *text)
{
  g_free (self->status);
  self->status = g_strdup (text);
  self->tone = tone;
  if (tone == SB_TONE_FAILURE)
    sb_parameter_editor_set_live (self, FALSE);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_STATUS]);
  if (tone == SB_TONE_SUCCESS)
    g_signal_emit (self, succeeded_signal, 0, text);
}

static void
on_changed (SbParameterEditor *self)
{
  if (sb_value_cache_get_trouble (self->cache) != NULL)
    sb_parameter_editor_set_live (self, FALSE);
  g_signal_emit (self, changed_signal, 0);
}

/* It may come back with other values, which a success from before must not contradict. */
static void
on_interrupted (SbParameterEditor *self)
{
  sb_parameter_editor_set_live (self, FALSE);
  if (self->tone == SB_TONE_SUCCESS)
    sb_parameter_editor_set_status (self, SB_TONE_NEUTRAL, NULL);
}

/* Or the next test would quietly run on the gains from ROM. A check has its own report. */
static void
on_lost (SbParameterEditor *self, const char *labels)
{
  g_autofree char *text =
      g_strdup_printf (_ ("The motor restarted, and lost what was not in ROM: %s"), labels);

  if (!sb_parameter_editor_is_busy (self))
    sb_parameter_editor_set_status (self, SB_TONE_FAILURE, text);
}

static void
on_closed (SbParameterEditor *self)
{
  sb_parameter_editor_set_status (self, SB_TONE_NEUTRAL, NULL);
  on_changed (self);
}

static void
sb_parameter_editor_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SbParameterEditor *self = SB_PARAMETER_EDITOR (object);

  if (id == PROP_STATUS)
    g_value_set_string (value, self->status);
  else
    g_value_set_boolean (value, id == PROP_LIVE ? self->live : sb_parameter_editor_is_busy (self));
}

static void
sb_parameter_editor_finalize (GObject *object)
{
  SbParameterEditor *self = SB_PARAMETER_EDITOR (object);

  g_object_unref (self->edits);
  g_object_unref (self->cache);
  sb_undo_history_free (self->history);
  g_array_unref (self->slides);
  g_free (self->status);
  G_OBJECT_CLASS (sb_parameter_editor_parent_class)->finalize (object);
}

static void
sb_parameter_editor_class_init (SbParameterEditorClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = sb_parameter_editor_get_property;
  object_class->finalize = sb_parameter_editor_finalize;

  properties[PROP_BUSY] = g_param_spec_boolean ("busy", NULL, NULL, FALSE, flags);
  properties[PROP_STATUS] = g_param_spec_string ("status", NULL, NULL, NULL, flags);
  properties[PROP_LIVE] = g_param_spec_boolean ("live", NULL, NULL, FALSE, flags);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);
  changed_signal = g_signal_new ("changed", SB_TYPE_PARAMETER_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  succeeded_signal = g_signal_new ("succeeded", SB_TYPE_PARAMETER_EDITOR, G_SIGNAL_RUN_LAST, 0,
                                   NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
sb_parameter_editor_init (SbParameterEditor *self)
{
  self->history = sb_undo_history_new ();
  self->slides = g_array_new (FALSE, FALSE, sizeof (Slide));
  self->drag = 1;
}

SbParameterEditor *
sb_parameter_editor_get (SbConnection *connection, SbMotorItem *item)
{
  SbParameterEditor *self = g_object_get_data (G_OBJECT (item), "sb-parameter-editor");

  if (self != NULL)
    return self;
  self = g_object_new (SB_TYPE_PARAMETER_EDITOR, NULL);
  self->cache = g_object_ref (sb_value_cache_get (connection, item));
  self->edits = sb_typed_edits_new (self->cache);
  g_object_set_data_full (G_OBJECT (item), "sb-parameter-editor", self, g_object_unref);
  g_signal_connect_object (self->cache, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->cache, "interrupted", G_CALLBACK (on_interrupted), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->cache, "lost", G_CALLBACK (on_lost), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->edits, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "notify::busy", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "closed", G_CALLBACK (on_closed), self, G_CONNECT_SWAPPED);
  return self;
}
