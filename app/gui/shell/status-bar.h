#pragma once

#include "app/core/service/source.h"
#include "app/gui/shell/pane-buttons.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The traffic on the bus in figures, or what is replayed; and the buttons of the panes. */
#define SB_TYPE_STATUS_BAR (sb_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (SbStatusBar, sb_status_bar, SB, STATUS_BAR, AdwBin)

void sb_status_bar_update (SbStatusBar *self, SbSource *source);
SbPaneButtons *sb_status_bar_get_pane_buttons (SbStatusBar *self);

G_END_DECLS
