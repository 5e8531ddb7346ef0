#pragma once

#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage that takes a motor from its box to a report, one wizard at a time. */
#define SB_TYPE_COMMISSION_PAGE (sb_commission_page_get_type ())
G_DECLARE_FINAL_TYPE (SbCommissionPage, sb_commission_page, SB, COMMISSION_PAGE, AdwBin)

/* Once. */
void sb_commission_page_set_control (SbCommissionPage *self, SbManualControl *control);

G_END_DECLS
