#pragma once

#include "proto/link/address.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The bus chooser. It is no popover, because in GTK 4.8 one that has shown a drop-down can no
 * longer be dismissed by a click, and would hold its grab against STOP. */
#define SB_TYPE_BUS_DIALOG (sb_bus_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SbBusDialog, sb_bus_dialog, SB, BUS_DIALOG, AdwWindow)

/* Passes win.connect, win.listen and win.disconnect on to `parent`. `present` is NULL if nothing is
 * connected.
 */
GtkWindow *sb_bus_dialog_new (GtkWindow *parent, const SbAddress *present);

G_END_DECLS
