#pragma once

#include "app/core/service/source.h"
#include "app/gui/common/selection.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The scope and its toolbar. It plots the selected motor and those that are overlaid. */
#define SB_TYPE_SCOPE_PANEL (sb_scope_panel_get_type ())
G_DECLARE_FINAL_TYPE (SbScopePanel, sb_scope_panel, SB, SCOPE_PANEL, AdwBin)

/* Either may be NULL. */
void sb_scope_panel_set_motor (SbScopePanel *self, SbSource *source, SbMotorItem *item);
/* Puts a widget of the owner's, or NULL for none, at the start of the toolbar. */
void sb_scope_panel_set_prefix (SbScopePanel *self, GtkWidget *widget);

/* Brings that time to the middle of the view. */
void sb_scope_panel_show_time (SbScopePanel *self, double time_s);
SbSelection sb_scope_panel_get_selection (SbScopePanel *self);

G_END_DECLS
