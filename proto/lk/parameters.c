/* Each row: the meaning, the places in RAM and ROM, the raw range, and counts per unit. */
#include "proto/lk/common.h"
#include "proto/parameter-info.h"

/* The manual ends at 6000 °/s, but motors leave the factory with as much as 16800. */
#define SPEED_LIMIT_MAX 1680000

#define NONE                                                                                       \
  {                                                                                                \
    0                                                                                              \
  }
#define IN_BOTH(...)                                                                               \
  {                                                                                                \
    { __VA_ARGS__ }, { __VA_ARGS__ }                                                               \
  }
#define OLD_GAIN(name, at)                                                                         \
  {                                                                                                \
    &sb_parameter_info_##name, IN_BOTH (LK_BLOCK_GAINS, at, SB_U8), 0, 255, 1                      \
  }
#define GAIN(name, ram, rom, at)                                                                   \
  {                                                                                                \
    &sb_parameter_info_##name, { { ram, at, SB_U16 }, { rom, at, SB_U16 } }, 0, 2000, 1            \
  }
#define LOOP(name, ram, rom)                                                                       \
  GAIN (name##_kp, ram, rom, 0), GAIN (name##_ki, ram, rom, 2), GAIN (name##_kd, ram, rom, 4)

const SbParameter sb_lk_old_parameters[] = {
  OLD_GAIN (position_kp, 0),
  OLD_GAIN (position_ki, 1),
  OLD_GAIN (speed_kp, 2),
  OLD_GAIN (speed_ki, 3),
  OLD_GAIN (current_kp, 4),
  OLD_GAIN (current_ki, 5),
  { &sb_parameter_info_speed_ramp,
    { { LK_BLOCK_ACCELERATION, 0, SB_I32 }, NONE },
    0,
    G_MAXINT32,
    1 },
  { 0 },
};

static const guint can_bitrates[] = { 100000, 125000, 250000, 500000, 1000000 };
static const guint rs485_bauds[] = { 9600,   19200,  38400,   57600,   115200, 230400,
                                     460800, 921600, 1000000, 2000000, 4000000 };

/* Two different manuals are called V2.36. One stores its limits at B0-BC, the other at E0-EC;
 * only one has RAM's 23, and only the other its 24. */
#define STORED(block, type, ...)                                                                   \
  {                                                                                                \
    block, 1, type, (block) + 0x30, .optional = TRUE, __VA_ARGS__                                  \
  }
#define BUS_SETTING(block)                                                                         \
  {                                                                                                \
    NONE, { block, 1, SB_U8 }                                                                      \
  }

const SbParameter sb_lk_can_parameters[] = {
  LOOP (position, 0x0A, 0xA0),
  LOOP (speed, 0x0B, 0xA4),
  LOOP (current, 0x0C, 0xA8),
  { &sb_parameter_info_torque_limit,
    { { 0x1E, 2, SB_I16 }, STORED (0xB0, SB_I16, ) },
    0,
    2000,
    1,
    SB_EFFORT_IQ },
  { &sb_parameter_info_power_limit,
    { { 0x1E, 2, SB_I16 }, STORED (0xB0, SB_I16, ) },
    0,
    850,
    1,
    SB_EFFORT_POWER },
  { &sb_parameter_info_speed_limit,
    { { 0x20, 2, SB_I32 }, STORED (0xB2, SB_I32, ) },
    0,
    SPEED_LIMIT_MAX,
    100 },
  { &sb_parameter_info_angle_min,
    { { 0x23, 2, SB_I32, .optional = TRUE }, NONE },
    G_MININT32,
    G_MAXINT32,
    100 },
  { &sb_parameter_info_angle_max,
    { { 0x22, 2, SB_I32 }, STORED (0xB4, SB_I32, .unit_assumed = TRUE, .symmetric = TRUE) },
    G_MININT32,
    G_MAXINT32,
    100 },
  { &sb_parameter_info_speed_ramp, { { 0x26, 2, SB_I32 }, STORED (0xBC, SB_I32, ) }, 0, 600000, 1 },
  { &sb_parameter_info_current_ramp,
    { { 0x24, 2, SB_I16, .optional = TRUE }, STORED (0xBA, SB_I16, ) },
    0,
    30000,
    1 },
  { &sb_parameter_info_bus_id, BUS_SETTING (0x0A), 1, LK_MAX_ID, 1, .may_be_unset = TRUE },
  { &sb_parameter_info_bus_type, BUS_SETTING (0x0B), SB_BUS_TYPE_NONE, SB_BUS_TYPE_CAN, 1 },
  { &sb_parameter_info_can_bitrate, BUS_SETTING (0x0D), 0, G_N_ELEMENTS (can_bitrates) - 1, 1,
    .choices = can_bitrates },
  { &sb_parameter_info_rs485_baud, BUS_SETTING (0x0C), 0, G_N_ELEMENTS (rs485_bauds) - 1, 1,
    .choices = rs485_bauds },
  { 0 },
};

/* Firmware 2.35 and later. Its ranges are not published, so these are lk-can's. */
const SbParameter sb_lk_rs485_parameters[] = {
  LOOP (position, 0x96, 0x96),
  LOOP (speed, 0x97, 0x97),
  LOOP (current, 0x98, 0x98),
  { &sb_parameter_info_torque_limit, IN_BOTH (0x99, 0, SB_I16), 0, 2000, 1, SB_EFFORT_IQ },
  { &sb_parameter_info_power_limit, IN_BOTH (0x99, 0, SB_I16), 0, 850, 1, SB_EFFORT_POWER },
  { &sb_parameter_info_speed_limit, IN_BOTH (0x9A, 0, SB_I32), 0, SPEED_LIMIT_MAX, 100 },
  { &sb_parameter_info_angle_max, IN_BOTH (0x9B, 0, SB_U32, .high_block = 0x9C), 0, 1e15, 100 },
  { &sb_parameter_info_speed_ramp, IN_BOTH (0x9E, 0, SB_I32), 0, 600000, 1 },
  { &sb_parameter_info_current_ramp, IN_BOTH (0x9D, 0, SB_I16), 0, 30000, 1 },
  { 0 },
};
