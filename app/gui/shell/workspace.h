#pragma once

#include "app/core/service/source.h"
#include "app/gui/scope/scope-panel.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The motor list beside the views, and the selection that they share.
 *
 * Signals:
 *   view-changed ()
 *
 * Actions, for the pages:
 *   workspace.select-motor  u: a handle
 *   workspace.show-view     s: overview, tune, commission or diagnose
 *   workspace.show-time     (ud): a handle or 0, and seconds since the session began
 *   workspace.show-live, workspace.show-runs  choose Tune's plot */
#define SB_TYPE_WORKSPACE (sb_workspace_get_type ())
G_DECLARE_FINAL_TYPE (SbWorkspace, sb_workspace, SB, WORKSPACE, AdwBin)

/* `source` may be NULL. */
void sb_workspace_set_source (SbWorkspace *self, SbSource *source);
SbMotorItem *sb_workspace_get_selected (SbWorkspace *self);
SbSelection sb_workspace_get_selection (SbWorkspace *self);
AdwViewStack *sb_workspace_get_views (SbWorkspace *self);
/* Unless the source has no such view. */
void sb_workspace_show_view (SbWorkspace *self, const char *name);

G_END_DECLS
