#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The table of runs, and what can be done with them. */
#define SB_TYPE_RUN_PANEL (sb_run_panel_get_type ())
G_DECLARE_FINAL_TYPE (SbRunPanel, sb_run_panel, SB, RUN_PANEL, GtkBox)

/* `source` may be NULL. */
void sb_run_panel_set_source (SbRunPanel *self, SbSource *source);

G_END_DECLS
