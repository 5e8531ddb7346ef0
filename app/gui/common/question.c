#include "app/gui/common/question.h"

#include <adwaita.h>
#include <glib/gi18n.h>

static const char *const responses[] = {
  [SB_ANSWER_DISMISS] = "dismiss",
  [SB_ANSWER_ALTERNATIVE] = "alternative",
  [SB_ANSWER_ACCEPT] = "accept",
};

typedef struct
{
  SbAnswerFunc answered;
  gpointer data;
  GDestroyNotify destroy;
} Listener;

static void
free_listener (gpointer data, GClosure *closure)
{
  Listener *listener = data;

  if (listener->destroy != NULL)
    listener->destroy (listener->data);
  g_free (listener);
}

static void
on_response (AdwMessageDialog *dialog, const char *response, Listener *listener)
{
  /* A double click must not answer twice. */
  SbAnswerFunc answered = listener->answered;

  listener->answered = NULL;
  for (guint answer = 0; answer < G_N_ELEMENTS (responses); answer++)
    if (answered != NULL && g_str_equal (response, responses[answer]))
      answered (answer, listener->data);
}

static char *
make_body (const SbQuestion *self)
{
  if (self->motor == NULL || !self->motor->simulated)
    return g_strdup (self->body);
  return g_strjoin ("\n\n", _ ("This motor is simulated."),
                    self->body != NULL && *self->body != '\0' ? self->body : NULL, NULL);
}

GtkWindow *
sb_question_ask (const SbQuestion *self,
                 GtkWindow *parent,
                 SbAnswerFunc answered,
                 gpointer data,
                 GDestroyNotify destroy)
{
  const char *labels[] = { self->dismiss, self->alternative, self->accept };
  g_autofree char *body = make_body (self);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, self->heading, body));
  Listener listener = { answered, data, destroy };

  for (guint answer = 0; answer < G_N_ELEMENTS (responses); answer++)
    if (labels[answer] != NULL)
      adw_message_dialog_add_response (dialog, responses[answer], labels[answer]);
  if (self->destructive)
    adw_message_dialog_set_response_appearance (dialog, responses[SB_ANSWER_ACCEPT],
                                                ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, responses[SB_ANSWER_DISMISS]);
  adw_message_dialog_set_close_response (dialog, responses[SB_ANSWER_DISMISS]);
  adw_message_dialog_set_extra_child (dialog, self->details);
  g_signal_connect_data (dialog, "response", G_CALLBACK (on_response),
                         g_memdup2 (&listener, sizeof listener), free_listener, G_CONNECT_DEFAULT);

  gtk_window_set_title (GTK_WINDOW (dialog), self->heading);
  gtk_window_set_focus (GTK_WINDOW (dialog), gtk_window_get_default_widget (GTK_WINDOW (dialog)));
  gtk_window_present (GTK_WINDOW (dialog));
  /* Presenting gives the focus to the details, which would take the Enter meant for Cancel. */
  if (self->destructive)
    gtk_window_set_focus (GTK_WINDOW (dialog), gtk_window_get_default_widget (GTK_WINDOW (dialog)));
  return GTK_WINDOW (dialog);
}

typedef struct
{
  SbOperation *operation;
  guint question;
} Asking;

static void
answer_operation (SbAnswer answer, gpointer data)
{
  const Asking *asking = data;

  sb_operation_answer (asking->operation, asking->question, answer == SB_ANSWER_ACCEPT);
}

/* A dialog that goes down with its parent has said no. */
static void
free_asking (gpointer data)
{
  g_autofree Asking *asking = data;

  answer_operation (SB_ANSWER_DISMISS, asking);
  g_object_unref (asking->operation);
}

GtkWindow *
sb_question_ask_operation (const SbQuestion *self, GtkWindow *parent, SbOperation *operation)
{
  Asking asking = { g_object_ref (operation), sb_operation_get_question (operation) };
  GtkWindow *dialog = sb_question_ask (self, parent, answer_operation,
                                       g_memdup2 (&asking, sizeof asking), free_asking);

  g_signal_connect_object (sb_operation_get_cancellable (operation), "cancelled",
                           G_CALLBACK (gtk_window_close), dialog, G_CONNECT_SWAPPED);
  return dialog;
}

void
sb_question_set_acceptable (GtkWindow *dialog, gboolean acceptable)
{
  adw_message_dialog_set_response_enabled (ADW_MESSAGE_DIALOG (dialog), responses[SB_ANSWER_ACCEPT],
                                           acceptable);
}

void
sb_question_accept (GtkWindow *dialog)
{
  if (!adw_message_dialog_get_response_enabled (ADW_MESSAGE_DIALOG (dialog),
                                                responses[SB_ANSWER_ACCEPT]))
    return;
  adw_message_dialog_response (ADW_MESSAGE_DIALOG (dialog), responses[SB_ANSWER_ACCEPT]);
  gtk_window_close (dialog);
}
