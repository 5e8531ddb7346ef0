/* The one place that knows AdwMessageDialog, which later versions of libadwaita replace. */
#pragma once

#include "app/core/operations/operation.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* All text is plain and translated; the answers' labels have mnemonics. */
typedef struct
{
  const char *heading;
  const char *body;
  GtkWidget *details;      /* optional and floating */
  const char *dismiss;     /* the default, and what closing the dialog means */
  const char *alternative; /* optional */
  const char *accept;      /* optional */
  gboolean destructive;    /* whether `accept` is */
  const SbMotor *motor;    /* optional; the body then says whether it is simulated */
} SbQuestion;

typedef enum
{
  SB_ANSWER_DISMISS,
  SB_ANSWER_ALTERNATIVE,
  SB_ANSWER_ACCEPT,
} SbAnswer;

typedef void (*SbAnswerFunc) (SbAnswer answer, gpointer data);

/* Shows a modal dialog, and returns it without a reference. `answered` is called once, or never if
 * the dialog goes down with its parent. It and `destroy` may be NULL. */
GtkWindow *sb_question_ask (const SbQuestion *self,
                            GtkWindow *parent,
                            SbAnswerFunc answered,
                            gpointer data,
                            GDestroyNotify destroy);
/* The same for the question that `operation` is asking, which `accept` answers with yes. The dialog
 * closes by itself once that question is void, as after STOP. */
GtkWindow *
sb_question_ask_operation (const SbQuestion *self, GtkWindow *parent, SbOperation *operation);
/* For a question whose details are a field to fill in. It is accepted only while it may be. */
void sb_question_set_acceptable (GtkWindow *dialog, gboolean acceptable);
void sb_question_accept (GtkWindow *dialog);

G_END_DECLS
