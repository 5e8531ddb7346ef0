#pragma once

#include "app/core/service/replay.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Asks for the moment in each of two recordings that are to coincide, and then overlays them. */
#define SB_TYPE_ALIGN_DIALOG (sb_align_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SbAlignDialog, sb_align_dialog, SB, ALIGN_DIALOG, AdwWindow)

/* With an `other` of NULL it does nothing. */
void sb_align_dialog_show (GtkWindow *parent, SbReplay *replay, SbReplay *other);

G_END_DECLS
