#include "proto/sim/adapter.h"

#include <linux/can/error.h>

#define PLENTY_FRAMES 256

SbSimRoom
sb_sim_adapter_find_room (const SbSimWire *wire, const SbSimTap *tap)
{
  guint n_held = tap->outbox.length + (wire->current != NULL && wire->current->tap == tap);

  if (sb_sim_adapter_is_bus_off (wire))
    return SB_SIM_BUS_OFF;
  if (wire->n_buffers > 0 && n_held >= wire->n_buffers)
    return SB_SIM_NO_BUFFER;
  if (n_held >= (wire->queue_frames > 0 ? wire->queue_frames : PLENTY_FRAMES))
    return SB_SIM_QUEUE_FULL;
  return SB_SIM_ROOM;
}

static void
move_queue (SbSimWire *wire, SbSimTap *from, SbSimTap *to)
{
  SbSimTransmission *transmission;

  if (wire->current != NULL && wire->current->tap == from)
    wire->current->tap = to;
  while ((transmission = g_queue_pop_head (&from->outbox)) != NULL)
    {
      transmission->tap = to;
      g_queue_push_tail (&to->outbox, transmission);
    }
}

void
sb_sim_adapter_keep_queue (SbSimWire *wire, SbSimTap *tap)
{
  wire->leftovers.bitrate = tap->bitrate;
  move_queue (wire, tap, &wire->leftovers);
}

void
sb_sim_adapter_inherit_queue (SbSimWire *wire, SbSimTap *tap)
{
  move_queue (wire, &wire->leftovers, tap);
}

void
sb_sim_adapter_go_bus_off (SbSimWire *wire)
{
  const SbFrame report = {
    .can_id = CAN_ERR_BUSOFF,
    .flags = SB_FRAME_ERROR,
    .length = CAN_ERR_DLC,
  };

  wire->bus_off_us = SB_FOREVER;
  wire->bus_on_us = wire->planned_bus_on_us;
  for (guint i = 0; i < wire->taps->len; i++)
    {
      SbSimTap *tap = wire->taps->pdata[i];

      if (tap == &wire->stranger)
        continue;
      g_queue_clear_full (&tap->outbox, g_free);
      if (tap == &wire->leftovers)
        continue;
      tap->n_bus_offs++;
      sb_sim_wire_deliver (wire, tap, &report);
    }
}

gboolean
sb_sim_adapter_is_bus_off (const SbSimWire *wire)
{
  return wire->now_us < wire->bus_on_us;
}
