#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The events, the runs and the bus trace, below the scope. */
#define SB_TYPE_DRAWER (sb_drawer_get_type ())
G_DECLARE_FINAL_TYPE (SbDrawer, sb_drawer, SB, DRAWER, GtkBox)

/* `source` may be NULL. */
void sb_drawer_set_source (SbDrawer *self, SbSource *source);

G_END_DECLS
