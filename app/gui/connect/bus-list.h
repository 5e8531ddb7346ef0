#pragma once

#include "proto/link/address.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The buses on offer: adapters, the simulated benches and a typed name. Choosing one activates
 * win.connect or win.listen. It follows the adapters that come and go for as long as it is in view.
 */
#define SB_TYPE_BUS_LIST (sb_bus_list_get_type ())
G_DECLARE_FINAL_TYPE (SbBusList, sb_bus_list, SB, BUS_LIST, AdwBin)

/* Offers this bus too, even if it is on no adapter that can be listed. */
void sb_bus_list_remember (SbBusList *self, const SbAddress *address);

G_END_DECLS
