/* What a plan must know of the angle limits. */
#include "app/core/parameters/plan-private.h"

#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

#define ANGLE_MIN "limit.angle-min"
#define ANGLE_MAX "limit.angle-max"

/* What a limit will be once the plan has run. */
static SbValue
get_limit (const SbPlan *self, SbShadow *shadow, const SbParameter *limit)
{
  const SbChange *change = sb_plan_find (self, limit);

  if (change != NULL)
    return (SbValue){ SB_VALUE_READ, change->raw };
  return limit != NULL ? sb_shadow_get_value (shadow, limit, self->store)
                       : (SbValue){ SB_VALUE_ABSENT, NAN };
}

static gboolean
changes_value (const SbChange *change)
{
  return change != NULL && change->raw != change->old.raw;
}

gboolean
sb_plan_check_angle_limits (SbPlan *self, SbShadow *shadow, GError **error)
{
  const SbParameter *min = sb_motor_get_parameter (&self->motor, ANGLE_MIN);
  const SbParameter *max = sb_motor_get_parameter (&self->motor, ANGLE_MAX);
  SbChange *min_change = sb_plan_find (self, min);
  SbChange *max_change = sb_plan_find (self, max);
  g_autofree char *low_text = NULL;
  g_autofree char *high_text = NULL;
  SbValue low;
  SbValue high;

  if (!changes_value (min_change) && !changes_value (max_change))
    return TRUE;
  low = get_limit (self, shadow, min);
  high = get_limit (self, shadow, max);
  /* Without a lower limit, the upper one serves both directions. */
  if (low.state <= SB_VALUE_UNSUPPORTED)
    low.raw = -high.raw;
  if (low.raw > high.raw)
    {
      low_text = sb_raw_to_text (low.raw, max, &self->motor);
      high_text = sb_raw_to_text (high.raw, max, &self->motor);
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("The lowest angle would be %s, which is above the highest, %s."), low_text,
                   high_text);
      return FALSE;
    }

  /* Nor may they cross between the two writes. */
  if (min_change != NULL && max_change != NULL &&
      (min_change < max_change) == (min_change->raw > max_change->old.raw))
    {
      SbChange first = *min_change;

      *min_change = *max_change;
      *max_change = first;
    }
  return TRUE;
}

char *
sb_plan_warn_of_lowest_angle (const SbPlan *self, SbShadow *shadow)
{
  const SbParameter *min = sb_motor_get_parameter (&self->motor, ANGLE_MIN);
  const SbParameter *max = sb_motor_get_parameter (&self->motor, ANGLE_MAX);
  g_autofree char *present_text = NULL;
  g_autofree char *next_text = NULL;
  double present;
  double next;

  if (self->store != SB_STORE_ROM || min == NULL || !max->registers[SB_STORE_ROM].symmetric)
    return NULL;
  present = sb_shadow_get_value (shadow, min, SB_STORE_RAM).raw;
  /* Taking it from 0 gives no -0. */
  next = 0 - get_limit (self, shadow, max).raw;
  if (!sb_parameter_values_differ (min, present, next))
    return NULL;
  /* A symmetric pair that is left alone is no more than any other trial. */
  if (sb_plan_find (self, max) == NULL &&
      present == -sb_shadow_get_value (shadow, max, SB_STORE_RAM).raw)
    return NULL;
  present_text = sb_raw_to_text (present, min, &self->motor);
  next_text = sb_raw_to_text (next, min, &self->motor);
  return g_strdup_printf (_ ("After a restart the lowest angle will be %s, not %s: ROM holds one "
                             "limit for both directions."),
                          next_text, present_text);
}

void
sb_plan_note_lowest_angle (const SbPlan *self, SbShadow *shadow)
{
  const SbParameter *min = sb_motor_get_parameter (&self->motor, ANGLE_MIN);
  g_autofree char *warning = sb_plan_warn_of_lowest_angle (self, shadow);

  if (warning != NULL)
    sb_shadow_file_set (
        shadow->file, min,
        &(SbEntry){ -get_limit (self, shadow, sb_motor_get_parameter (&self->motor, ANGLE_MAX)).raw,
                    SB_PROOF_SAVED, sb_shadow_get_value (shadow, min, SB_STORE_RAM).raw, NAN });
}
