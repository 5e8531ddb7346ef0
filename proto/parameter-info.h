/* The parameters that more than one protocol has. */
#pragma once

#include "proto/parameter.h"

/* The values of sb_meaning_bus_type. */
typedef enum
{
  SB_BUS_TYPE_NONE,
  SB_BUS_TYPE_RS485,
  SB_BUS_TYPE_CAN,
} SbBusType;

extern const SbMeaning sb_meaning_position_kp;
extern const SbMeaning sb_meaning_position_ki;
extern const SbMeaning sb_meaning_position_kd;
extern const SbMeaning sb_meaning_speed_kp;
extern const SbMeaning sb_meaning_speed_ki;
extern const SbMeaning sb_meaning_speed_kd;
extern const SbMeaning sb_meaning_current_kp;
extern const SbMeaning sb_meaning_current_ki;
extern const SbMeaning sb_meaning_current_kd;
extern const SbMeaning sb_meaning_torque_limit;
extern const SbMeaning sb_meaning_power_limit;
extern const SbMeaning sb_meaning_speed_limit;
extern const SbMeaning sb_meaning_angle_min;
extern const SbMeaning sb_meaning_angle_max;
extern const SbMeaning sb_meaning_speed_ramp;
extern const SbMeaning sb_meaning_current_ramp;
extern const SbMeaning sb_meaning_bus_id;
extern const SbMeaning sb_meaning_bus_type;
extern const SbMeaning sb_meaning_can_bitrate;
extern const SbMeaning sb_meaning_rs485_baud;
