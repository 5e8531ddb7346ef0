/* A row of dialogs about one motor's parameters. It stays with the motor that it began on, and ends
 * quietly if the connection or the window goes. */
#pragma once

#include "app/core/service/parameter-editor.h"
#include "app/gui/common/details.h"
#include "app/gui/common/question.h"

G_BEGIN_DECLS

/* The first member of each kind of flow. */
typedef struct
{
  SbParameterEditor *editor;
  GtkWindow *window;    /* weak */
  SbDetails *details;   /* of the latest question */
  GDestroyNotify clear; /* frees what the rest holds */
} SbDialogFlow;

/* Of `size` bytes, and counted with g_rc_box_acquire(). `widget` is any in the window. */
gpointer
sb_dialog_flow_new (gsize size, GDestroyNotify clear, SbParameterEditor *editor, GtkWidget *widget);
void sb_dialog_flow_release (gpointer self);
gboolean sb_dialog_flow_is_open (const SbDialogFlow *self);

/* Unless it says otherwise, the question names the motor and is dismissed with Cancel. `answered`,
 * which may be NULL, is given the flow. */
void sb_dialog_flow_ask (SbDialogFlow *self, SbQuestion question, SbAnswerFunc answered);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbDialogFlow, sb_dialog_flow_release)

G_END_DECLS
