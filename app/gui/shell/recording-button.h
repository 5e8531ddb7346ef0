#pragma once

#include "app/core/service/workbench.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Shows that a session is being recorded, for how long and where. */
#define SB_TYPE_RECORDING_BUTTON (sb_recording_button_get_type ())
G_DECLARE_FINAL_TYPE (SbRecordingButton, sb_recording_button, SB, RECORDING_BUTTON, AdwBin)

/* Without a source it hides. */
void
sb_recording_button_update (SbRecordingButton *self, SbWorkbench *workbench, SbLiveSource *source);

G_END_DECLS
