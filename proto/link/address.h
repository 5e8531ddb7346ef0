/* The name of a bus, as in `--bus slcan:/dev/ttyACM0@1000000`. */
#pragma once

#include "proto/frame.h"

typedef enum
{
  SB_LINK_SOCKETCAN,
  SB_LINK_SLCAN,
  SB_LINK_RS485,
  SB_LINK_SIM_CAN,
  SB_LINK_SIM_RS485,
} SbLinkKind;

typedef struct
{
  SbLinkKind kind;
  char device[256]; /* an interface or a path; empty for the simulator */
  guint bitrate;    /* 0: the medium's default, or on SocketCAN whatever is set */
} SbAddress;

/* Fails with SB_ERROR_REFUSED. */
gboolean sb_address_parse (SbAddress *self, const char *text, GError **error);
/* The inverse of parsing; a bit rate of 0 is left out. */
char *sb_address_to_string (const SbAddress *self);
SbMedium sb_address_get_medium (const SbAddress *self);
gboolean sb_address_is_simulated (const SbAddress *self);

/* For an address that names no rate. */
guint sb_medium_get_default_bitrate (SbMedium medium);
/* The only rates that the privileged helper sets. */
gboolean sb_is_usual_can_bitrate (guint bitrate);
/* "1 Mbit/s" or "115200 baud", for people. */
char *sb_medium_format_bitrate (SbMedium medium, guint bitrate);
/* Hardware divides a clock, so the rate that it reports is only near the one asked for. */
gboolean sb_bitrates_agree (guint a, guint b);
