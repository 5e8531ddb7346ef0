#pragma once

#include "proto/link/address.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One bus, with a choice of bit rate where it has one. Activates buses.connect. */
#define SB_TYPE_BUS_ROW (sb_bus_row_get_type ())
G_DECLARE_FINAL_TYPE (SbBusRow, sb_bus_row, SB, BUS_ROW, AdwActionRow)

/* `problem` may be NULL. */
GtkWidget *sb_bus_row_new (const SbAddress *address, const char *title, const char *problem);

G_END_DECLS
