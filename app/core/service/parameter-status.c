#include "app/core/service/parameter-status.h"

#include "app/core/operations/back-up.h"
#include "app/core/operations/check-persistence.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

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

/* SbChange: those that had to be sent, or all if none had. A restore names every value. */
static GPtrArray *
list_sent (const SbPlan *plan)
{
  gboolean is_needless = sb_plan_is_needless (plan);
  GPtrArray *sent = g_ptr_array_new ();

  for (guint i = 0; i < plan->changes->len; i++)
    if (is_needless || g_array_index (plan->changes, SbChange, i).result != SB_RESULT_NEEDLESS)
      g_ptr_array_add (sent, &g_array_index (plan->changes, SbChange, i));
  return sent;
}

char *
sb_parameter_status_describe_ram (const SbPlan *plan)
{
  g_autoptr (GPtrArray) sent = list_sent (plan);
  guint n_changes = sent->len;
  g_autoptr (GString) text = g_string_new (NULL);

  if (n_changes > MAX_SPELT_OUT)
    g_string_printf (text, ngettext ("%u value", "%u values", n_changes), n_changes);
  for (guint i = 0; i < n_changes && n_changes <= MAX_SPELT_OUT; i++)
    {
      const SbChange *change = sent->pdata[i];
      g_autofree char *value = sb_change_describe_new (change, plan);

      g_string_append_printf (text, "%s%s = %s", i > 0 ? ", " : "",
                              sb_parameter_get_label (change->parameter), value);
    }
  return g_strdup_printf (is_unverified (plan) ? _ ("Sent to RAM, which cannot be read back: %s")
                                               : _ ("Applied to RAM: %s"),
                          text->str);
}

static char *
describe_write (SbWriteOperation *write, SbTone *tone)
{
  const SbPlan *plan = sb_write_operation_get_plan (write);

  /* The user has to act on it, so it must not pass like a success. */
  if (plan->caveat != NULL && !sb_plan_is_needless (plan))
    return g_strjoin (" ", _ ("The values were sent to ROM."), plan->caveat, NULL);
  *tone = SB_TONE_SUCCESS;
  if (sb_plan_is_needless (plan) && !sb_write_operation_is_ram_edit (write))
    return g_strdup (_ ("The motor already has those values"));
  if (plan->store == SB_STORE_RAM)
    return sb_parameter_status_describe_ram (plan);
  if (is_unverified (plan))
    return g_strdup (_ ("Sent to ROM, which cannot be read back"));
  return g_strdup (plan->is_factory_reset ? _ ("Factory values restored") : _ ("Saved to ROM"));
}

static gboolean
have_all_survived (const GArray *values)
{
  for (guint i = 0; i < values->len; i++)
    if (g_array_index (values, SbCheckedValue, i).fate != SB_FATE_SURVIVED)
      return FALSE;
  return TRUE;
}

static char *
describe_survival (const GArray *values, SbTone *tone)
{
  *tone = SB_TONE_SUCCESS;
  return g_strdup (g_array_index (values, SbCheckedValue, 0).evidence == SB_EVIDENCE_WORD
                       ? _ ("The saved values survived the restart that you reported")
                       : _ ("The saved values survived the restart"));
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
  *tone = n_survived < n_saved ? SB_TONE_FAILURE : SB_TONE_NEUTRAL;
  return g_string_free (g_string_append (text, evidence), FALSE);
}

/* NULL if the error says it all. */
static char *
describe_check (SbPersistenceOperation *check, const GError *error, SbTone *tone)
{
  const GArray *values = sb_persistence_operation_get_values (check);

  if (values != NULL && have_all_survived (values))
    return describe_survival (values, tone);
  if (values != NULL)
    return describe_checked_values (values, sb_operation_get_motor (SB_OPERATION (check)), tone);
  if (sb_persistence_operation_needs_word (check))
    return g_strdup (
        _ ("No restart was seen. If you did cycle the power, choose Check and confirm it."));
  if (g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    return g_strdup (_ ("The check was cancelled."));
  return NULL;
}

static char *
describe_backup (SbBackUpOperation *back_up, SbTone *tone)
{
  g_autofree char *path = g_filename_display_basename (sb_back_up_operation_get_path (back_up));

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
