#pragma once

#include "app/gui/common/connection.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The events, the runs and the bus trace, below the scope. */
#define SB_TYPE_DRAWER (sb_drawer_get_type ())
G_DECLARE_FINAL_TYPE (SbDrawer, sb_drawer, SB, DRAWER, GtkBox)

/* `connection` may be NULL. */
void sb_drawer_set_connection (SbDrawer *self, SbConnection *connection);

G_END_DECLS
