#include "app/gui/tune/dialog-flow.h"

#include "app/gui/common/plan-details.h"

#include <glib/gi18n.h>

gpointer
sb_dialog_flow_new (gsize size, GDestroyNotify clear, SbParameterEditor *editor, GtkWidget *widget)
{
  SbDialogFlow *self = g_rc_box_alloc0 (size);

  self->editor = g_object_ref (editor);
  self->clear = clear;
  g_set_weak_pointer (&self->window, GTK_WINDOW (gtk_widget_get_root (widget)));
  /* A slider's write must not wait behind a dialog, and then come as a surprise. */
  sb_parameter_editor_set_live (editor, FALSE);
  return self;
}

static void
clear_flow (gpointer data)
{
  SbDialogFlow *self = data;

  self->clear (self);
  g_object_unref (self->editor);
  g_clear_weak_pointer (&self->window);
  g_clear_object (&self->details);
}

void
sb_dialog_flow_release (gpointer self)
{
  g_rc_box_release_full (self, clear_flow);
}

gboolean
sb_dialog_flow_is_open (const SbDialogFlow *self)
{
  return self->window != NULL && sb_parameter_editor_get_connection (self->editor) != NULL;
}

void
sb_dialog_flow_ask (SbDialogFlow *self, SbQuestion question, SbAnswerFunc answered)
{
  g_autofree char *motor = sb_motor_get_title (sb_parameter_editor_get_motor (self->editor));
  GtkWindow *dialog;

  g_clear_object (&self->details);
  self->details = SB_DETAILS (g_object_ref_sink (question.details));
  if (!sb_dialog_flow_is_open (self))
    return;
  if (question.body == NULL)
    question.body = motor;
  if (question.dismiss == NULL)
    question.dismiss = _ ("_Cancel");
  dialog = sb_question_ask (&question, self->window, answered, g_rc_box_acquire (self),
                            sb_dialog_flow_release);
  g_signal_connect_object (sb_parameter_editor_get_connection (self->editor), "closed",
                           G_CALLBACK (gtk_window_close), dialog, G_CONNECT_SWAPPED);
}
