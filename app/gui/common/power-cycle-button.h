#pragma once

#include "app/core/service/connection.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Stands in for the power switch of the built-in bench. It shows only there, and only while its
 * motor awaits a power cycle. */
#define SB_TYPE_POWER_CYCLE_BUTTON (sb_power_cycle_button_get_type ())
G_DECLARE_FINAL_TYPE (SbPowerCycleButton, sb_power_cycle_button, SB, POWER_CYCLE_BUTTON, GtkButton)

/* `connection` may be NULL, and `handle` 0. */
void
sb_power_cycle_button_set_motor (SbPowerCycleButton *self, SbConnection *connection, guint handle);

G_END_DECLS
