#include "app/core/safety/travel.h"

#include "app/core/model/naming.h"
#include "app/core/model/wording.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define TWO_TO_THE_32 4294967296.0

SbTravelEnd
sb_motor_get_travel_end (const SbMotor *motor, double direction)
{
  const SbDevice *device = &motor->device;
  double sign = direction > 0 ? 1 : -1;
  double own_deg = motor->envelope.bounds[sign > 0 ? SB_BOUND_TRAVEL_MAX : SB_BOUND_TRAVEL_MIN];
  double drives_deg = sign > 0 ? device->limit_max_deg : device->limit_min_deg;

  if (isnan (own_deg))
    own_deg = sign * INFINITY;
  if (device->has_limits && fabs (drives_deg) < SB_NO_LIMIT_DEG &&
      sign * (drives_deg + device->carried_deg) < sign * own_deg)
    return (SbTravelEnd){ drives_deg + device->carried_deg, TRUE };
  return (SbTravelEnd){ own_deg };
}

gboolean
sb_motor_has_travel (const SbMotor *motor)
{
  return isfinite (sb_motor_get_travel_end (motor, -1).angle_deg) ||
         isfinite (sb_motor_get_travel_end (motor, 1).angle_deg);
}

const char *
sb_travel_get_bound_name (double direction)
{
  return sb_bound_get_name (direction > 0 ? SB_BOUND_TRAVEL_MAX : SB_BOUND_TRAVEL_MIN);
}

const char *
sb_travel_get_bound_display_name (double direction)
{
  return sb_bound_get_display_name (direction > 0 ? SB_BOUND_TRAVEL_MAX : SB_BOUND_TRAVEL_MIN);
}

char *
sb_motor_describe_limits (const SbMotor *motor)
{
  const SbDevice *device = &motor->device;
  double ratio = sb_motor_get_ratio (motor);

  if (!sb_motor_get_travel_end (motor, -1).is_drives &&
      !sb_motor_get_travel_end (motor, 1).is_drives)
    return NULL;
  return g_strdup_printf (_ ("The drive’s own angle limits also apply: %.6g° to %.6g°."),
                          (device->limit_min_deg + device->carried_deg) / ratio,
                          (device->limit_max_deg + device->carried_deg) / ratio);
}

/* NAN for a limit that the motor lacks, or that has not been read. */
static double
get_limit_deg (const SbMotor *motor, const SbRestartDetector *ram, const char *name)
{
  const SbParameter *parameter = sb_motor_get_parameter (motor, name);
  const SbRegister *reg = parameter != NULL ? &parameter->registers[SB_STORE_RAM] : NULL;
  const guint8 *low = reg != NULL ? sb_restart_get_block (ram, reg->block) : NULL;
  const guint8 *high = low != NULL ? sb_restart_get_block (ram, reg->high_block) : NULL;

  if (low == NULL)
    return NAN;
  return (sb_number_read (reg->type, low + reg->offset) +
          (high != NULL ? sb_number_read (SB_I32, high + reg->offset) * TWO_TO_THE_32 : 0)) /
         parameter->counts_per_unit;
}

gboolean
sb_motor_update_limits (SbMotor *motor, const SbRestartDetector *ram)
{
  SbDevice old = motor->device;
  SbDevice *device = &motor->device;
  double max_deg = get_limit_deg (motor, ram, SB_LIMIT_ANGLE_MAX);
  double min_deg = get_limit_deg (motor, ram, SB_LIMIT_ANGLE_MIN);

  /* One limit alone serves both directions. Real motors hold 0, which then means none. */
  if (isnan (min_deg))
    min_deg = -max_deg;
  device->has_limits = min_deg < max_deg;
  device->limit_min_deg = device->has_limits ? min_deg : 0;
  device->limit_max_deg = device->has_limits ? max_deg : 0;
  return device->limit_min_deg != old.limit_min_deg || device->limit_max_deg != old.limit_max_deg;
}

gboolean
sb_motor_lacks_position (const SbMotor *motor)
{
  return motor->device.position_lost &&
         (sb_motor_get_ratio (motor) != 1 || motor->identity.ratio > 1 ||
          sb_motor_reports_output (motor) || sb_envelope_has_travel (&motor->envelope));
}

gboolean
sb_motor_check_position (const SbMotor *motor, gboolean is_absolute, GError **error)
{
  if (!sb_motor_lacks_position (motor) ||
      !(is_absolute || sb_envelope_has_travel (&motor->envelope)))
    return TRUE;
  return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("position-unknown"));
}
