#include "app/gui/sessions/file-job.h"

#include "app/gui/common/util.h"
#include "app/gui/sessions/note-form.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define PROGRESS_PERIOD_MS 300

gpointer
sb_file_job_new (gsize size, GtkWindow *window, const char *source)
{
  SbFileJob *self = g_rc_box_alloc0 (size);

  g_set_weak_pointer (&self->window, window);
  self->source = g_strdup (source);
  return self;
}

static void
clear_job (gpointer data)
{
  SbFileJob *self = data;

  if (self->clear != NULL)
    self->clear (self);
  g_clear_weak_pointer (&self->window);
  g_clear_object (&self->details);
  g_clear_error (&self->error);
  g_free (self->source);
  g_free (self->target);
}

void
sb_file_job_unref (gpointer self)
{
  g_rc_box_release_full (self, clear_job);
}

static gboolean
has_window (const SbFileJob *self)
{
  return self->window != NULL && gtk_widget_get_realized (GTK_WIDGET (self->window));
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  SbFileJob *self = data;

  self->answer = answer;
  if (answer != SB_ANSWER_DISMISS && has_window (self))
    self->next (self);
}

void
sb_file_job_ask (SbFileJob *self, SbQuestion question, SbFileJobStep next)
{
  GtkWindow *dialog;

  self->next = next;
  g_clear_object (&self->details);
  if (question.details != NULL)
    self->details = g_object_ref_sink (question.details);
  question.dismiss = _ ("_Cancel");
  dialog = sb_question_ask (&question, self->window, on_answered, g_rc_box_acquire (self),
                            sb_file_job_unref);
  if (question.details != NULL && SB_IS_NOTE_FORM (question.details))
    gtk_window_set_focus (dialog, sb_note_form_get_first_field (SB_NOTE_FORM (question.details)));
}

static void
on_chosen (const char *path, gpointer data)
{
  SbFileJob *self = data;

  g_free (self->target);
  self->target = g_strdup (path);
  if (has_window (self))
    self->next (self);
}

void
sb_file_job_choose (SbFileJob *self, const SbFileRequest *request, SbFileJobStep next)
{
  self->next = next;
  sb_file_request_ask (request, self->window, on_chosen, g_rc_box_acquire (self),
                       sb_file_job_unref);
}

static gboolean
note_progress (double fraction, gpointer data)
{
  SbFileJob *self = data;

  self->fraction = fraction;
  return !self->is_cancelled;
}

static void
work_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  SbFileJob *self = data;

  g_task_return_boolean (task,
                         self->work (self, &(SbProgress){ note_progress, self }, &self->error));
}

static void
on_cancelled (SbAnswer answer, gpointer data)
{
  SbFileJob *self = data;

  self->is_cancelled = TRUE;
}

static gboolean
show_progress (gpointer data)
{
  SbFileJob *self = data;

  self->is_cancelled |= !has_window (self);
  if (self->bar == NULL && !self->is_cancelled)
    {
      self->bar = g_object_ref_sink (GTK_PROGRESS_BAR (gtk_progress_bar_new ()));
      sb_accessible_set_name (self->bar, _ ("Progress"));
      g_set_weak_pointer (
          &self->dialog,
          sb_question_ask (&(SbQuestion){ self->doing, .details = GTK_WIDGET (self->bar),
                                          .dismiss = _ ("_Cancel") },
                           self->window, on_cancelled, g_rc_box_acquire (self), sb_file_job_unref));
      /* STOP has to stay within reach. */
      gtk_window_set_modal (self->dialog, FALSE);
    }
  if (self->bar != NULL && self->fraction > 0)
    gtk_progress_bar_set_fraction (self->bar, self->fraction);
  else if (self->bar != NULL)
    gtk_progress_bar_pulse (self->bar);
  return G_SOURCE_CONTINUE;
}

static void
on_worked (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbFileJob) self = data;

  g_task_propagate_boolean (G_TASK (result), NULL);
  g_application_release (g_application_get_default ());
  g_clear_handle_id (&self->progress_source, g_source_remove);
  if (self->dialog != NULL)
    gtk_window_destroy (self->dialog);
  g_clear_weak_pointer (&self->dialog);
  g_clear_object (&self->bar);
  if (has_window (self))
    self->next (self);
}

void
sb_file_job_run (SbFileJob *self, const char *doing, SbFileJobWork work, SbFileJobStep next)
{
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_worked, g_rc_box_acquire (self));

  /* Closing the window cancels the work, which then has its draft to remove. */
  g_application_hold (g_application_get_default ());
  g_clear_error (&self->error);
  self->doing = doing;
  self->work = work;
  self->next = next;
  self->fraction = 0;
  self->is_cancelled = FALSE;
  self->progress_source = g_timeout_add (PROGRESS_PERIOD_MS, show_progress, self);
  g_task_set_task_data (task, self, NULL);
  g_task_run_in_thread (task, work_in_thread);
}

gboolean
sb_file_job_complain (const SbFileJob *self, const char *heading)
{
  g_autofree char *body = self->error != NULL ? g_utf8_make_valid (self->error->message, -1) : NULL;

  if (body != NULL && !g_error_matches (self->error, SB_ERROR, SB_ERROR_CANCELLED))
    gtk_window_set_modal (sb_question_ask (&(SbQuestion){ heading, body, .dismiss = _ ("_Close") },
                                           self->window, NULL, NULL, NULL),
                          FALSE);
  return body != NULL;
}

char *
sb_file_job_suggest_name (const SbFileJob *self, const char *suffix)
{
  g_autofree char *name = g_filename_display_basename (self->source);

  if (strrchr (name, '.') != NULL)
    *strrchr (name, '.') = '\0';
  return g_strconcat (name, suffix, NULL);
}
