/* Clears a motor's faults, and sees whether they stay away. */

#pragma once

#include "app/core/bus/bus.h"

/* Fails, naming them, if faults remain or come straight back. With none, it sends nothing. */
gboolean sb_clear_faults (SbBus *bus, guint handle, GError **error);
