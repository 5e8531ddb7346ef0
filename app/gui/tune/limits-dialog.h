#pragma once

#include "app/core/service/parameter-editor.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Edits all of a motor's parameters but its gains, with its safety envelope beside its limits. */
#define SB_TYPE_LIMITS_DIALOG (sb_limits_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SbLimitsDialog, sb_limits_dialog, SB, LIMITS_DIALOG, AdwWindow)

/* `widget` is any in the window. The editor's connection is open. */
void sb_limits_dialog_show (SbParameterEditor *editor, GtkWidget *widget);

G_END_DECLS
