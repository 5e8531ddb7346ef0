/* What is shown is always a plan that the operation is asking about. A tick makes another plan, and
 * nothing can be saved until that has arrived. */
#include "app/gui/tune/save-dialog.h"

#include "app/gui/common/plan-details.h"
#include "app/gui/tune/dialog-flow.h"
#include "app/gui/tune/write-dialogs.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

typedef struct
{
  SbDialogFlow flow;
  GArray *candidates;          /* SbRomCandidate; `is_advised` follows its tick */
  SbWriteOperation *operation; /* NULL while there is none */
  GtkWindow *dialog;           /* NULL until there is something to show, and once it has gone */
  gboolean is_outdated;        /* the ticks have changed since the operation began */
  gboolean is_answered;
} Save;

static void make_plan (Save *self);

static void
clear_save (gpointer data)
{
  Save *self = data;

  g_clear_pointer (&self->candidates, g_array_unref);
  g_clear_object (&self->operation);
}

static const SbChange *
find_change (const SbPlan *plan, const SbParameter *parameter)
{
  for (guint i = 0; plan != NULL && i < plan->changes->len; i++)
    if (g_array_index (plan->changes, SbChange, i).parameter == parameter)
      return &g_array_index (plan->changes, SbChange, i);
  return NULL;
}

static gboolean
is_candidate (const Save *self, const SbParameter *parameter)
{
  for (guint i = 0; i < self->candidates->len; i++)
    if (g_array_index (self->candidates, SbRomCandidate, i).edit.parameter == parameter)
      return TRUE;
  return FALSE;
}

static void
add_candidate (const Save *self, guint index, const SbPlan *plan)
{
  const SbRomCandidate *candidate = &g_array_index (self->candidates, SbRomCandidate, index);
  const SbParameter *parameter = candidate->edit.parameter;
  const SbChange *change = find_change (plan, parameter);
  g_autofree char *value = sb_raw_to_text (candidate->edit.raw, parameter,
                                           sb_parameter_editor_get_motor (self->flow.editor));
  g_autofree char *left_out = g_strdup_printf (_ ("%s is not saved"), value);

  sb_details_add_choice (self->flow.details, index, sb_parameter_get_label (parameter),
                         candidate->is_advised, FALSE);
  if (change != NULL)
    sb_plan_add_change_cells (plan, change, self->flow.details);
  else
    {
      sb_details_add_cell (self->flow.details, NULL, "");
      sb_details_add_cell (self->flow.details, "dim-label", left_out);
    }
}

/* `plan` may be NULL, and `note` then says why. */
static void
fill (const Save *self, const SbPlan *plan, const char *note)
{
  SbDetails *details = self->flow.details;

  sb_details_clear (details);
  sb_details_add_row (details, "heading", _ ("Parameter"), _ ("In ROM"), _ ("After Saving"), NULL);
  for (guint i = 0; i < self->candidates->len; i++)
    add_candidate (self, i, plan);
  if (plan == NULL)
    {
      sb_details_add_note (details, note);
      return;
    }
  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);

      if (is_candidate (self, change->parameter))
        continue;
      sb_details_add_row (details, "dim-label", sb_parameter_get_label (change->parameter), NULL);
      sb_plan_add_change_cells (plan, change, details);
    }
  for (guint i = 0; i < plan->notes->len; i++)
    sb_details_add_note (details, plan->notes->pdata[i]);
}

static void
on_ticked (SbDetails *details, Save *self)
{
  if (self->dialog == NULL || self->is_answered)
    return;
  for (guint i = 0; i < self->candidates->len; i++)
    g_array_index (self->candidates, SbRomCandidate, i).is_advised =
        sb_details_is_chosen (details, i);
  sb_question_set_acceptable (self->dialog, FALSE);
  self->is_outdated = TRUE;
  if (self->operation != NULL)
    sb_operation_cancel (SB_OPERATION (self->operation));
  else
    make_plan (self);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  Save *self = data;

  self->is_answered = TRUE;
  if (self->operation == NULL)
    return;
  if (answer == SB_ANSWER_ACCEPT && !self->is_outdated)
    sb_operation_answer (SB_OPERATION (self->operation), SB_QUESTION_PREVIEW, TRUE);
  else
    sb_operation_cancel (SB_OPERATION (self->operation));
}

/* A dialog that goes down with its parent has said no. */
static void
on_dialog_gone (gpointer data)
{
  Save *self = data;

  self->dialog = NULL;
  if (!self->is_answered)
    on_answered (SB_ANSWER_DISMISS, self);
  sb_dialog_flow_release (self);
}

static void
show (Save *self, const SbPlan *plan, const char *note)
{
  g_autofree char *motor = sb_motor_get_title (sb_parameter_editor_get_motor (self->flow.editor));
  SbQuestion question = { _ ("Save to ROM?"),
                          motor,
                          GTK_WIDGET (self->flow.details),
                          _ ("_Cancel"),
                          .accept = _ ("_Save"),
                          .destructive = TRUE };

  if (self->is_answered || !sb_dialog_flow_is_open (&self->flow))
    {
      on_answered (SB_ANSWER_DISMISS, self);
      return;
    }
  fill (self, plan, note);
  if (self->dialog == NULL)
    {
      self->dialog = sb_question_ask (&question, self->flow.window, on_answered,
                                      g_rc_box_acquire (self), on_dialog_gone);
      g_signal_connect_object (sb_parameter_editor_get_connection (self->flow.editor), "closed",
                               G_CALLBACK (gtk_window_close), self->dialog, G_CONNECT_SWAPPED);
    }
  sb_question_set_acceptable (self->dialog, plan != NULL);
}

static void
on_asked (SbWriteOperation *operation, Save *self)
{
  show (self, sb_write_operation_get_plan (operation), NULL);
}

static void
on_ended (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbDialogFlow) flow = data;
  Save *self = data;
  g_autoptr (SbWriteOperation) operation = g_steal_pointer (&self->operation);
  g_autoptr (GError) error = NULL;

  sb_parameter_editor_run_finish (flow->editor, result, &error);
  if (self->is_answered && flow->window != NULL)
    sb_write_dialogs_conclude (flow->editor, GTK_WIDGET (flow->window), operation, error);
  else if (self->is_outdated && !self->is_answered)
    make_plan (self);
  /* With other ticks it may yet work. */
  else if (self->dialog != NULL || (error != NULL && self->candidates->len > 1))
    show (self, NULL, error != NULL ? error->message : _ ("ROM already has the ticked values."));
}

static void
make_plan (Save *self)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  self->is_outdated = FALSE;
  for (guint i = 0; i < self->candidates->len; i++)
    if (g_array_index (self->candidates, SbRomCandidate, i).is_advised)
      g_array_append_val (edits, g_array_index (self->candidates, SbRomCandidate, i).edit);
  if (edits->len == 0)
    {
      show (self, NULL, _ ("Tick the values that ROM should keep."));
      return;
    }
  self->operation =
      sb_typed_edits_new_save (sb_parameter_editor_get_edits (self->flow.editor), edits);
  g_signal_connect (self->operation, "asked", G_CALLBACK (on_asked), self);
  sb_parameter_editor_run_async (self->flow.editor, self->operation, on_ended,
                                 g_rc_box_acquire (self));
}

void
sb_save_dialog_show (SbParameterEditor *editor, GtkWidget *widget)
{
  g_autoptr (SbDialogFlow) flow = sb_dialog_flow_new (sizeof (Save), clear_save, editor, widget);
  Save *self = (Save *) flow;

  self->candidates = sb_parameter_editor_list_for_rom (editor);
  if (self->candidates == NULL)
    return;
  flow->details = g_object_ref_sink (sb_details_new ());
  g_signal_connect (flow->details, "chosen", G_CALLBACK (on_ticked), self);
  make_plan (self);
}
