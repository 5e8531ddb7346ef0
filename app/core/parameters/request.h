/* What became of a request that changes something. */
#pragma once

#include "app/core/bus/bus.h"

typedef enum
{
  SB_DELIVERY_NOT_SENT,
  SB_DELIVERY_SILENT,  /* it may or may not have been obeyed */
  SB_DELIVERY_REFUSED, /* or echoed with other bytes */
  SB_DELIVERY_ACCEPTED,
} SbDelivery;

/* Sends it once. Any reply is SB_DELIVERY_ACCEPTED, for the caller to judge; otherwise `error` is
 * set. */
SbDelivery sb_request_send (SbBus *bus,
                            guint handle,
                            const SbMessage *request,
                            SbMessage *reply,
                            GError **error);
