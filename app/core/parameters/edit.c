#include "app/core/parameters/edit.h"

#include "app/core/base/text.h"
#include "proto/codec.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

gboolean
sb_motor_check_form (const SbMotor *motor,
                     const SbParameter *parameter,
                     SbStore store,
                     GError **error)
{
  const char *name = sb_parameter_get_display_name (parameter);
  const char *protocol = motor->dialect.protocol->name;

  if (parameter == &sb_zero_parameter && !sb_dialect_can (&motor->dialect, SB_OP_WRITE_OFFSET, 0))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("This %s motor has no command to set its zero to a given offset."), protocol);
  else if (parameter->registers[store].block == 0)
    g_set_error (
        error, SB_ERROR, SB_ERROR_REFUSED,
        store == SB_STORE_RAM
            ? _ ("%s cannot be set in RAM on %s: it can only be saved to ROM.")
            : _ ("%s cannot be saved to ROM on %s: it can only be set in RAM, until power-off."),
        name, protocol);
  else
    return TRUE;
  return FALSE;
}

/* For the gear ratio or the current scale. */
static gboolean
needs_profile (const SbParameter *parameter)
{
  SbUnit unit = parameter->info->unit;

  return unit == SB_UNIT_IQ_A || unit == SB_UNIT_DEG || unit == SB_UNIT_DPS ||
         unit == SB_UNIT_DPS_PER_S;
}

/* Where the motor has its own number for no limit, that is kept. */
static double
choose_unlimited (const SbSetting *setting, SbStore store)
{
  const double known[] = { setting->in[store].basis, setting->in[!store].basis };

  for (guint i = 0; i < G_N_ELEMENTS (known); i++)
    if (sb_parameter_is_unlimited (setting->parameter, known[i]) &&
        sb_parameter_can_hold (setting->parameter, store, known[i]))
      return known[i];
  return sb_parameter_get_unlimited (setting->parameter);
}

gboolean
sb_edit_parse (SbEdit *self,
               const SbMotor *motor,
               const SbParameter *parameter,
               SbStore store,
               const char *text,
               GError **error)
{
  return sb_edit_parse_setting (self, motor, &(SbSetting){ parameter, .held = { NAN, NAN } }, store,
                                text, error);
}

gboolean
sb_edit_parse_setting (SbEdit *self,
                       const SbMotor *motor,
                       const SbSetting *setting,
                       SbStore store,
                       const char *text,
                       GError **error)
{
  const SbParameter *parameter = setting->parameter;
  SbGearing gearing = sb_motor_get_gearing (motor);
  double value;

  self->parameter = parameter;
  if (!sb_motor_check_form (motor, parameter, store, error) ||
      (needs_profile (parameter) && !sb_motor_check_profile (motor, error)))
    return FALSE;
  if (!isnan (sb_parameter_get_unlimited (parameter)) && sb_parameter_says_none (text))
    {
      self->raw = choose_unlimited (setting, store);
      return TRUE;
    }
  if (!sb_parse_number (text, &value, error))
    {
      g_prefix_error (error, "%s: ", sb_parameter_get_display_name (parameter));
      return FALSE;
    }
  for (guint i = 0; i < G_N_ELEMENTS (setting->held); i++)
    {
      self->raw = setting->held[i];
      /* A number of 64 bits need not survive the way to users' units and back. */
      if (sb_parameter_quantise (parameter, store, &gearing, value) == self->raw ||
          sb_parameter_to_value (parameter, &gearing, self->raw) == value)
        return sb_edit_fit (self, store, error);
    }
  return sb_parameter_to_raw (parameter, store, &gearing, value, &self->raw, error);
}

gboolean
sb_edit_fit (SbEdit *self, SbStore store, GError **error)
{
  if (self->parameter->registers[store].type != SB_F32)
    self->raw = round (self->raw);
  return sb_parameter_can_hold (self->parameter, store, self->raw) ||
         SB_REFUSE (error, _ ("%s cannot hold that value."),
                    sb_parameter_get_display_name (self->parameter));
}
