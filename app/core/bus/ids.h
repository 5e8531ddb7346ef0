/* What has to be made sure of before a motor is given another ID. Only reads are sent. */
#pragma once

#include "app/core/bus/bus.h"

/* Asks often, in every protocol, since one silence proves little. Fails with SB_ERROR_REFUSED when
 * anything answers. */
gboolean sb_bus_check_id_free (SbBus *self, guint id, GError **error);
/* Fails with SB_ERROR_REFUSED when a second motor answers on its ID. The shaft must be at rest. */
gboolean sb_bus_check_id_alone (SbBus *self, guint handle, GError **error);

/* A sentence on the profile that the motor would find on that ID; NULL if there is none. */
char *sb_bus_describe_new_id (SbBus *self, guint handle, guint id);
