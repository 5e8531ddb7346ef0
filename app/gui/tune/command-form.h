#pragma once

#include "app/gui/common/pilot.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One motion command: its mode and numbers, what it would do from where the motor is, and Go. */
#define SB_TYPE_COMMAND_FORM (sb_command_form_get_type ())
G_DECLARE_FINAL_TYPE (SbCommandForm, sb_command_form, SB, COMMAND_FORM, GtkBox)

void sb_command_form_set_pilot (SbCommandForm *self, SbPilot *pilot);

G_END_DECLS
