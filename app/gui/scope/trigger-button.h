#pragma once

#include "app/gui/scope/lanes.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Sets a live scope's trigger: on a level, or on a fault. */
#define SB_TYPE_TRIGGER_BUTTON (sb_trigger_button_get_type ())
G_DECLARE_FINAL_TYPE (SbTriggerButton, sb_trigger_button, SB, TRIGGER_BUTTON, AdwBin)

/* Once, with a scope and its lanes, which last as long as the button. */
void sb_trigger_button_set_scope (SbTriggerButton *self, SbScope *scope, SbLanes *lanes);

G_END_DECLS
