#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* A button for each pane that can be hidden. */
#define SB_TYPE_PANE_BUTTONS (sb_pane_buttons_get_type ())
G_DECLARE_FINAL_TYPE (SbPaneButtons, sb_pane_buttons, SB, PANE_BUTTONS, GtkBox)

/* Finds the panes in what is visible of `widget`, which may be NULL. */
void sb_pane_buttons_update (SbPaneButtons *self, GtkWidget *widget);
/* Hides them all or, if none shows, shows them all. */
void sb_pane_buttons_toggle_all (SbPaneButtons *self);

G_END_DECLS
