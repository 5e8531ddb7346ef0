/* Whether the gains that a search found are measurably better than the first ones. The best of many
 * trials is partly the luckiest, so both are measured afresh, several times. */
#pragma once

#include "app/core/procedures/loop-search.h"

/* `before` is a trial of the first gains, and `after` one of those in RAM, both of the search's
 * longest. Gains that win are left in RAM. */
gboolean sb_contest_run (SbLoopSearch *search,
                         const SbTrial *before,
                         const SbTrial *after,
                         gboolean *wins,
                         GError **error);
