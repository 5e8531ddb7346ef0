#pragma once

#include "app/core/procedures/wizard.h"
#include "app/core/service/manual-control.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Shows whatever a wizard has to say, and takes the user's answers.
 *
 * Signals:
 *   changed ()  it has come to another stage
 *   closed ()   the user is done with its verdict
 *   retried ()  they want to go through it again */
#define SB_TYPE_WIZARD_PANE (sb_wizard_pane_get_type ())
G_DECLARE_FINAL_TYPE (SbWizardPane, sb_wizard_pane, SB, WIZARD_PANE, GtkBox)

/* Once. It jogs with the test panel's control. */
void sb_wizard_pane_set_control (SbWizardPane *self, SbManualControl *control);
/* Takes `wizard`, and starts it. */
void sb_wizard_pane_start (SbWizardPane *self, SbConnection *connection, SbWizard *wizard);
/* NULL while it has no wizard. */
const SbWizardView *sb_wizard_pane_get_view (SbWizardPane *self);
/* Cancels a wizard that has not ended. */
void sb_wizard_pane_clear (SbWizardPane *self);

G_END_DECLS
