#include "app/core/session/checklist.h"

#include "app/core/parameters/plan.h"
#include "app/core/session/outcomes.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

const char *
sb_mark_get_label (SbMark mark)
{
  static const char *const labels[SB_N_MARKS] = { N_ ("Failed"), N_ ("Not verified"),
                                                  N_ ("Verified"), N_ ("Not done"),
                                                  N_ ("Until power-off") };

  return _ (labels[mark]);
}

static void
clear_item (gpointer data)
{
  g_free (((SbCheckItem *) data)->text);
}

/* Takes `text`. */
static void
add (GArray *items, SbMark mark, char *text)
{
  g_array_append_vals (items, &(SbCheckItem){ mark, text }, 1);
}

static gboolean
has_result (const SbRecord *record, const char *result)
{
  return g_strcmp0 (record->result, result) == 0;
}

static void
add_wizard (GArray *items, const SbWizardOutcome *outcome, const char *title, gboolean is_expected)
{
  const char *verdict = _ ("The command was sent, but the session has no result.");
  g_autofree char *recorded =
      outcome->record.result != NULL ? sb_record_describe_reasons (&outcome->record) : NULL;
  SbMark mark = SB_MARK_UNVERIFIED;

  if (!outcome->is_done)
    {
      if (is_expected)
        add (items, SB_MARK_NOT_DONE, g_strdup (title));
      return;
    }
  if (outcome->conclusion == SB_CONCLUSION_VERIFIED)
    mark = outcome->is_temporary ? SB_MARK_TEMPORARY : SB_MARK_VERIFIED;
  else if (outcome->conclusion == SB_CONCLUSION_FAILED)
    mark = SB_MARK_FAILED;
  if (outcome->has_lapsed)
    verdict = sb_wizard_outcome_explain_lapse (outcome);
  else if (recorded != NULL)
    verdict = recorded;
  add (items, mark, g_strdup_printf ("%s: %s", title, verdict));
}

static void
add_write (GArray *items, const SbStanding *standing, const SbMotor *motor)
{
  const SbRecord *write = standing->write;
  g_autofree char *value = sb_standing_format (standing, motor, write->new_value);
  gboolean is_read = has_result (write, sb_result_get_name (SB_RESULT_READ_BACK));
  SbMark mark = SB_MARK_UNVERIFIED;
  const char *name = sb_parameter_get_display_name (standing->parameter);
  const char *store = standing->store == SB_STORE_RAM ? "RAM" : "ROM";
  char *text;

  if (standing->check != NULL && has_result (standing->check, "replaced"))
    text = g_strdup_printf (_ ("%s = %s in %s: a restart replaced it."), name, value, store);
  else if (standing->check != NULL)
    {
      mark = has_result (standing->check, "survived") ? SB_MARK_VERIFIED : SB_MARK_FAILED;
      text = mark == SB_MARK_VERIFIED
                 ? g_strdup_printf (_ ("%s = %s in %s: it survived a restart."), name, value, store)
                 : g_strdup_printf (_ ("%s = %s in %s: it did not survive a restart."), name, value,
                                    store);
    }
  else if (has_result (write, sb_result_get_name (SB_RESULT_FAILED)))
    {
      mark = SB_MARK_FAILED;
      text = g_strdup_printf (_ ("%s = %s in %s: the motor did not apply it."), name, value, store);
    }
  else if (!is_read && !has_result (write, sb_result_get_name (SB_RESULT_UNVERIFIED)))
    text =
        g_strdup_printf (_ ("%s = %s in %s: it was sent, but not confirmed."), name, value, store);
  else if (standing->store == SB_STORE_ROM)
    text = g_strdup_printf (_ ("%s = %s in %s: it was accepted, but not checked after a restart."),
                            name, value, store);
  else if (is_read)
    {
      mark = SB_MARK_VERIFIED;
      text =
          g_strdup_printf (_ ("%s = %s in %s: it was read back, and lasts only until power-off."),
                           name, value, store);
    }
  else
    text = g_strdup_printf (_ ("%s = %s in %s: it was accepted, but cannot be read back."), name,
                            value, store);
  add (items, mark, text);
}

static gint
compare_marks (gconstpointer a, gconstpointer b)
{
  return (int) ((const SbCheckItem *) a)->mark - (int) ((const SbCheckItem *) b)->mark;
}

GArray *
sb_checklist_make (const SbTimeline *timeline, const SbMotor *motor)
{
  GArray *items = g_array_new (FALSE, FALSE, sizeof (SbCheckItem));
  g_autoptr (GArray) standings = sb_timeline_list_standings (timeline, motor, G_MAXINT64);
  SbWizardOutcomes outcomes = sb_wizard_outcomes_read (timeline, motor);

  g_array_set_clear_func (items, clear_item);
  add_wizard (items, &outcomes.of[SB_EVENT_READDRESS], _ ("Change of ID or bit rate"), FALSE);
  add_wizard (items, &outcomes.of[SB_EVENT_CALIBRATION], _ ("Calibration"),
              sb_motor_can_calibrate (motor));
  add_wizard (items, &outcomes.of[SB_EVENT_ENCODER_CHECK], _ ("Encoder check"), TRUE);
  add_wizard (items, &outcomes.of[SB_EVENT_ZERO], _ ("Zero"), TRUE);
  add_wizard (items, &outcomes.of[SB_EVENT_CLEAR], _ ("Clearing faults"), FALSE);
  for (guint i = 0; i < standings->len; i++)
    {
      const SbStanding *standing = &g_array_index (standings, SbStanding, i);

      if (standing->write != NULL && standing->write->kind == SB_EVENT_WRITE)
        add_write (items, standing, motor);
    }
  g_array_sort (items, compare_marks);
  return items;
}
