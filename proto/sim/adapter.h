/* What a CAN adapter does between a link and the wire: its buffers, its queue and bus-off.
 * The bench's lock is held throughout. */
#pragma once

#include "proto/sim/wire.h"

typedef enum
{
  SB_SIM_ROOM,
  SB_SIM_NO_BUFFER, /* the frame would be dropped, and the link told later */
  SB_SIM_QUEUE_FULL,
  SB_SIM_BUS_OFF,
} SbSimRoom;

/* For one more frame. */
SbSimRoom sb_sim_adapter_find_room (const SbSimWire *wire, const SbSimTap *tap);

/* What a link that closes has yet to send stays in the queue, and the next link inherits it. */
void sb_sim_adapter_keep_queue (SbSimWire *wire, SbSimTap *tap);
void sb_sim_adapter_inherit_queue (SbSimWire *wire, SbSimTap *tap);

/* For the wire to call at `bus_off_us`. */
void sb_sim_adapter_go_bus_off (SbSimWire *wire);
gboolean sb_sim_adapter_is_bus_off (const SbSimWire *wire);
