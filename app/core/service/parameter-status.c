#include "app/core/service/parameter-status.h"

#include "app/core/operations/back-up.h"
#include "app/core/operations/check-persistence.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* The list of events has them all. */
#define MAX_SPELT_OUT 2

static gboolean
is_unverified (const SbPlan *plan)
{
  for (guint i = 0; i < plan->changes->len; i++)
    if (g_array_index (plan->changes, SbChange, i).result == SB_RESULT_UNVERIFIED)
      return TRUE;
  return FALSE;
}

const char *
sb_parameter_status_get_heading (const SbPlan *plan)
{
  if (is_unverified (plan))
    return plan->store == SB_STORE_ROM ? _ ("Sent to ROM, but Unverified")
                                       : _ ("Sent to RAM, but Unverified");
  if (plan->is_factory_reset)
    return _ ("Factory Values Restored");
  return plan->store == SB_STORE_ROM ? _ ("Saved to ROM") : _ ("Applied to RAM");
}

char *
sb_parameter_status_describe_ram (const SbPlan *plan)
{
  guint n_changes = plan->changes->len;
  GString *text;

  if (n_changes > MAX_SPELT_OUT)
    return g_strdup_printf (is_unverified (plan)
                                ? ngettext ("%u value was accepted, but RAM cannot be read back.",
                                            "%u values were accepted, but RAM cannot be read back.",
                                            n_changes)
                                : ngettext ("%u value is in RAM, and was read back.",
                                            "%u values are in RAM, and were read back.", n_changes),
                            n_changes);
  text = g_string_new (NULL);
  for (guint i = 0; i < n_changes; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      g_autofree char *old = sb_change_describe_old (change, plan);
      g_autofree char *new = sb_change_describe_new (change, plan);
      g_autofree char *result = sb_change_describe_result (change, plan);

      if (i > 0)
        g_string_append_c (text, '\n');
      g_string_append_printf (text, _ ("%s in RAM, %s → %s: %s."), change->parameter->info->name,
                              old, new, result);
    }
  return g_string_free (text, FALSE);
}

static char *
describe_write (SbWriteOperation *write, SbTone *tone)
{
  const SbPlan *plan = sb_write_operation_get_plan (write);

  if (sb_write_operation_is_ram_edit (write))
    {
      *tone = SB_TONE_SUCCESS;
      return sb_parameter_status_describe_ram (plan);
    }
  if (sb_plan_is_needless (plan))
    return g_strdup (_ ("The motor has those values already, so nothing was written."));
  if (plan->caveat != NULL)
    return g_strdup (plan->caveat);
  if (!is_unverified (plan))
    *tone = SB_TONE_SUCCESS;
  return g_strdup (sb_parameter_status_get_heading (plan));
}

static char *
describe_checked_values (const GArray *values, const SbMotor *motor, SbTone *tone)
{
  gboolean spells_out = values->len <= MAX_SPELT_OUT;
  g_autofree char *evidence =
      sb_restart_describe_evidence (g_array_index (values, SbCheckedValue, 0).evidence);
  GString *text = g_string_new (NULL);
  guint n_survived = 0;
  guint n_saved = 0;

  for (guint i = 0; i < values->len; i++)
    {
      const SbCheckedValue *value = &g_array_index (values, SbCheckedValue, i);
      g_autofree char *verdict = sb_checked_value_describe (value, motor);

      n_survived += value->fate == SB_FATE_SURVIVED;
      n_saved += value->fate != SB_FATE_REPLACED;
      if (spells_out || value->fate == SB_FATE_REPLACED ||
          (value->fate != SB_FATE_SURVIVED && n_saved - n_survived <= MAX_SPELT_OUT))
        g_string_append_printf (text, "%s ", verdict);
    }
  if (!spells_out)
    {
      g_string_append_printf (text,
                              ngettext ("%u of %u saved value survived the restart.",
                                        "%u of %u saved values survived the restart.", n_saved),
                              n_survived, n_saved);
      g_string_append_c (text, ' ');
    }
  *tone = n_survived < n_saved    ? SB_TONE_FAILURE
          : n_saved < values->len ? SB_TONE_NEUTRAL
                                  : SB_TONE_SUCCESS;
  return g_string_free (g_string_append (text, evidence), FALSE);
}

/* NULL if the error says it all. */
static char *
describe_check (SbPersistenceOperation *check, const GError *error, SbTone *tone)
{
  const GArray *values = sb_persistence_operation_get_values (check);

  if (values != NULL)
    return describe_checked_values (values, sb_operation_get_motor (SB_OPERATION (check)), tone);
  if (sb_persistence_operation_needs_word (check))
    return g_strdup (
        _ ("Nothing shows a restart. If you cycled the power, press Check and say so."));
  if (g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    return g_strdup (_ ("The check was cancelled."));
  return NULL;
}

static char *
describe_backup (SbBackUpOperation *back_up, SbTone *tone)
{
  g_autofree char *path = g_filename_display_name (sb_back_up_operation_get_path (back_up));

  *tone = SB_TONE_SUCCESS;
  return g_strdup_printf (_ ("Backed up to %s"), path);
}

char *
sb_parameter_status_describe (SbOperation *operation, const GError *error, SbTone *tone)
{
  char *text = NULL;

  *tone = SB_TONE_NEUTRAL;
  if (SB_IS_PERSISTENCE_OPERATION (operation))
    text = describe_check (SB_PERSISTENCE_OPERATION (operation), error, tone);
  else if (error == NULL && SB_IS_WRITE_OPERATION (operation))
    text = describe_write (SB_WRITE_OPERATION (operation), tone);
  else if (error == NULL && SB_IS_BACK_UP_OPERATION (operation))
    text = describe_backup (SB_BACK_UP_OPERATION (operation), tone);

  /* Whoever has said no knows what came of it. */
  if (text != NULL || error == NULL || g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    return text;
  *tone = SB_TONE_FAILURE;
  return g_strdup (error->message);
}
