/* A wizard on the terminal. */

#include "app/cli/commands.h"

#include "app/core/operations/wizard.h"
#include "app/core/service/manual-step.h"

#include <unistd.h>

static gboolean takes_offer;
static gboolean has_reported;
static gboolean has_taken_offer;
static guint logged_step;

void
cli_offer_power_cycle (const Cli *cli, guint handle)
{
  SbConnection *connection = SB_CONNECTION (cli->source);

  /* A script is left to see what it would see if nobody were at the switch. */
  if (!cli->typed.yes && sb_manual_step_can_simulate (SB_MANUAL_CYCLE_POWER, connection) &&
      cli_confirm (cli, _ ("Simulate a power cycle?"), NULL))
    sb_manual_step_simulate (SB_MANUAL_CYCLE_POWER, connection, handle);
}

static void
on_progressed (SbWizardOperation *operation, const Cli *cli)
{
  const SbWizardView *view = sb_wizard_operation_get_view (operation);

  if (view->step != logged_step)
    {
      cli_end_progress ();
      cli_log ("%s", view->text);
      if (view->manual_step == SB_MANUAL_CYCLE_POWER)
        cli_offer_power_cycle (cli, view->handle);
    }
  logged_step = view->step;
  if (!isnan (view->progress))
    cli_show_progress (view->progress);
}

static gboolean
ask (const Cli *cli, const SbWizardView *view, GError **error)
{
  g_autofree char *question =
      g_strdup_printf ("%s%s%s?", view->promise != NULL ? view->promise : "",
                       view->promise != NULL ? " " : "", view->accept);

  cli_log ("%s", view->text);
  /* What neither moves the motor nor writes ROM needs no --yes. */
  return (!view->is_grave && !isatty (STDIN_FILENO)) || cli_confirm (cli, question, error);
}

static void
report (Cli *cli, const SbWizardView *view)
{
  g_autoptr (CliTable) table = cli_table_new ();
  JsonArray *flaws = NULL;

  has_reported = TRUE;
  cli_introduce_motor (cli);
  cli_json_set_text (cli->json, "verdict", sb_conclusion_get_name (view->conclusion));
  cli_json_set_text (cli->json, "text", view->text);
  for (const SbFact *fact = view->facts; fact < view->facts + view->n_facts; fact++)
    {
      g_autofree char *text = sb_fact_to_text (fact);

      if (fact->word != NULL)
        cli_json_set_text (cli->json, fact->key, fact->word);
      else
        cli_json_set_number (cli->json, fact->key, fact->value);
      cli_table_add (table, fact->label, text, NULL);
    }
  if (view->has_encoder)
    flaws = cli_json_add_array (cli->json, "flaws");
  for (guint i = 0; flaws != NULL && i < view->encoder.n_flaws; i++)
    {
      JsonObject *flaw = cli_json_append_object (flaws);

      cli_json_set_text (flaw, "kind", view->encoder.flaws[i].is_dead ? "dead-spot" : "jump");
      cli_json_set_number (flaw, "at_deg", view->encoder.flaws[i].at_deg);
      cli_json_set_number (flaw, "width_deg", view->encoder.flaws[i].width_deg);
    }
  if (view->conclusion <= SB_CONCLUSION_UNVERIFIED)
    cli_print (cli, "%s: %s", sb_conclusion_get_label (view->conclusion), view->text);
  cli_print_table (cli, table);
}

/* --yes alone does not change a profile, since that changes what later commands' numbers mean. */
static gboolean
answer_offer (const Cli *cli, const SbWizardView *view)
{
  g_autofree char *question = g_strconcat (view->accept, "?", NULL);

  has_taken_offer = takes_offer || (!cli->typed.yes && cli_confirm (cli, question, NULL));
  return has_taken_offer;
}

static gboolean
answer (Cli *cli, SbOperation *operation, GError **error)
{
  const SbWizardView *view = sb_wizard_operation_get_view (SB_WIZARD_OPERATION (operation));
  g_autofree char *motor = cli_describe_motor (cli);

  cli_end_progress ();
  if (sb_operation_get_question (operation) == 1)
    cli_log ("%s:", motor);
  if (!view->is_offer)
    return ask (cli, view, error);
  report (cli, view);
  return answer_offer (cli, view);
}

gboolean
cli_run_wizard (Cli *cli, SbWizard *wizard, gboolean stores, GError **error)
{
  g_autoptr (SbWizardOperation) operation = sb_wizard_operation_new (wizard);
  const SbWizardView *view = sb_wizard_operation_get_view (operation);
  g_autoptr (GError) cause = NULL;

  takes_offer = stores;
  g_signal_connect (operation, "progressed", G_CALLBACK (on_progressed), cli);
  cli_run (cli, operation, answer, &cause);
  cli_end_progress ();
  /* After a signal, the verdict tells more. */
  if (cause != NULL && !g_error_matches (cause, SB_ERROR, SB_ERROR_CANCELLED))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  if (!has_reported && view->conclusion != SB_CONCLUSION_REFUSED)
    report (cli, view);
  if (view->conclusion > SB_CONCLUSION_UNVERIFIED)
    {
      g_set_error_literal (error, SB_ERROR,
                           view->conclusion == SB_CONCLUSION_REFUSED && !view->is_offer
                               ? SB_ERROR_REFUSED
                               : SB_ERROR_FAILED,
                           view->text);
      return FALSE;
    }
  if (view->is_offer)
    cli_log ("%s",
             has_taken_offer ? view->text : _ ("The profile is unchanged; --store updates it."));
  return TRUE;
}
