#pragma once

#include "app/core/service/live-source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The traffic on the bus, in figures. */
#define SB_TYPE_STATUS_BAR (sb_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (SbStatusBar, sb_status_bar, SB, STATUS_BAR, AdwBin)

void sb_status_bar_update (SbStatusBar *self, SbLiveSource *source);

G_END_DECLS
