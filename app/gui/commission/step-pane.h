#pragma once

#include "app/core/procedures/wizard.h"
#include "app/core/service/commissioning.h"
#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* A step before it starts: what it does, what it needs, how it last went, and its one button.
 *
 * Signals:
 *   started ()  the user wants its wizard */
#define SB_TYPE_STEP_PANE (sb_step_pane_get_type ())
G_DECLARE_FINAL_TYPE (SbStepPane, sb_step_pane, SB, STEP_PANE, GtkBox)

/* For the control's motor. What was chosen for another motor is forgotten. */
void sb_step_pane_show (SbStepPane *self, SbManualControl *control, SbCommissionStep step);
/* For when the connection has gone. */
void sb_step_pane_clear (SbStepPane *self);
void sb_step_pane_focus (SbStepPane *self);

/* As its options stand. NULL, with the reason shown, if they are of no use. */
SbWizard *sb_step_pane_make_wizard (SbStepPane *self);

G_END_DECLS
