/* A wizard on the terminal. */

#include "app/cli/commands.h"

#include <glib/gi18n.h>
#include <math.h>
#include <unistd.h>

static void
on_changed (const SbWizardView *view, gpointer data)
{
  guint *told_step = data;

  if (view->step != *told_step)
    cli_end_progress ();
  if (view->stage != SB_STAGE_WORKING)
    return;
  if (view->step != *told_step)
    cli_log ("%s", view->text);
  *told_step = view->step;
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

  cli->motor = sb_bus_get_motor (cli->bus, view->handle);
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
answer_offer (Cli *cli, SbWizard *wizard, gboolean takes_offer, GError **error)
{
  const SbWizardView *view = sb_wizard_get_view (wizard);
  g_autofree char *question = g_strconcat (view->accept, "?", NULL);

  if (!takes_offer && (cli->typed.yes || !cli_confirm (cli, question, NULL)))
    {
      cli_log (_ ("The profile is left as it is; --store changes it."));
      return TRUE;
    }
  sb_wizard_advance (wizard, cli->bus);
  if (view->conclusion > SB_CONCLUSION_UNVERIFIED)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, view->text);
  else
    cli_log ("%s", view->text);
  return view->conclusion <= SB_CONCLUSION_UNVERIFIED;
}

gboolean
cli_guide (Cli *cli, SbWizard *wizard, gboolean takes_offer, GError **error)
{
  g_autoptr (SbWizard) owned = wizard;
  const SbWizardView *view = sb_wizard_get_view (owned);
  g_autofree char *motor = cli_describe_motor (cli);
  guint told_step = 0;

  sb_wizard_set_listener (wizard, on_changed, &told_step);
  sb_wizard_advance (wizard, cli->bus);
  if (view->stage == SB_STAGE_ASKING)
    cli_log ("%s:", motor);
  while (view->stage == SB_STAGE_ASKING && !view->is_offer)
    {
      if (!ask (cli, view, error))
        return FALSE;
      sb_wizard_advance (wizard, cli->bus);
    }
  if (view->conclusion != SB_CONCLUSION_REFUSED)
    report (cli, view);
  if (view->conclusion <= SB_CONCLUSION_UNVERIFIED)
    return !view->is_offer || answer_offer (cli, wizard, takes_offer, error);
  g_set_error_literal (
      error, SB_ERROR,
      view->conclusion == SB_CONCLUSION_REFUSED ? SB_ERROR_REFUSED : SB_ERROR_FAILED, view->text);
  return FALSE;
}
