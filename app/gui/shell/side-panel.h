#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The pages that work on the selected motor, and their tabs.
 *
 * Signals:
 *   page-changed () */
#define SB_TYPE_SIDE_PANEL (sb_side_panel_get_type ())
G_DECLARE_FINAL_TYPE (SbSidePanel, sb_side_panel, SB, SIDE_PANEL, GtkBox)

/* Either may be NULL. */
void sb_side_panel_set_motor (SbSidePanel *self, SbSource *source, SbMotorItem *item);

G_END_DECLS
