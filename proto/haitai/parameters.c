/* Each row: the meaning, the places in RAM and ROM, the raw range, and counts per unit.
 * Bytes 20 to 23 of the block are a reserved float, which goes back as it was read. */
#include "proto/haitai/parameters.h"

#include "proto/haitai/haitai.h"
#include "proto/parameter-info.h"

#include <float.h>
#include <glib/gi18n.h>

#define REGISTER(at, type)                                                                         \
  {                                                                                                \
    HAITAI_BLOCK_SYSTEM, at, type                                                                  \
  }
#define IN_BOTH(at, type)                                                                          \
  {                                                                                                \
    REGISTER (at, type), REGISTER (at, type)                                                       \
  }
/* A RAM write carries these too, but they act only from ROM, after a power cycle. */
#define IN_ROM(at, type)                                                                           \
  {                                                                                                \
    { 0 }, REGISTER (at, type)                                                                     \
  }

static const SbParameterInfo speed_filter = {
  "speed.filter", SB_GROUP_SPEED_LOOP, SB_UNIT_NONE, N_ ("Speed filter"),
  N_ ("The coefficient of the low-pass filter on the measured speed.")
};
static const SbParameterInfo position_speed = {
  "limit.position-speed", SB_GROUP_LIMITS, SB_UNIT_DPS, N_ ("Position speed limit"),
  N_ ("The highest speed of a position move. Speed commands ignore it.")
};
static const SbParameterInfo power_share = {
  "limit.power", SB_GROUP_LIMITS, SB_UNIT_PERCENT, N_ ("Power limit"),
  N_ ("The fraction of its full output that the drive may use.")
};
static const SbParameterInfo current_threshold = {
  "threshold.current", SB_GROUP_THRESHOLDS, SB_UNIT_A, N_ ("Overcurrent threshold"),
  N_ ("The supply current above which the drive reports a fault.")
};
static const SbParameterInfo voltage_threshold = {
  "threshold.voltage", SB_GROUP_THRESHOLDS, SB_UNIT_V, N_ ("Overvoltage threshold"),
  N_ ("The supply voltage above which the drive reports a fault.")
};

static const guint rs485_bauds[] = { 115200, 57600, 38400, 19200, 9600 };
static const guint can_bitrates[] = { 1000000, 500000, 250000, 125000, 100000 };

const SbParameter sb_haitai_parameters[] = {
  { &sb_parameter_info_speed_kp, IN_BOTH (12, SB_F32), 0, FLT_MAX, 1 },
  { &sb_parameter_info_speed_ki, IN_BOTH (16, SB_F32), 0, FLT_MAX, 1 },
  { &speed_filter, IN_BOTH (24, SB_U8), 0, 100, 100 },
  { &sb_parameter_info_position_kp, IN_BOTH (4, SB_F32), 0, FLT_MAX, 1 },
  { &position_speed,
    { { HAITAI_BLOCK_POSITION_SPEED, 0, SB_I16 }, REGISTER (8, SB_F32) },
    0,
    G_MAXINT16,
    HAITAI_COUNTS_PER_DPS },
  { &power_share, IN_BOTH (25, SB_U8), 1, 100, 1 },
  { &current_threshold, IN_ROM (1, SB_U8), 0, 255, 100.0 / 3 },
  { &voltage_threshold, IN_ROM (2, SB_U8), 0, 255, 5 },
  { &sb_parameter_info_bus_id, IN_ROM (0, SB_U8), 1, HAITAI_MAX_ID, 1 },
  { &sb_parameter_info_can_bitrate, IN_ROM (3, SB_HIGH_NIBBLE), 0, G_N_ELEMENTS (can_bitrates) - 1,
    1, .choices = can_bitrates },
  { &sb_parameter_info_rs485_baud, IN_ROM (3, SB_LOW_NIBBLE), 0, G_N_ELEMENTS (rs485_bauds) - 1, 1,
    .choices = rs485_bauds },
  { 0 },
};
