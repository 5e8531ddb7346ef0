/* Runs any wizard. Its view is the progress, the preview of each question, and the result.
 *
 * One that comes to its end succeeds, whatever its verdict; one that is left at a question is
 * SB_ERROR_CANCELLED, unless that was only an offer. STOP cancels it while it works.
 *
 * Signals:
 *   progressed ()  its view has changed while it works; it also does with its state */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/procedures/wizard.h"

G_BEGIN_DECLS

#define SB_TYPE_WIZARD_OPERATION (sb_wizard_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbWizardOperation, sb_wizard_operation, SB, WIZARD_OPERATION, SbOperation)

/* Takes `wizard`. */
SbWizardOperation *sb_wizard_operation_new (SbWizard *wizard);
/* The owner's copy, which it may read at any time. */
const SbWizardView *sb_wizard_operation_get_view (SbWizardOperation *self);

G_END_DECLS
