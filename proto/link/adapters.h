/* The adapters that are plugged in. */
#pragma once

#include "proto/link/address.h"

typedef struct
{
  SbAddress address; /* with the present or else the default rate; 0 on virtual CAN */
  char *description;
  char *problem; /* NULL, or one line with the cause and the remedy */
} SbAdapter;

/* An array of SbAdapter that owns them: CAN interfaces, then USB ports, then built-in ports.
 * A port that could be either comes as rs485 and as slcan. Opens no port and sends nothing. */
GPtrArray *sb_adapters_list (void);

/* Whether a USB serial device is known to be a CAN adapter. `product_name` may be NULL. */
gboolean sb_adapter_is_slcan (int vendor_id, int product_id, const char *product_name);

/* The by-id link to that port, which finds it again when a replug gives it another number; or
 * else `path`. */
char *sb_adapter_find_stable_path (const char *path);
