#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage of the Diagnose view: health, events and the bus trace. */
#define SB_TYPE_DIAGNOSE_PAGE (sb_diagnose_page_get_type ())
G_DECLARE_FINAL_TYPE (SbDiagnosePage, sb_diagnose_page, SB, DIAGNOSE_PAGE, AdwBin)

G_END_DECLS
