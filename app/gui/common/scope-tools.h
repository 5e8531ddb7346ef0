#pragma once

#include "widgets/scope.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The toolbar buttons that any scope has: zoom, autoscale, cursors, saving a picture, and a menu.
 * The menu has them all, so that they can leave when there is no room. */
#define SB_TYPE_SCOPE_TOOLS (sb_scope_tools_get_type ())
G_DECLARE_FINAL_TYPE (SbScopeTools, sb_scope_tools, SB, SCOPE_TOOLS, AdwBin)

/* Once, with a scope that lasts as long as the tools. */
void sb_scope_tools_set_scope (SbScopeTools *self, SbScope *scope);
/* A section of the menu, for the owner's items. */
GMenu *sb_scope_tools_get_section (SbScopeTools *self);

G_END_DECLS
