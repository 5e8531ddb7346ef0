#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage that diagnoses the selected motor and the bus. */
#define SB_TYPE_HEALTH_PAGE (sb_health_page_get_type ())
G_DECLARE_FINAL_TYPE (SbHealthPage, sb_health_page, SB, HEALTH_PAGE, AdwBin)

G_END_DECLS
