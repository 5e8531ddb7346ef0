/* The family's protocols, and what is known of its models. */
#include "proto/lk/common.h"

#define MAX_IQ 2048
#define MAX_POWER 850
#define SMALL_AMPS_PER_COUNT (33.0 / 4096)
#define LARGE_AMPS_PER_COUNT (66.0 / 4096)

const SbMaker sb_lk_maker = {
  .protocols = (const SbProtocol *const[]){ &sb_rmd_can, &sb_lk_can, &sb_lk_rs485, NULL },
};

/* The scales are those of firmware 2.35 and later. */
const SbSeries sb_lk_series[] = {
  { "mf", "MF", SB_EFFORT_IQ, .amps_per_count = SMALL_AMPS_PER_COUNT },
  { "mg", "MG", SB_EFFORT_IQ, .amps_per_count = LARGE_AMPS_PER_COUNT },
  /* No manual gives its scale; it is grouped with MF wherever it is named. */
  { "mh", "MH", SB_EFFORT_IQ, .amps_per_count = SMALL_AMPS_PER_COUNT, .current_assumed = TRUE },
  { "ms", "MS", SB_EFFORT_POWER },
  { 0 },
};

/* With the larger scale, so that a current is never shown as less than it is. */
static const SbSeries unknown = { NULL, NULL, SB_EFFORT_IQ, .amps_per_count = LARGE_AMPS_PER_COUNT,
                                  .current_assumed = TRUE };

void
sb_lk_get_scales (guint traits, const SbSeries *series, SbScales *scales)
{
  gboolean is_new = (traits & (SB_LK_NEW_STATUS | SB_LK_NEW_SET)) != 0;
  const SbSeries *facts = series != NULL ? series : &unknown;

  scales->encoder_bits = is_new ? 16 : 14;
  scales->encoder_assumed = TRUE;
  scales->max_encoder_bits = 16;
  scales->effort = facts->effort;
  scales->max_effort = facts->effort == SB_EFFORT_POWER ? MAX_POWER : MAX_IQ;
  if (facts->effort == SB_EFFORT_POWER)
    return;

  scales->ignores_power = series != NULL;
  scales->amps_per_count = is_new ? facts->amps_per_count : 33.0 / 2048;
  scales->phase_amps_per_count = is_new ? facts->amps_per_count : 1.0 / 64;
  scales->counts_per_torque_count = is_new ? 1 : 32.0 / 2000 / scales->amps_per_count;
  scales->current_assumed = is_new && facts->current_assumed;
}
