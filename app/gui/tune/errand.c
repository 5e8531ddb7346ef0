#include "app/gui/tune/errand.h"

#include "app/core/formats/backup-file.h"
#include "app/gui/common/file-request.h"
#include "app/gui/common/plan-details.h"

#include <glib/gi18n.h>

SbErrand *
sb_errand_new (SbTuning *tuning, GtkWidget *page)
{
  SbErrand *self = g_rc_box_new0 (SbErrand);

  self->tuning = g_object_ref (tuning);
  g_set_weak_pointer (&self->window, GTK_WINDOW (gtk_widget_get_root (page)));
  /* A slider's write must not wait behind an errand, and then come as a surprise. */
  sb_tuning_set_live (tuning, FALSE);
  return self;
}

static void
clear_errand (gpointer data)
{
  SbErrand *self = data;

  g_object_unref (self->tuning);
  g_clear_weak_pointer (&self->window);
  g_free (self->failure);
  g_clear_object (&self->details);
  g_clear_pointer (&self->edits, g_array_unref);
  g_clear_pointer (&self->plan, sb_plan_free);
  g_free (self->path);
  g_clear_pointer (&self->backup, sb_backup_free);
  g_clear_pointer (&self->differences, g_array_unref);
}

void
sb_errand_unref (gpointer self)
{
  g_rc_box_release_full (self, clear_errand);
}

static void
go_on (SbErrand *self)
{
  if (self->next != NULL && self->window != NULL && sb_tuning_is_open (self->tuning))
    self->next (self);
}

static void
on_job_done (SbTuning *tuning, const GError *error, gpointer data)
{
  SbErrand *self = data;

  g_free (self->failure);
  self->failure = error != NULL ? g_strdup (error->message) : NULL;
  if (error == NULL || self->plan != NULL)
    go_on (self);
}

void
sb_errand_submit (SbErrand *self, const char *doing, SbTuningWork work, SbErrandStep next)
{
  self->next = next;
  sb_tuning_submit (self->tuning, doing, work, on_job_done, g_rc_box_acquire (self),
                    sb_errand_unref);
}

static void
work_on_file (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  SbErrand *self = data;
  GError *error = NULL;

  if (self->file_work (self, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_file_done (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbErrand) self = data;
  g_autoptr (GError) error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    go_on (self);
  else
    sb_tuning_set_status (self->tuning, SB_TONE_FAILURE, error->message);
}

void
sb_errand_use_file (SbErrand *self, SbErrandFileWork work, SbErrandStep next)
{
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_file_done, g_rc_box_acquire (self));

  self->file_work = work;
  self->next = next;
  g_task_set_task_data (task, self, NULL);
  g_task_run_in_thread (task, work_on_file);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  SbErrand *self = data;

  self->answer = answer;
  if (answer != SB_ANSWER_DISMISS)
    go_on (self);
}

void
sb_errand_ask (SbErrand *self, SbQuestion question, SbErrandStep next)
{
  g_autofree char *motor = sb_motor_get_title (sb_tuning_get_motor (self->tuning));
  GtkWindow *dialog;

  if (question.body == NULL)
    question.body = motor;
  if (question.dismiss == NULL)
    question.dismiss = _ ("_Cancel");
  self->next = next;
  g_clear_object (&self->details);
  if (question.details != NULL)
    self->details = SB_DETAILS (g_object_ref_sink (question.details));
  dialog = sb_question_ask (&question, self->window, on_answered, g_rc_box_acquire (self),
                            sb_errand_unref);
  g_signal_connect_object (self->tuning, "closed", G_CALLBACK (gtk_window_close), dialog,
                           G_CONNECT_SWAPPED);
}

static void
on_file_chosen (const char *path, gpointer data)
{
  SbErrand *self = data;

  self->path = g_strdup (path);
  go_on (self);
}

void
sb_errand_choose_file (SbErrand *self, const char *title, const char *new_name, SbErrandStep next)
{
  SbFileRequest request = { title, _ ("Backups"), SB_BACKUP_SUFFIX, new_name };

  self->next = next;
  sb_file_request_ask (&request, self->window, on_file_chosen, g_rc_box_acquire (self),
                       sb_errand_unref);
}
