#pragma once

#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage that jogs, commands and switches the selected motor. Whoever holds it offers arming,
 * and shows the control's status. */
#define SB_TYPE_DRIVE_PAGE (sb_drive_page_get_type ())
G_DECLARE_FINAL_TYPE (SbDrivePage, sb_drive_page, SB, DRIVE_PAGE, AdwBin)

/* The page owns it, and keeps it on the selected motor. */
SbManualControl *sb_drive_page_get_control (SbDrivePage *self);

G_END_DECLS
