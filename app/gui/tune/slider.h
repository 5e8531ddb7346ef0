#pragma once

#include "app/core/service/parameter-editor.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Live mode's control for one gain. It writes RAM as it moves. */
#define SB_TYPE_SLIDER (sb_slider_get_type ())
G_DECLARE_FINAL_TYPE (SbSlider, sb_slider, SB, SLIDER, AdwBin)

/* Shows it if the mode is on and the setting can have a slider, and hides it otherwise. */
void sb_slider_update (SbSlider *self, SbParameterEditor *editor, const SbSetting *setting);

G_END_DECLS
