#include "app/gui/common/plan-details.h"

#include "proto/parameter-label.h"

#include <glib/gi18n.h>

void
sb_plan_add_change_cells (const SbPlan *plan, const SbChange *change, SbDetails *details)
{
  gboolean stays = change->result == SB_RESULT_NEEDLESS || change->raw == change->old.basis;
  g_autofree char *old = sb_change_describe_old (change, plan);
  g_autofree char *new = sb_change_describe_new (change, plan);
  g_autofree char *marked =
      stays ? g_strdup_printf (_ ("%s (unchanged)"), new) : g_strconcat ("→ ", new, NULL);

  sb_details_add_cell (details, stays ? "dim-label" : NULL, old);
  sb_details_add_cell (details, stays ? "dim-label" : "accent heading", marked);
}

SbDetails *
sb_plan_show_changes (const SbPlan *plan)
{
  SbDetails *details = sb_details_new ();
  guint n_needless = 0;

  sb_details_add_row (details, "heading", _ ("Parameter"), _ ("Old"), _ ("New"), NULL);
  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);

      n_needless += change->result == SB_RESULT_NEEDLESS;
      if (change->result == SB_RESULT_NEEDLESS)
        continue;
      sb_details_add_row (details, NULL, sb_parameter_get_label (change->parameter), NULL);
      sb_plan_add_change_cells (plan, change, details);
    }
  if (n_needless > 0)
    {
      g_autofree char *note =
          g_strdup_printf (ngettext ("%u other value stays as it is.",
                                     "%u other values stay as they are.", n_needless),
                           n_needless);

      sb_details_add_note (details, note);
    }
  for (guint i = 0; i < plan->notes->len; i++)
    sb_details_add_note (details, plan->notes->pdata[i]);
  return details;
}

SbDetails *
sb_plan_show_results (const SbPlan *plan)
{
  SbDetails *details = sb_details_new ();

  sb_details_add_row (details, "heading", _ ("Parameter"), _ ("New"), _ ("Result"), NULL);
  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      g_autofree char *new = sb_change_describe_new (change, plan);
      g_autofree char *result = sb_change_describe_result (change, plan);

      if (change->result != SB_RESULT_NEEDLESS)
        sb_details_add_row (details, change->result >= SB_RESULT_FAILED ? "error" : NULL,
                            sb_parameter_get_label (change->parameter), new, result, NULL);
    }
  if (plan->caveat != NULL)
    sb_details_add_note (details, plan->caveat);
  if (plan->backup_path != NULL)
    {
      g_autofree char *path = g_filename_display_name (plan->backup_path);
      g_autofree char *note = g_strdup_printf (_ ("The earlier values are backed up in %s"), path);

      sb_details_add_note (details, note);
    }
  return details;
}

char *
sb_motor_get_title (const SbMotor *motor)
{
  g_autofree char *label = sb_motor_get_label (motor);

  /* Translators: "Motor 1" or "Motor 1 (Shoulder)". */
  return motor->simulated ? g_strdup_printf (_ ("Simulated %s"), label) : g_steal_pointer (&label);
}
