/* The parameters that more than one protocol has. */
#pragma once

#include "proto/parameter.h"

/* The values of sb_parameter_info_bus_type. */
typedef enum
{
  SB_BUS_TYPE_NONE,
  SB_BUS_TYPE_RS485,
  SB_BUS_TYPE_CAN,
} SbBusType;

extern const SbParameterInfo sb_parameter_info_position_kp;
extern const SbParameterInfo sb_parameter_info_position_ki;
extern const SbParameterInfo sb_parameter_info_position_kd;
extern const SbParameterInfo sb_parameter_info_speed_kp;
extern const SbParameterInfo sb_parameter_info_speed_ki;
extern const SbParameterInfo sb_parameter_info_speed_kd;
extern const SbParameterInfo sb_parameter_info_current_kp;
extern const SbParameterInfo sb_parameter_info_current_ki;
extern const SbParameterInfo sb_parameter_info_current_kd;
extern const SbParameterInfo sb_parameter_info_torque_limit;
extern const SbParameterInfo sb_parameter_info_power_limit;
extern const SbParameterInfo sb_parameter_info_speed_limit;
extern const SbParameterInfo sb_parameter_info_angle_min;
extern const SbParameterInfo sb_parameter_info_angle_max;
extern const SbParameterInfo sb_parameter_info_speed_ramp;
extern const SbParameterInfo sb_parameter_info_current_ramp;
extern const SbParameterInfo sb_parameter_info_bus_id;
extern const SbParameterInfo sb_parameter_info_bus_type;
extern const SbParameterInfo sb_parameter_info_can_bitrate;
extern const SbParameterInfo sb_parameter_info_rs485_baud;
/* It is in no protocol's table. */
extern const SbParameterInfo sb_parameter_info_zero;
