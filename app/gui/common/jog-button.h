#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A hold-to-run button, for the pointer and for Space. It lets go whenever it might miss the
 * release.
 *
 * Properties:
 *   held  read-only */
#define SB_TYPE_JOG_BUTTON (sb_jog_button_get_type ())
G_DECLARE_FINAL_TYPE (SbJogButton, sb_jog_button, SB, JOG_BUTTON, GtkButton)

gboolean sb_jog_button_get_held (SbJogButton *self);

G_END_DECLS
