/* The objects that make up a bus, for each other and for its supervisor. Whatever is sent through
 * them bypasses arming, so the folders above use bus.h and safety/control.h. */
#pragma once

#include "app/core/bus/node-list.h"
#include "app/core/bus/observers.h"
#include "app/core/bus/outage.h"
#include "app/core/bus/poller.h"
#include "app/core/bus/units.h"

typedef enum
{
  SB_SCAN_NONE,
  SB_SCAN_FINDING,  /* nothing is polled */
  SB_SCAN_STOPPING, /* and each motor is stopped as soon as it is found */
} SbScanMode;

const SbWire *sb_bus_get_wire (const SbBus *self);
SbTransactions *sb_bus_get_transactions (SbBus *self);
const SbTraffic *sb_bus_get_traffic (const SbBus *self);
SbObservers *sb_bus_get_observers (const SbBus *self);
SbNodeList *sb_bus_get_nodes (const SbBus *self);
SbNode *sb_bus_get_node (const SbBus *self, guint handle);
SbPoller *sb_bus_get_poller (const SbBus *self);
SbOutage *sb_bus_get_outage (const SbBus *self);
SbUnits *sb_bus_get_units (const SbBus *self);

gboolean sb_bus_is_linked (const SbBus *self);
/* When the link was lost, for as long as it is. */
gint64 sb_bus_get_unlinked_us (const SbBus *self);
SbScanMode sb_bus_get_scan_mode (const SbBus *self);
void sb_bus_set_scan_mode (SbBus *self, SbScanMode mode);

/* The time-out that the user has set; 0 for none. */
gint64 sb_bus_get_timeout_us (const SbBus *self);
/* That if there is one, or else `usual_us` with room for the adapter's delay. */
gint64 sb_bus_choose_timeout_us (const SbBus *self, gint64 usual_us);
/* Turns until the transaction has ended. */
void sb_bus_await (SbBus *self, const SbTransaction *transaction);
