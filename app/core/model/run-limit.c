#include "app/core/model/run-limit.h"

#include <glib/gi18n.h>

static const struct
{
  const char *name;
  const char *unit;
  const char *label;
} limits[SB_N_RUN_LIMITS] = {
  { "torque", "A", N_ ("Torque limit") },
  { "current-cap", "A", N_ ("Envelope current") },
  { "speed", "°/s", N_ ("Speed limit") },
  { "position-speed", "°/s", N_ ("Position speed limit") },
  { "speed-cap", "°/s", N_ ("Speed cap") },
  { "ramp", "°/s²", N_ ("Speed ramp") },
};

const char *
sb_run_limit_get_name (SbRunLimitKind kind)
{
  return limits[kind].name;
}

const char *
sb_run_limit_get_label (SbRunLimitKind kind)
{
  return _ (limits[kind].label);
}

const char *
sb_run_limit_get_unit (SbRunLimitKind kind)
{
  return limits[kind].unit;
}

char *
sb_run_limit_describe (SbRunLimitKind kind, double value)
{
  g_autofree char *amount =
      g_strdup_printf ("%.*g %s", value < 100 ? 3 : 6, value, limits[kind].unit);

  switch (kind)
    {
    case SB_RUN_LIMIT_TORQUE:
      return g_strdup_printf (_ ("Held back by the drive’s torque limit of %s."), amount);
    case SB_RUN_LIMIT_CURRENT_CAP:
      return g_strdup_printf (_ ("Held back by the safety envelope’s current of %s."), amount);
    case SB_RUN_LIMIT_SPEED:
      return g_strdup_printf (_ ("Held back by the drive’s speed limit of %s."), amount);
    case SB_RUN_LIMIT_POSITION_SPEED:
      return g_strdup_printf (_ ("Held back by the drive’s position speed limit of %s."), amount);
    case SB_RUN_LIMIT_SPEED_CAP:
      return g_strdup_printf (
          _ ("Held back by a speed cap of %s, which keeps it inside the safety envelope."), amount);
    default:
      return g_strdup_printf (_ ("Held back by the drive’s speed ramp of %s."), amount);
    }
}
