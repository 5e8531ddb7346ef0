#include "app/core/session/outcomes.h"

#include "app/core/model/fingerprint.h"

#include <glib/gi18n.h>

static void
lapse (SbWizardOutcome *zero)
{
  if (!zero->is_done || zero->conclusion != SB_CONCLUSION_VERIFIED)
    return;
  zero->conclusion = SB_CONCLUSION_UNVERIFIED;
  zero->has_lapsed = TRUE;
}

static void
take_verdict (SbWizardOutcome *outcome, const SbRecord *record)
{
  SbConclusion conclusion = SB_CONCLUSION_UNVERIFIED;

  for (SbConclusion next = 0; next <= SB_CONCLUSION_REFUSED; next++)
    if (g_strcmp0 (record->result, sb_conclusion_get_name (next)) == 0)
      conclusion = next;
  /* A check that was left has changed nothing, so an earlier one still holds. */
  if (record->kind != SB_EVENT_ENCODER_CHECK || conclusion != SB_CONCLUSION_CANCELLED)
    *outcome = (SbWizardOutcome){ TRUE, conclusion, g_strcmp0 (record->store, "ram") == 0,
                                  .record = *record };
}

void
sb_wizard_outcomes_take (SbWizardOutcomes *self, const SbRecord *record)
{
  SbWizardOutcome *zero = &self->of[SB_EVENT_ZERO];

  switch (record->kind)
    {
    case SB_EVENT_CALIBRATION:
    case SB_EVENT_ENCODER_CHECK:
    case SB_EVENT_ZERO:
    case SB_EVENT_READDRESS:
    case SB_EVENT_CLEAR:
      take_verdict (&self->of[record->kind], record);
      break;

    case SB_EVENT_RESTART:
    case SB_EVENT_RESTARTED:
    case SB_EVENT_CHECK:
    case SB_EVENT_MOTOR_SILENT:
    case SB_EVENT_EXPECTED_SILENCE:
    case SB_EVENT_LINK_LOST:
      if (zero->is_temporary)
        lapse (zero);
      break;

    case SB_EVENT_WRITE:
      if (g_strcmp0 (record->parameter, SB_MARK_OFFSET) == 0)
        lapse (zero);
      break;

    default:
      break;
    }
}

/* Between two connections the power may have been off, unless the offset shows otherwise. */
static void
take_visit (SbWizardOutcome *zero, const SbVisit *visit)
{
  if (zero->is_temporary && visit->time_us > zero->record.time_us &&
      (!sb_offsets_agree (visit->offset, zero->record.new_value) ||
       sb_offsets_agree (visit->offset, zero->record.old_value)))
    lapse (zero);
}

/* Where a zero in ROM acts at once, the first release called it verified with no power cycle. A
 * sound verdict has a restart between it and the command. */
static void
demand_power_cycle (SbWizardOutcome *zero, const SbRecord *record, gboolean *was_off)
{
  if (record->kind == SB_EVENT_RESTARTED)
    *was_off = TRUE;
  else if (record->kind == SB_EVENT_ZERO && record->result == NULL)
    *was_off = FALSE;
  else if (record->kind == SB_EVENT_ZERO && !*was_off && !zero->is_temporary &&
           zero->conclusion == SB_CONCLUSION_VERIFIED)
    zero->conclusion = SB_CONCLUSION_UNVERIFIED;
}

SbWizardOutcomes
sb_wizard_outcomes_read (const SbTimeline *timeline, const SbMotor *motor)
{
  guint handle = motor->handle;
  SbWizardOutcomes self = { 0 };
  gboolean was_off = FALSE;

  for (guint i = 0; i < timeline->records->len; i++)
    {
      const SbRecord *record = &g_array_index (timeline->records, SbRecord, i);

      if (record->motor != handle && (record->motor != 0 || record->kind != SB_EVENT_LINK_LOST))
        continue;
      sb_wizard_outcomes_take (&self, record);
      if (!motor->dialect.protocol->zero_awaits_power_cycle)
        demand_power_cycle (&self.of[SB_EVENT_ZERO], record, &was_off);
    }
  for (guint i = 0; i < timeline->visits->len; i++)
    if (g_array_index (timeline->visits, SbVisit, i).motor == handle)
      take_visit (&self.of[SB_EVENT_ZERO], &g_array_index (timeline->visits, SbVisit, i));
  return self;
}

const char *
sb_wizard_outcome_get_label (const SbWizardOutcome *self)
{
  if (self->is_temporary && self->conclusion == SB_CONCLUSION_VERIFIED)
    return _ ("Until power-off");
  return sb_conclusion_get_label (self->conclusion);
}

const char *
sb_wizard_outcome_explain_lapse (const SbWizardOutcome *self)
{
  return self->is_temporary
             ? _ ("It was set only until power-off, and the motor may have restarted since.")
             : _ ("A different offset has been written since it was set.");
}
