#pragma once

#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The step test and its latest figures, for below the gains. F8 steps while it is in view. */
#define SB_TYPE_STEP_BAR (sb_step_bar_get_type ())
G_DECLARE_FINAL_TYPE (SbStepBar, sb_step_bar, SB, STEP_BAR, GtkBox)

void sb_step_bar_set_control (SbStepBar *self, SbManualControl *control);

G_END_DECLS
