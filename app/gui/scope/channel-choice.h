#pragma once

#include "app/core/service/motor-item.h"
#include "app/gui/common/quantity.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A labelled drop-down of the channels that a motor has. It remembers what the user chose, also
 * while a motor that lacks it is shown.
 *
 * Signals:
 *   changed ()  by the user */
#define SB_TYPE_CHANNEL_CHOICE (sb_channel_choice_get_type ())
G_DECLARE_FINAL_TYPE (SbChannelChoice, sb_channel_choice, SB, CHANNEL_CHOICE, GtkBox)

typedef struct
{
  guint track; /* an SbChannel or an SbTrack */
  SbQuantity quantity;
} SbChosenChannel;

/* Once. `key` is the static name of its setting, and `name` is for screen readers. */
void sb_channel_choice_set_up (SbChannelChoice *self,
                               const char *key,
                               const char *label,
                               const char *name);
/* Offers that motor's channels, and gives the chosen one. Cheap while they stay the same. */
SbChosenChannel sb_channel_choice_update (SbChannelChoice *self, SbMotorItem *item);

G_END_DECLS
