#include "proto/link/open.h"

#include "proto/link/rs485.h"
#include "proto/link/slcan.h"
#include "proto/link/socketcan.h"

SbLink *
sb_link_open (const SbAddress *address, SbClock *clock, GError **error)
{
  guint bitrate = address->bitrate;

  g_return_val_if_fail (!sb_address_is_simulated (address), NULL);

  if (address->kind == SB_LINK_SOCKETCAN)
    return sb_socketcan_open (address->device, bitrate, clock, error);

  if (bitrate == 0)
    bitrate = sb_medium_get_default_bitrate (sb_address_get_medium (address));
  if (address->kind == SB_LINK_SLCAN)
    return sb_slcan_open (address->device, bitrate, clock, error);
  return sb_rs485_open (address->device, bitrate, clock, error);
}
