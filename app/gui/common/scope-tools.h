#pragma once

#include "widgets/scope.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The toolbar buttons that any scope has: zoom, autoscale, cursors and saving a picture. */
#define SB_TYPE_SCOPE_TOOLS (sb_scope_tools_get_type ())
G_DECLARE_FINAL_TYPE (SbScopeTools, sb_scope_tools, SB, SCOPE_TOOLS, GtkBox)

/* Once, with a scope that lasts as long as the tools. */
void sb_scope_tools_set_scope (SbScopeTools *self, SbScope *scope);

G_END_DECLS
