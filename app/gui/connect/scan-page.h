#pragma once

#include "app/core/service/connection.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Stands in for the bench while nothing has been found, and says what to do next. */
#define SB_TYPE_SCAN_PAGE (sb_scan_page_get_type ())
G_DECLARE_FINAL_TYPE (SbScanPage, sb_scan_page, SB, SCAN_PAGE, AdwBin)

void sb_scan_page_update (SbScanPage *self, SbConnection *connection);

G_END_DECLS
