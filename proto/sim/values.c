#include "proto/sim/values.h"

static const char *const names[SB_SIM_N_VALUES] = {
  [SB_SIM_POSITION_KP] = "position.kp",
  [SB_SIM_POSITION_KI] = "position.ki",
  [SB_SIM_POSITION_KD] = "position.kd",
  [SB_SIM_SPEED_KP] = "speed.kp",
  [SB_SIM_SPEED_KI] = "speed.ki",
  [SB_SIM_SPEED_KD] = "speed.kd",
  [SB_SIM_CURRENT_KP] = "current.kp",
  [SB_SIM_CURRENT_KI] = "current.ki",
  [SB_SIM_CURRENT_KD] = "current.kd",
  [SB_SIM_TORQUE_LIMIT] = "limit.torque",
  [SB_SIM_SPEED_LIMIT] = "limit.speed",
  [SB_SIM_ANGLE_MIN] = "limit.angle-min",
  [SB_SIM_ANGLE_MAX] = "limit.angle-max",
  [SB_SIM_SPEED_RAMP] = "ramp.speed",
  [SB_SIM_CURRENT_RAMP] = "ramp.current",
  [SB_SIM_ENCODER_OFFSET] = "encoder.offset",
  [SB_SIM_BUS_ID] = "bus.id",
  [SB_SIM_BUS_TYPE] = "bus.type",
  [SB_SIM_CAN_BITRATE] = "bus.can-bitrate",
  [SB_SIM_RS485_BAUD] = "bus.rs485-baud",
  [SB_SIM_POSITION_SPEED] = "position.speed",
  [SB_SIM_SPEED_FILTER] = "speed.filter",
  [SB_SIM_CURRENT_LIMIT] = "limit.current",
  [SB_SIM_VOLTAGE_LIMIT] = "limit.voltage",
  [SB_SIM_POWER_LIMIT] = "limit.power",
  [SB_SIM_RESERVED] = "reserved",
};

SbSimValue
sb_sim_value_from_name (const char *name)
{
  for (SbSimValue value = 0; value < SB_SIM_N_VALUES; value++)
    if (g_str_equal (names[value], name))
      return value;
  g_error ("A simulated motor has no value called %s", name);
}
