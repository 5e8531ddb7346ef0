#pragma once

#include "app/core/procedures/wizard.h"
#include "app/core/service/commissioning.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* What there is to choose before a step's wizard starts.
 *
 * Signals:
 *   activated ()  Enter was pressed in an entry */
#define SB_TYPE_WIZARD_FORM (sb_wizard_form_get_type ())
G_DECLARE_FINAL_TYPE (SbWizardForm, sb_wizard_form, SB, WIZARD_FORM, GtkBox)

/* Starts afresh, with what that motor can do. `item` may be NULL. */
void sb_wizard_form_set_motor (SbWizardForm *self, SbConnection *connection, SbMotorItem *item);
/* It hides where that step has no options. */
void sb_wizard_form_set_step (SbWizardForm *self, SbCommissionStep step);

/* For a step that has one. NULL, with the reason shown, while an entry holds nothing of use. */
SbWizard *sb_wizard_form_make_wizard (SbWizardForm *self);

G_END_DECLS
