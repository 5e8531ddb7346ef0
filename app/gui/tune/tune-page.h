#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The parameter editor: an SbPage. */
#define SB_TYPE_TUNE_PAGE (sb_tune_page_get_type ())
G_DECLARE_FINAL_TYPE (SbTunePage, sb_tune_page, SB, TUNE_PAGE, AdwBin)

G_END_DECLS
