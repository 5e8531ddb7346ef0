#pragma once

#include "app/core/procedures/wizard.h"
#include "app/core/service/connection.h"

G_BEGIN_DECLS

/* Runs one wizard on a connection's worker, and keeps a copy of its view for the main loop.
 *
 * Signals:
 *   changed () */
#define SB_TYPE_GUIDE (sb_guide_get_type ())
G_DECLARE_FINAL_TYPE (SbGuide, sb_guide, SB, GUIDE, GObject)

/* Takes `wizard`, and starts it. */
SbGuide *sb_guide_new (SbConnection *connection, SbWizard *wizard);

const SbWizardView *sb_guide_get_view (SbGuide *self);
/* The wizard's motor if it is one of the built-in bench, and otherwise NULL. */
SbSimMotor *sb_guide_get_builtin_motor (SbGuide *self);

/* While it asks. */
void sb_guide_accept (SbGuide *self);
/* At any step. It has ended, with the motor safe, once its view says so. */
void sb_guide_leave (SbGuide *self);

G_END_DECLS
