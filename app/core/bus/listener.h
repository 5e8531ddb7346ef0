/* Makes the motors that another controller talks to into a listening bus's own. */
#pragma once

#include "app/core/bus/bus.h"

typedef struct SbBusListener SbBusListener;

/* See sb_bus_sniff(). */
SbBusListener *
sb_bus_listener_new (SbBus *bus, SbIdSet ids, const SbProtocol *named, const SbProfile *overrides);
void sb_bus_listener_free (SbBusListener *self);

void sb_bus_listener_on_frame (SbBusListener *self, const SbFrame *frame);
/* Returns when it next has something to do. */
gint64 sb_bus_listener_tick (SbBusListener *self, gint64 now_us);
/* Lets go of the samples that wait for their angle. */
void sb_bus_listener_flush (SbBusListener *self);
