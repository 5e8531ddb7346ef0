#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Chooses and remembers the scope's channels, their units and its lines.
 *
 * Signals:
 *   changed ()  the channels have */
#define SB_TYPE_CHANNEL_BUTTON (sb_channel_button_get_type ())
G_DECLARE_FINAL_TYPE (SbChannelButton, sb_channel_button, SB, CHANNEL_BUTTON, AdwBin)

/* Offers only the lines that it can have. May be NULL. */
void sb_channel_button_set_source (SbChannelButton *self, SbSource *source);
/* As sb_lanes_set_channels() takes them. */
guint sb_channel_button_get_channels (SbChannelButton *self);

G_END_DECLS
