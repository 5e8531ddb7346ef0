#include "proto/parameter-info.h"

#include <glib/gi18n.h>

const SbParameterInfo sb_parameter_info_position_kp = {
  "position.kp", SB_GROUP_POSITION_LOOP, SB_UNIT_NONE, N_ ("Position Kp"),
  N_ ("How strongly the motor reacts to a position error. If it is too high, the motor "
      "overshoots.")
};

const SbParameterInfo sb_parameter_info_position_ki = {
  "position.ki", SB_GROUP_POSITION_LOOP, SB_UNIT_NONE, N_ ("Position Ki"),
  N_ ("How quickly a steady position error is removed. If it is too high, the motor swings around "
      "its target.")
};

const SbParameterInfo sb_parameter_info_position_kd = {
  "position.kd", SB_GROUP_POSITION_LOOP, SB_UNIT_NONE, N_ ("Position Kd"),
  N_ ("Damps the position loop. If it is too high, it amplifies noise.")
};

const SbParameterInfo sb_parameter_info_speed_kp = {
  "speed.kp", SB_GROUP_SPEED_LOOP, SB_UNIT_NONE, N_ ("Speed Kp"),
  N_ ("How strongly the motor reacts to a speed error. If it is too high, the motor vibrates.")
};

const SbParameterInfo sb_parameter_info_speed_ki = {
  "speed.ki", SB_GROUP_SPEED_LOOP, SB_UNIT_NONE, N_ ("Speed Ki"),
  N_ ("How quickly a steady speed error is removed. If it is too high, the speed oscillates.")
};

const SbParameterInfo sb_parameter_info_speed_kd = {
  "speed.kd", SB_GROUP_SPEED_LOOP, SB_UNIT_NONE, N_ ("Speed Kd"),
  N_ ("Damps the speed loop. If it is too high, it amplifies noise.")
};

const SbParameterInfo sb_parameter_info_current_kp = {
  "current.kp", SB_GROUP_CURRENT_LOOP, SB_UNIT_NONE, N_ ("Current Kp"),
  N_ ("How strongly the drive reacts to a current error. It rarely needs changing.")
};

const SbParameterInfo sb_parameter_info_current_ki = {
  "current.ki", SB_GROUP_CURRENT_LOOP, SB_UNIT_NONE, N_ ("Current Ki"),
  N_ ("How quickly a steady current error is removed. It rarely needs changing.")
};

const SbParameterInfo sb_parameter_info_current_kd = {
  "current.kd", SB_GROUP_CURRENT_LOOP, SB_UNIT_NONE, N_ ("Current Kd"),
  N_ ("Damps the current loop. It is usually 0.")
};

const SbParameterInfo sb_parameter_info_torque_limit = {
  "limit.torque", SB_GROUP_LIMITS, SB_UNIT_IQ_A, N_ ("Torque limit"),
  N_ ("The maximum current that the speed and position loops may use. Torque commands ignore "
      "it.")
};

const SbParameterInfo sb_parameter_info_power_limit = {
  "limit.power", SB_GROUP_LIMITS, SB_UNIT_NONE, N_ ("Power limit"),
  N_ ("The maximum output that the speed and position loops may use, in the drive’s raw units.")
};

const SbParameterInfo sb_parameter_info_speed_limit = {
  "limit.speed", SB_GROUP_LIMITS, SB_UNIT_DPS, N_ ("Speed limit"),
  N_ ("The highest speed in the speed and position modes.")
};

const SbParameterInfo sb_parameter_info_angle_min = {
  "limit.angle-min", SB_GROUP_LIMITS, SB_UNIT_DEG, N_ ("Lowest angle"),
  N_ ("The lowest target that a position command may have.")
};

const SbParameterInfo sb_parameter_info_angle_max = {
  "limit.angle-max", SB_GROUP_LIMITS, SB_UNIT_DEG, N_ ("Highest angle"),
  N_ ("The highest target that a position command may have. Without a lowest angle, it limits both "
      "directions.")
};

const SbParameterInfo sb_parameter_info_speed_ramp = {
  "ramp.speed", SB_GROUP_RAMPS, SB_UNIT_DPS_PER_S, N_ ("Speed ramp"),
  N_ ("The highest acceleration in the speed and position modes.")
};

const SbParameterInfo sb_parameter_info_current_ramp = {
  "ramp.current", SB_GROUP_RAMPS, SB_UNIT_NONE, N_ ("Current ramp"),
  N_ ("How fast the current may change. The manuals give it no unit.")
};

const SbParameterInfo sb_parameter_info_bus_id = {
  "bus.id", SB_GROUP_BUS, SB_UNIT_NONE, N_ ("Motor ID"),
  N_ ("The motor’s address. Each motor on a bus needs its own.")
};

const SbParameterInfo sb_parameter_info_bus_type = {
  "bus.type", SB_GROUP_BUS, SB_UNIT_NONE, N_ ("Bus type"),
  N_ ("Which interface the drive listens on: 0 for none, 1 for RS485, 2 for CAN.")
};

const SbParameterInfo sb_parameter_info_can_bitrate = {
  "bus.can-bitrate", SB_GROUP_BUS, SB_UNIT_BITS_PER_S, N_ ("CAN bit rate"),
  N_ ("The bit rate of the CAN interface, where the drive has one.")
};

const SbParameterInfo sb_parameter_info_rs485_baud = {
  "bus.rs485-baud", SB_GROUP_BUS, SB_UNIT_BITS_PER_S, N_ ("RS485 baud rate"),
  N_ ("The baud rate of the RS485 interface, where the drive has one.")
};

const SbParameterInfo sb_parameter_info_zero = { "encoder.offset", SB_GROUP_BUS, SB_UNIT_NONE,
                                                 N_ ("Zero"),
                                                 N_ ("The encoder’s count at the motor’s zero.") };
