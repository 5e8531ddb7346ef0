#pragma once

#include "widgets/scope.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The toolbar buttons that any scope has: zoom, autoscale, cursors, saving a picture, and a menu.
 * The menu has them all, so that they can leave when there is no room. They also give the scope
 * its form for a lane's range. */
#define SB_TYPE_SCOPE_TOOLS (sb_scope_tools_get_type ())
G_DECLARE_FINAL_TYPE (SbScopeTools, sb_scope_tools, SB, SCOPE_TOOLS, AdwBin)

/* Once, with a scope that lasts as long as the tools. */
void sb_scope_tools_set_scope (SbScopeTools *self, SbScope *scope);
/* The owner's items in the menu. They must not change afterwards, but may be replaced. */
void sb_scope_tools_set_items (SbScopeTools *self, GMenuModel *items);

G_END_DECLS
