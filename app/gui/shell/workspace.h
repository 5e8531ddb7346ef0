#pragma once

#include "app/core/service/source.h"
#include "app/gui/scope/scope-panel.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The working view: motors, scope, drawer and side panel. */
#define SB_TYPE_WORKSPACE (sb_workspace_get_type ())
G_DECLARE_FINAL_TYPE (SbWorkspace, sb_workspace, SB, WORKSPACE, AdwBin)

/* `source` may be NULL. */
void sb_workspace_set_source (SbWorkspace *self, SbSource *source);
SbMotorItem *sb_workspace_get_selected (SbWorkspace *self);
SbSelection sb_workspace_get_selection (SbWorkspace *self);

G_END_DECLS
