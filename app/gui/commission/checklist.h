#pragma once

#include "app/core/service/commissioning.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One motor's steps with their verdicts, one of which is selected.
 *
 * Signals:
 *   step-changed () */
#define SB_TYPE_CHECKLIST (sb_checklist_get_type ())
G_DECLARE_FINAL_TYPE (SbChecklist, sb_checklist, SB, CHECKLIST, AdwBin)

/* While `is_running`, the selected step is under way, and no other can be chosen. */
void sb_checklist_show (SbChecklist *self,
                        SbConnection *connection,
                        const SbMotor *motor,
                        gboolean is_running);

SbCommissionStep sb_checklist_get_step (SbChecklist *self);
void sb_checklist_set_step (SbChecklist *self, SbCommissionStep step);

G_END_DECLS
