#include "app/gui/tune/write-dialogs.h"

#include "app/core/parameters/witness.h"
#include "app/core/service/parameter-status.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/tune/dialog-flow.h"

#include <glib/gi18n.h>

typedef struct
{
  SbDialogFlow flow;
  GArray *candidates; /* SbRomCandidate */
  SbWriteOperation *operation;
  SbRestart on_accept; /* of the check that is offered */
} Write;

static void
clear_write (gpointer data)
{
  Write *self = data;

  g_clear_pointer (&self->candidates, g_array_unref);
  g_clear_object (&self->operation);
}

static gpointer
new_write (SbParameterEditor *editor, GtkWidget *widget)
{
  return sb_dialog_flow_new (sizeof (Write), clear_write, editor, widget);
}

static void
begin_check (SbAnswer answer, gpointer data)
{
  const Write *self = data;

  if (answer != SB_ANSWER_DISMISS)
    sb_parameter_editor_check (
        self->flow.editor, answer == SB_ANSWER_ACCEPT ? self->on_accept : SB_RESTART_POWER_CYCLE);
}

static void
add_check_offer (Write *self, SbQuestion *question)
{
  SbDetails *details = SB_DETAILS (question->details);

  sb_details_add_note (details,
                       _ ("Only a restart proves what ROM holds. It switches the drive off and "
                          "clears its RAM, so stop the motor and support its load first."));
  sb_details_add_note (details, sb_witness_get_notice ());
  question->dismiss = _ ("Check _Later");
  question->alternative = _ ("Cycle the _Power");
  if (sb_motor_can_restart (sb_parameter_editor_get_motor (self->flow.editor)))
    question->accept = _ ("_Restart and Check");
  self->on_accept = SB_RESTART_COMMAND;
}

static void
add_request_for_word (Write *self, SbQuestion *question)
{
  sb_details_add_note (SB_DETAILS (question->details),
                       _ ("Nothing on this motor shows a restart, so the check rests on your word. "
                          "A pulled cable is no power cycle."));
  question->heading = _ ("Was the Power Cycled?");
  question->dismiss = _ ("Check _Later");
  question->alternative = _ ("Cycle the _Power");
  question->accept = _ ("It _Was Cycled");
  self->on_accept = SB_RESTART_DONE;
}

void
sb_write_dialogs_offer_check (SbParameterEditor *editor, GtkWidget *widget)
{
  g_autoptr (SbDialogFlow) flow = new_write (editor, widget);
  SbQuestion question = { _ ("Check the Saved Values?"), NULL, GTK_WIDGET (sb_details_new ()) };

  if (sb_parameter_editor_needs_word (editor))
    add_request_for_word ((Write *) flow, &question);
  else
    add_check_offer ((Write *) flow, &question);
  sb_dialog_flow_ask (flow, question, begin_check);
}

static void
show_results (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbDialogFlow) flow = data;
  Write *self = data;
  const SbPlan *plan = sb_write_operation_get_plan (self->operation);
  const SbValues *values = sb_parameter_editor_get_values (flow->editor);
  g_autoptr (GError) error = NULL;
  gboolean took = sb_parameter_editor_run_finish (flow->editor, result, &error);
  SbQuestion question = { .dismiss = _ ("_Close") };

  /* The status says all there is to say. */
  if (!sb_write_operation_has_results (self->operation) || sb_plan_is_needless (plan))
    return;
  question.heading = took ? _ ("Check the Saved Values?") : _ ("The Write Failed");
  question.details = GTK_WIDGET (sb_plan_show_results (plan));
  if (!took)
    sb_details_add_note (SB_DETAILS (question.details), error->message);
  if (sb_write_operation_offers_check (self->operation) && sb_values_have_unproven (values))
    add_check_offer (self, &question);
  sb_dialog_flow_ask (flow, question, begin_check);
}

static void
confirm (SbOperation *operation, Write *self)
{
  const SbPlan *plan = sb_write_operation_get_plan (self->operation);
  g_autofree char *motor = sb_motor_get_title (&plan->motor);
  SbQuestion question = { _ ("Apply to RAM?"), motor, .dismiss = _ ("_Cancel"),
                          .accept = _ ("_Apply") };

  if (!sb_dialog_flow_is_open (&self->flow))
    {
      sb_operation_cancel (operation);
      return;
    }
  if (plan->store == SB_STORE_ROM)
    {
      question.heading =
          plan->is_factory_reset ? _ ("Reset to Factory Values?") : _ ("Save to ROM?");
      question.accept = plan->is_factory_reset ? _ ("_Reset") : _ ("_Save");
      question.destructive = TRUE;
    }
  question.details = GTK_WIDGET (sb_plan_show_changes (plan));
  sb_question_ask_operation (&question, self->flow.window, operation);
}

void
sb_write_dialogs_run (SbParameterEditor *editor, GtkWidget *widget, SbWriteOperation *operation)
{
  Write *self = new_write (editor, widget);

  self->operation = operation;
  g_signal_connect (operation, "asked", G_CALLBACK (confirm), self);
  sb_parameter_editor_run_async (editor, operation, show_results, self);
}

static void
save_chosen (SbAnswer answer, gpointer data)
{
  const Write *self = data;
  SbParameterEditor *editor = self->flow.editor;
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  if (answer != SB_ANSWER_ACCEPT)
    return;
  for (guint i = 0; i < self->candidates->len; i++)
    {
      const SbRomCandidate *candidate = &g_array_index (self->candidates, SbRomCandidate, i);

      if (candidate->is_typed || sb_details_is_chosen (self->flow.details, i))
        g_array_append_val (edits, candidate->edit);
    }
  if (edits->len == 0)
    sb_parameter_editor_set_status (editor, SB_TONE_NEUTRAL,
                                    _ ("No value was ticked, so nothing was written."));
  else
    sb_write_dialogs_run (editor, GTK_WIDGET (self->flow.window),
                          sb_typed_edits_new_save (sb_parameter_editor_get_edits (editor), edits));
}

static void
offer_trials (Write *self)
{
  const SbMotor *motor = sb_parameter_editor_get_motor (self->flow.editor);
  SbDetails *details = sb_details_new ();
  SbQuestion question = { _ ("Which Values Should ROM Keep?"), NULL, GTK_WIDGET (details),
                          .accept = _ ("C_ontinue…") };

  for (guint i = 0; i < self->candidates->len; i++)
    {
      const SbRomCandidate *trial = &g_array_index (self->candidates, SbRomCandidate, i);
      g_autofree char *value = sb_raw_to_text (trial->edit.raw, trial->edit.parameter, motor);
      g_autofree char *label =
          g_strdup_printf (_ ("%s: %s, as in RAM"), trial->edit.parameter->info->name, value);

      sb_details_add_choice (details, i, label, trial->is_advised, FALSE);
    }
  sb_dialog_flow_ask (&self->flow, question, save_chosen);
}

void
sb_write_dialogs_save (SbParameterEditor *editor, GtkWidget *widget)
{
  g_autoptr (SbDialogFlow) flow = new_write (editor, widget);
  Write *self = (Write *) flow;

  self->candidates = sb_parameter_editor_list_for_rom (editor);
  if (self->candidates == NULL)
    return;
  if (g_array_index (self->candidates, SbRomCandidate, 0).is_typed)
    save_chosen (SB_ANSWER_ACCEPT, self);
  else
    offer_trials (self);
}

void
sb_write_dialogs_reset_factory (SbParameterEditor *editor, GtkWidget *widget)
{
  sb_write_dialogs_run (
      editor, widget,
      sb_write_operation_new_factory_reset (sb_parameter_editor_get_motor (editor)->handle));
}
