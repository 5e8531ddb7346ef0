/* Meson defines SB_MAKERS as MAKER (folder) for each maker. This file holds nothing else, so that a
 * test can link another list in its place. */
#include "proto/protocol.h"

#define MAKER(folder) extern const SbMaker sb_##folder##_maker;
SB_MAKERS
#undef MAKER

#define MAKER(folder) &sb_##folder##_maker,
const SbMaker *const sb_makers[] = { SB_MAKERS NULL };
