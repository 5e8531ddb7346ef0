#include "app/core/parameters/drive-limits.h"

#include "proto/parameter-info.h"
#include "proto/parameter-label.h"

static double
get_limit (const SbValues *values, const char *name)
{
  const SbSetting *setting = sb_values_find (values, name);
  SbGearing gearing = sb_motor_get_gearing (&values->motor);

  if (setting == NULL ||
      sb_parameter_is_unlimited (setting->parameter, setting->in[SB_STORE_RAM].raw))
    return NAN;
  return sb_parameter_to_value (setting->parameter, &gearing, setting->in[SB_STORE_RAM].raw);
}

SbDriveLimits
sb_drive_limits_from_values (const SbValues *values)
{
  SbDriveLimits limits = { NAN, NAN, NAN, NAN, NAN };
  const SbSetting *lowest;

  if (values == NULL)
    return limits;
  lowest = sb_values_find (values, sb_parameter_info_angle_min.name);
  limits.speed_dps = get_limit (values, sb_parameter_info_speed_limit.name);
  limits.position_speed_dps = get_limit (values, SB_POSITION_SPEED);
  limits.current_a = get_limit (values, sb_parameter_info_torque_limit.name);
  limits.angle_max_deg = get_limit (values, sb_parameter_info_angle_max.name);
  /* Without a lower limit, the upper one serves both directions. */
  limits.angle_min_deg = lowest != NULL && sb_setting_is_writable (lowest, SB_STORE_RAM)
                             ? get_limit (values, sb_parameter_info_angle_min.name)
                             : -limits.angle_max_deg;
  /* Real motors hold 0, which then means none. */
  if (limits.angle_min_deg >= limits.angle_max_deg)
    limits.angle_min_deg = limits.angle_max_deg = NAN;
  return limits;
}
