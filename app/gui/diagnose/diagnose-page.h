#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage of the Diagnose view: health beside the events and the bus trace, which take turns
 * unless there is room for both. */
#define SB_TYPE_DIAGNOSE_PAGE (sb_diagnose_page_get_type ())
G_DECLARE_FINAL_TYPE (SbDiagnosePage, sb_diagnose_page, SB, DIAGNOSE_PAGE, GtkWidget)

G_END_DECLS
