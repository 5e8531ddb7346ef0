/* Single requests on a wire that may lose them. */
#pragma once

#include "app/core/bus/bus.h"

typedef enum
{
  SB_DELIVERY_NOT_SENT,
  SB_DELIVERY_SILENT,  /* it may or may not have been obeyed */
  SB_DELIVERY_REFUSED, /* or echoed with other bytes */
  SB_DELIVERY_ACCEPTED,
} SbDelivery;

/* As sb_bus_ask() and sb_bus_greet(), but a short run of lost frames does not fail them. */
gboolean sb_request_read (SbBus *bus,
                          guint handle,
                          const SbMessage *request,
                          SbMessage *reply,
                          GError **error);
gboolean sb_request_greet (SbBus *bus, guint handle, GError **error);

/* Sends it once. Any reply is SB_DELIVERY_ACCEPTED, for the caller to judge; otherwise `error` is
 * set. */
SbDelivery sb_request_send (SbBus *bus,
                            guint handle,
                            const SbMessage *request,
                            SbMessage *reply,
                            GError **error);
