#include "app/gui/common/envelope-words.h"

#include "app/core/safety/travel.h"

#include <glib/gi18n.h>
#include <math.h>

static char *
describe_travel (double min_deg, double max_deg)
{
  if (isnan (min_deg) && isnan (max_deg))
    return g_strdup (_ ("no travel limit"));
  if (isnan (min_deg))
    return g_strdup_printf (_ ("travel up to %.6g°"), max_deg);
  if (isnan (max_deg))
    return g_strdup_printf (_ ("travel down to %.6g°"), min_deg);
  return g_strdup_printf (_ ("travel from %.6g° to %.6g°"), min_deg, max_deg);
}

char *
sb_motor_describe_envelope (const SbMotor *motor)
{
  g_autofree char *travel = describe_travel (sb_motor_get_bound (motor, SB_BOUND_TRAVEL_MIN),
                                             sb_motor_get_bound (motor, SB_BOUND_TRAVEL_MAX));
  g_autofree char *limits = sb_motor_describe_limits (motor);
  g_autofree char *bounds = NULL;

  if (!sb_motor_check_profile (motor, NULL))
    return g_strdup (_ ("The safety envelope is not known. Open the motor’s profile to fix that."));
  bounds = g_strdup_printf (_ ("Safety envelope: %.6g °/s, %.6g A, %.6g °C, %s."),
                            sb_motor_get_bound (motor, SB_BOUND_SPEED),
                            sb_motor_get_bound (motor, SB_BOUND_CURRENT),
                            sb_motor_get_bound (motor, SB_BOUND_TEMPERATURE), travel);
  return g_strjoin (" ", bounds, limits, NULL);
}
