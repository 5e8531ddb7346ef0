/* The numbers that a drive keeps in RAM and ROM, in the wire's units. */
#pragma once

#include <glib.h>

typedef enum
{
  SB_SIM_POSITION_KP,
  SB_SIM_POSITION_KI,
  SB_SIM_POSITION_KD,
  SB_SIM_SPEED_KP,
  SB_SIM_SPEED_KI,
  SB_SIM_SPEED_KD,
  SB_SIM_CURRENT_KP,
  SB_SIM_CURRENT_KI,
  SB_SIM_CURRENT_KD,
  SB_SIM_TORQUE_LIMIT,
  SB_SIM_SPEED_LIMIT,
  SB_SIM_ANGLE_MIN,
  SB_SIM_ANGLE_MAX,
  SB_SIM_SPEED_RAMP,
  SB_SIM_CURRENT_RAMP,
  SB_SIM_ENCODER_OFFSET,
  SB_SIM_BUS_ID,
  SB_SIM_BUS_TYPE,
  SB_SIM_CAN_BITRATE,
  SB_SIM_RS485_BAUD,
  SB_SIM_POSITION_SPEED,
  SB_SIM_SPEED_FILTER,
  SB_SIM_CURRENT_LIMIT,
  SB_SIM_VOLTAGE_LIMIT,
  SB_SIM_POWER_LIMIT,
  SB_SIM_RESERVED,
  SB_SIM_N_VALUES,
} SbSimValue;

typedef struct
{
  double of[SB_SIM_N_VALUES];
} SbSimValues;

/* The name must be one of those that motor.h lists. */
SbSimValue sb_sim_value_from_name (const char *name);
