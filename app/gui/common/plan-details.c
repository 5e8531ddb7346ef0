#include "app/gui/common/plan-details.h"

#include <glib/gi18n.h>

SbDetails *
sb_plan_show_changes (const SbPlan *plan)
{
  SbDetails *details = sb_details_new ();
  guint n_needless = 0;

  sb_details_add_row (details, "heading", _ ("Parameter"), _ ("Old"), _ ("New"), NULL);
  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      g_autofree char *old = sb_change_describe_old (change, plan);
      g_autofree char *new = sb_change_describe_new (change, plan);

      if (change->result == SB_RESULT_NEEDLESS)
        n_needless++;
      else
        sb_details_add_row (details, NULL, change->parameter->info->name, old, new,
                            change->named ? NULL : _ ("saved too"), NULL);
    }
  if (n_needless > 0)
    {
      g_autofree char *note =
          g_strdup_printf (ngettext ("%u more value is in place already.",
                                     "%u more values are in place already.", n_needless),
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
                            change->parameter->info->name, new, result, NULL);
    }
  if (plan->caveat != NULL)
    sb_details_add_note (details, plan->caveat);
  if (plan->backup_path != NULL)
    {
      g_autofree char *path = g_filename_display_name (plan->backup_path);
      g_autofree char *note = g_strdup_printf (_ ("The backup from before is %s"), path);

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
