/* Haitai RS485, V2.3. */
#pragma once

#include "proto/protocol.h"

#define HAITAI_MAX_ID 32
#define HAITAI_BLOCK_SYSTEM 1
#define HAITAI_BLOCK_POSITION_SPEED 2
#define HAITAI_COUNTS_PER_DPS (10.0 / 6) /* a count is 0.1 rpm */

extern const SbProtocol sb_haitai_rs485;
