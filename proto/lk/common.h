/* What the three protocols of the family share. */
#pragma once

#include "proto/lk/lk.h"
#include "proto/parameter.h"
#include "proto/probe.h"

#define LK_MAX_ID 32
#define LK_STATUS_TRAITS (SB_LK_OLD_STATUS | SB_LK_NEW_STATUS)
#define LK_READ_STATUS 0x9A
#define LK_BODY_BYTES 7

/* The blocks of commands 30-34, which have no selector on the wire. */
#define LK_BLOCK_GAINS 1
#define LK_BLOCK_ACCELERATION 2

/* The members that are the same in each SbProtocol. */
#define LK_FACTS                                                                                   \
  .ids = { 1, LK_MAX_ID }, .shaft = SB_SHAFT_ROTOR, .series = sb_lk_series,                        \
  .envelope = SB_USUAL_ROTOR_ENVELOPE, .zero_awaits_power_cycle = TRUE

extern const SbSeries sb_lk_series[];

extern const SbLayout sb_lk_old_status;
extern const SbLayout sb_lk_new_status;
extern const SbLayout sb_lk_motion;
extern const SbLayout sb_lk_phases;

/* The status traits under which the body of a 9A reply gives a plausible supply: none, one or
 * both. */
guint sb_lk_list_plausible_layouts (const guint8 *body);

/* Gives a status reply the layout that alone is plausible, or else `fallback`. */
void sb_lk_classify_status (guint traits, const SbPacket *packet, guint fallback, SbMessage *reply);
void sb_lk_interpret (guint traits, SbMessage *reply);
void sb_lk_get_scales (guint traits, const SbSeries *series, SbScales *scales);

extern const SbParameter sb_lk_old_parameters[];
extern const SbParameter sb_lk_can_parameters[];
extern const SbParameter sb_lk_rs485_parameters[];
