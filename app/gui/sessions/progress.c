#include "app/gui/sessions/progress.h"

#include "app/gui/common/question.h"
#include "app/gui/common/util.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* Before the dialog shows, and between the pulses of its bar. */
#define PULSE_MS 300

typedef struct
{
  GtkWindow *window; /* weak */
  SbOperation *operation;
  const char *doing;
  SbProgressDone done;
  gpointer data;
  GDestroyNotify destroy;

  GtkWindow *dialog;   /* weak */
  GtkProgressBar *bar; /* it outlasts a dialog that the user has dismissed */
  guint pulse_source;
} Progress;

static gboolean
is_open (GtkWindow *window)
{
  return window != NULL && gtk_widget_get_realized (GTK_WIDGET (window));
}

static void
on_dismissed (SbAnswer answer, gpointer operation)
{
  sb_operation_cancel (operation);
}

static void
open_dialog (Progress *self)
{
  SbQuestion question = { self->doing, .dismiss = _ ("_Cancel") };

  question.details = gtk_progress_bar_new ();
  self->bar = g_object_ref_sink (GTK_PROGRESS_BAR (question.details));
  sb_accessible_set_name (self->bar, _ ("Progress"));
  g_set_weak_pointer (&self->dialog,
                      sb_question_ask (&question, self->window, on_dismissed,
                                       g_object_ref (self->operation), g_object_unref));
  /* STOP has to stay within reach. */
  gtk_window_set_modal (self->dialog, FALSE);
}

static gboolean
on_pulse (gpointer data)
{
  Progress *self = data;
  double fraction = sb_operation_get_fraction (self->operation);

  if (!is_open (self->window))
    return G_SOURCE_CONTINUE;
  if (self->bar == NULL)
    open_dialog (self);
  if (fraction > 0)
    gtk_progress_bar_set_fraction (self->bar, fraction);
  else
    gtk_progress_bar_pulse (self->bar);
  return G_SOURCE_CONTINUE;
}

static void
on_state_changed (Progress *self)
{
  g_clear_handle_id (&self->pulse_source, g_source_remove);
  if (self->dialog != NULL)
    gtk_window_destroy (self->dialog);
  g_clear_weak_pointer (&self->dialog);
  g_clear_object (&self->bar);
  if (sb_operation_get_state (self->operation) == SB_OPERATION_WORKING)
    self->pulse_source = g_timeout_add (PULSE_MS, on_pulse, self);
}

static void
on_ended (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autofree Progress *self = data;
  g_autoptr (GError) error = NULL;

  sb_operation_run_finish (self->operation, result, &error);
  if (is_open (self->window))
    self->done (self->window, self->operation, error, self->data);
  if (self->destroy != NULL)
    self->destroy (self->data);
  g_clear_weak_pointer (&self->window);
  g_object_unref (self->operation);
  g_application_release (g_application_get_default ());
}

void
sb_progress_run (GtkWindow *window,
                 SbOperation *operation,
                 const char *doing,
                 SbProgressDone done,
                 gpointer data,
                 GDestroyNotify destroy)
{
  Progress *self = g_new (Progress, 1);

  *self = (Progress){ NULL, operation, doing, done, data, destroy };
  g_set_weak_pointer (&self->window, window);
  if (is_open (window))
    g_signal_connect_object (window, "unrealize", G_CALLBACK (sb_operation_cancel), operation,
                             G_CONNECT_SWAPPED);
  else
    sb_operation_cancel (operation);
  /* What is cancelled by closing the window still has its draft to remove. */
  g_application_hold (g_application_get_default ());
  g_signal_connect_swapped (operation, "notify::state", G_CALLBACK (on_state_changed), self);
  sb_operation_run_async (operation, on_ended, self);
}

gboolean
sb_progress_show_error (GtkWindow *window, const char *heading, const GError *error)
{
  g_autofree char *body = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;
  SbQuestion question = { heading, body, .dismiss = _ ("_Close") };

  if (error != NULL && !g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    gtk_window_set_modal (sb_question_ask (&question, window, NULL, NULL, NULL), FALSE);
  return error != NULL;
}
