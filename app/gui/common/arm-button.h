#pragma once

#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Arms the selected motor after a question that names it, and disarms it without one. */
#define SB_TYPE_ARM_BUTTON (sb_arm_button_get_type ())
G_DECLARE_FINAL_TYPE (SbArmButton, sb_arm_button, SB, ARM_BUTTON, GtkButton)

void sb_arm_button_set_control (SbArmButton *self, SbManualControl *control);

G_END_DECLS
