#pragma once

#include "app/gui/connect/bus-list.h"
#include "app/gui/sessions/session-list.h"

G_BEGIN_DECLS

/* What the window shows with nothing connected. */
#define SB_TYPE_START_PAGE (sb_start_page_get_type ())
G_DECLARE_FINAL_TYPE (SbStartPage, sb_start_page, SB, START_PAGE, AdwBin)

SbBusList *sb_start_page_get_bus_list (SbStartPage *self);
SbSessionList *sb_start_page_get_session_list (SbStartPage *self);

G_END_DECLS
