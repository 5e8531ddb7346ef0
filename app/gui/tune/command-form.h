#pragma once

#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One motion command: its mode and numbers, what it would do from where the motor is, and Go. */
#define SB_TYPE_COMMAND_FORM (sb_command_form_get_type ())
G_DECLARE_FINAL_TYPE (SbCommandForm, sb_command_form, SB, COMMAND_FORM, GtkBox)

void sb_command_form_set_control (SbCommandForm *self, SbManualControl *control);

G_END_DECLS
