#pragma once

#include "app/core/service/live-source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Edits what Servobench remembers of one motor. It sends the motor nothing. */
#define SB_TYPE_PROFILE_DIALOG (sb_profile_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SbProfileDialog, sb_profile_dialog, SB, PROFILE_DIALOG, AdwWindow)

void sb_profile_dialog_show (GtkWindow *parent, SbLiveSource *source, SbMotorItem *item);

G_END_DECLS
