#pragma once

#include "app/core/service/manual-control.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage that tests and moves the selected motor. */
#define SB_TYPE_TEST_PANEL (sb_test_panel_get_type ())
G_DECLARE_FINAL_TYPE (SbTestPanel, sb_test_panel, SB, TEST_PANEL, GtkBox)

/* The panel owns it, and keeps it on the selected motor. */
SbManualControl *sb_test_panel_get_control (SbTestPanel *self);

G_END_DECLS
