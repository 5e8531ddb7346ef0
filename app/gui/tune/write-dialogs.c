#include "app/gui/tune/write-dialogs.h"

#include "app/core/parameters/witness.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/tune/dialog-flow.h"

#include <glib/gi18n.h>

typedef struct
{
  SbDialogFlow flow;
  SbWriteOperation *operation;
  SbRestart on_accept; /* of the check that is offered */
} Write;

static void
clear_write (gpointer data)
{
  Write *self = data;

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
                       _ ("Only a restart shows what ROM really holds. It switches the drive off "
                          "and clears its RAM, so stop the motor and support its load first."));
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
                       _ ("This motor gives no sign of a restart, so please confirm it. Unplugging "
                          "only the data cable does not count."));
  question->heading = _ ("Did You Cycle the Power?");
  question->dismiss = _ ("Check _Later");
  question->alternative = _ ("Cycle the _Power");
  question->accept = _ ("_Yes, Check Now");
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

void
sb_write_dialogs_conclude (SbParameterEditor *editor,
                           GtkWidget *widget,
                           SbWriteOperation *operation,
                           const GError *error)
{
  g_autoptr (SbDialogFlow) flow = new_write (editor, widget);
  const SbPlan *plan = sb_write_operation_get_plan (operation);
  gboolean offers_check = sb_write_operation_offers_check (operation) &&
                          sb_values_have_unproven (sb_parameter_editor_get_values (editor));
  SbQuestion question = { _ ("Check the Saved Values?"), .dismiss = _ ("_Close") };
  SbDetails *details;

  /* The status says all there is to say. */
  if (!sb_write_operation_has_results (operation) || (error == NULL && !offers_check))
    return;
  details = error != NULL ? sb_plan_show_results (plan) : sb_details_new ();
  question.details = GTK_WIDGET (details);
  if (error != NULL)
    {
      question.heading = _ ("The Write Failed");
      sb_details_add_note (details, error->message);
    }
  else if (plan->caveat != NULL)
    sb_details_add_note (details, plan->caveat);
  if (offers_check)
    add_check_offer ((Write *) flow, &question);
  sb_dialog_flow_ask (flow, question, begin_check);
}

static void
on_written (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbDialogFlow) flow = data;
  g_autoptr (GError) error = NULL;

  sb_parameter_editor_run_finish (flow->editor, result, &error);
  if (flow->window != NULL)
    sb_write_dialogs_conclude (flow->editor, GTK_WIDGET (flow->window), ((Write *) flow)->operation,
                               error);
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
  sb_parameter_editor_run_async (editor, operation, on_written, self);
}

void
sb_write_dialogs_reset_factory (SbParameterEditor *editor, GtkWidget *widget)
{
  sb_write_dialogs_run (
      editor, widget,
      sb_write_operation_new_factory_reset (sb_parameter_editor_get_motor (editor)->handle));
}
