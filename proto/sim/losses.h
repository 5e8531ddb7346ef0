/* The frames that a test has picked to be lost. */
#pragma once

#include "proto/sim/bench.h"

/* `losses` is of SbSimLoss. Counts this frame against them, and tells whether it is lost. */
gboolean sb_sim_losses_take (GArray *losses, SbSimDirection direction, guint id, guint8 command);
