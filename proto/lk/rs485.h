/* Between lk-rs485 and its identifier. */
#pragma once

#include "proto/lk/common.h"

#define LK_OLD_IDENTITY_BYTES 42
#define LK_NEW_IDENTITY_BYTES 58
#define LK_RS485_BLOCK_POSITION_GAINS 0x96

extern const SbIdentifier sb_lk_rs485_identifier;

guint sb_lk_rs485_read_identity (const SbMessage *reply, SbIdentity *identity);
