/* What each wizard's latest verdict on one unit is still worth. */
#pragma once

#include "app/core/model/verdict.h"
#include "app/core/session/timeline.h"

typedef struct
{
  gboolean is_done; /* the rest is set */
  SbConclusion conclusion;
  gboolean is_temporary; /* a zero in RAM */
  gboolean has_lapsed;   /* that zero may be gone since, or another has been written */
  SbRecord record;       /* its strings are borrowed */
} SbWizardOutcome;

typedef struct
{
  SbWizardOutcome of[SB_N_EVENT_KINDS]; /* by the wizards' kinds of event */
} SbWizardOutcomes;                     /* starts zeroed */

/* Takes in the next thing that has happened to the unit, or to its whole bus. */
void sb_wizard_outcomes_take (SbWizardOutcomes *self, const SbRecord *record);
/* At the end of a session. */
SbWizardOutcomes sb_wizard_outcomes_read (const SbTimeline *timeline, const SbMotor *motor);

/* "Verified", "Until power-off" and so on. */
const char *sb_wizard_outcome_get_label (const SbWizardOutcome *self);
/* For one that has lapsed. */
const char *sb_wizard_outcome_explain_lapse (const SbWizardOutcome *self);
