/* The GYEMS RMD and LK-TECH family: one command set in three protocols. */
#pragma once

#include "proto/protocol.h"

/* The status layout and the parameter commands changed in different firmware versions, so each
 * is a finding of its own. With neither status trait, each reply is classified by its plausibility.
 */
typedef enum
{
  SB_LK_OLD_STATUS = 1 << 0, /* 9A gives 0.1 V in bytes 3-4 */
  SB_LK_NEW_STATUS = 1 << 1, /* 9A gives 0.01 V in bytes 2-3, the supply current and a state */

  /* RS485 only. */
  SB_LK_REPORTS = 1 << 2, /* answers 9A and its kin, as all but the earliest units do */
  SB_LK_OLD_SET = 1 << 3, /* 30-34 and 91 */
  SB_LK_NEW_SET = 1 << 4, /* 40, 42, 44 and the rest of firmware 2.35 */
} SbLkTrait;

extern const SbProtocol sb_rmd_can;
extern const SbProtocol sb_lk_can;
extern const SbProtocol sb_lk_rs485;
extern const SbIdentifier sb_lk_can_identifier;
