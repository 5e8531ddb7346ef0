#pragma once

#include "widgets/scope.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Sets a live scope's level trigger. */
#define SB_TYPE_TRIGGER_BUTTON (sb_trigger_button_get_type ())
G_DECLARE_FINAL_TYPE (SbTriggerButton, sb_trigger_button, SB, TRIGGER_BUTTON, AdwBin)

/* Once, with a scope that lasts as long as the button. */
void sb_trigger_button_set_scope (SbTriggerButton *self, SbScope *scope);
/* To be called whenever the lanes have been replaced, which clears the trigger. */
void sb_trigger_button_set_lanes (SbTriggerButton *self, const char *const *titles);

G_END_DECLS
