/* Starts the guard process, and sends it the motors to stop should this program fail. */
#pragma once

#include "app/core/bus/wire.h"
#include "app/core/model/motor.h"
#include "app/guard/orders.h"

typedef struct
{
  GPid pid; /* 0 when there is none */
  int fd;
  SbGuardOrders orders;
  gint64 notified_us;
} SbGuard; /* starts zeroed */

/* Does nothing if it runs already, or if the motors live in this process and so end with it. */
gboolean sb_guard_start (SbGuard *self, const SbWire *wire, GError **error);
/* It sends the stops of its last orders, if any. Waits until it has let go of the link. */
void sb_guard_end (SbGuard *self);

void sb_guard_clear_orders (SbGuard *self);
void sb_guard_add_order (SbGuard *self, const SbWire *wire, const SbMotor *motor);
/* Sends the orders. FALSE if the guard is gone. */
gboolean sb_guard_notify (SbGuard *self, gint64 now_us);
