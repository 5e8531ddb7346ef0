/* What the guard is told. It needs nothing but libc, so it knows no protocol: only bytes. */
#pragma once

#include <stdint.h>

#define SB_GUARD_NAME "sb-motor-guard"

/* The descriptors that it starts with. On the first, a packet socket, it sends one byte when it is
 * ready, and then receives SbGuardOrders. */
#define SB_GUARD_ORDERS_FD 3
#define SB_GUARD_LINK_FD 4

/* While there is a motor to stop, the orders are sent again this often, as a sign of life. */
#define SB_GUARD_BEAT_MS 100
#define SB_GUARD_PATIENCE_MS 700

#define SB_GUARD_MAX_STOPS 256
#define SB_GUARD_MAX_BYTES 40

typedef struct
{
  uint32_t pause_us; /* before it, for the wire to clear */
  uint8_t length;
  uint8_t bytes[SB_GUARD_MAX_BYTES];
} SbGuardStop;

/* Each replaces the one before. */
typedef struct
{
  uint32_t n_stops;
  SbGuardStop stops[SB_GUARD_MAX_STOPS];
} SbGuardOrders;
