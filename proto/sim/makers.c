/* As proto/makers.c, for the simulated firmware. */
#include "proto/sim/kinds.h"

#define MAKER(folder) extern const SbSimKind sb_sim_##folder##_kinds[];
SB_MAKERS
#undef MAKER

#define MAKER(folder) sb_sim_##folder##_kinds,
const SbSimKind *const sb_sim_makers[] = { SB_MAKERS NULL };
