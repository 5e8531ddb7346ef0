#include "app/core/parameters/value-words.h"

#include "proto/parameter-label.h"

#include <glib/gi18n.h>

char *
sb_raw_to_field_text (double raw, const SbParameter *parameter, const SbMotor *motor)
{
  SbGearing gearing = sb_motor_get_gearing (motor);

  if (sb_parameter_is_unlimited (parameter, raw))
    return g_strdup (sb_parameter_get_word (parameter, raw));
  if (isnan (sb_parameter_to_value (parameter, &gearing, raw)))
    return g_strdup ("");
  return sb_parameter_format (parameter, &gearing, raw);
}

const char *
sb_shown_to_word (double value, const SbParameter *parameter, const SbMotor *motor)
{
  SbGearing gearing = sb_motor_get_gearing (motor);

  return sb_parameter_get_word (parameter, value / sb_parameter_to_value (parameter, &gearing, 1));
}

void
sb_reasons_note_unlimited (SbReasons *reasons,
                           const SbParameter *parameter,
                           const SbMotor *motor,
                           double raw,
                           double other_raw)
{
  const double raws[] = { raw, other_raw };

  for (guint i = 0; i < G_N_ELEMENTS (raws); i++)
    if (sb_parameter_is_unlimited (parameter, raws[i]) && (i == 0 || raws[i] != raw))
      sb_reasons_add (reasons, &(SbReason){ "unlimited",
                                            { sb_raw_to_shown (raws[i], parameter, motor) },
                                            { sb_unit_get_symbol (parameter->info->unit) } });
}

static void say (GString *text, const char *format, ...) G_GNUC_PRINTF (2, 3);

static void
say (GString *text, const char *format, ...)
{
  va_list arguments;

  if (text->len > 0)
    g_string_append_c (text, ' ');
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
}

static void
describe_ram (GString *text, const SbSetting *self, const SbMotor *motor, gboolean is_edited)
{
  const SbValue *ram = &self->in[SB_STORE_RAM];
  g_autofree char *value = sb_raw_to_text (ram->raw, self->parameter, motor);

  if (ram->state == SB_VALUE_REMEMBERED)
    say (text, _ ("Last written: %s; RAM cannot be read."), value);
  else if (ram->state == SB_VALUE_UNREADABLE)
    say (text, _ ("RAM cannot be read."));
  else if (ram->state == SB_VALUE_NO_REPLY)
    say (text, _ ("The motor did not answer."));
  else if (ram->state == SB_VALUE_READ && is_edited)
    say (text, _ ("In RAM: %s."), value);
}

static void
describe_rom (GString *text, const SbSetting *self, const SbMotor *motor)
{
  const SbValue *rom = &self->in[SB_STORE_ROM];
  gboolean is_symmetric = rom->raw > 0 && self->parameter->registers[SB_STORE_ROM].symmetric &&
                          !sb_parameter_is_unlimited (self->parameter, rom->raw);
  g_autofree char *number = sb_raw_to_text (rom->raw, self->parameter, motor);
  g_autofree char *value = g_strconcat (is_symmetric ? "±" : "", number, NULL);

  if (!sb_setting_is_writable (self, SB_STORE_ROM))
    say (text, _ ("Cannot be saved to ROM."));
  else if (rom->doubtful)
    say (text, _ ("A save failed, so ROM’s value is uncertain."));
  else if (rom->state == SB_VALUE_UNREADABLE)
    say (text, _ ("ROM cannot be read."));
  else if (rom->state == SB_VALUE_NO_REPLY && self->in[SB_STORE_RAM].state != SB_VALUE_NO_REPLY)
    say (text, _ ("ROM’s value is unknown: the motor did not answer."));
  else if (rom->awaits_restart)
    say (text, _ ("Saved as %s, which takes effect after a restart."), value);
  else if (rom->unproven)
    say (text, _ ("Saved as %s, but not yet checked after a restart."), value);
  else if (rom->proven)
    say (text, _ ("In ROM: %s, checked after a restart."), value);
  else if (rom->state != SB_VALUE_NO_REPLY)
    say (text, _ ("In ROM: %s."), value);
}

static gboolean
is_assumed (const SbSetting *self, SbStore store, const SbMotor *motor)
{
  double raw = self->in[store].raw;

  return !isnan (raw) && !sb_parameter_is_unlimited (self->parameter, raw) &&
         sb_setting_is_assumed (self, store, motor);
}

char *
sb_setting_describe (const SbSetting *self, const SbMotor *motor, gboolean is_edited)
{
  GString *text;

  if (!sb_setting_is_writable (self, sb_setting_get_home (self)))
    return g_strdup (_ ("This motor’s firmware does not have it."));
  text = g_string_new (NULL);
  describe_ram (text, self, motor, is_edited);
  describe_rom (text, self, motor);
  if (is_edited && sb_setting_get_home (self) == SB_STORE_ROM)
    say (text, _ ("It changes only by saving to ROM."));
  if (is_assumed (self, SB_STORE_RAM, motor))
    say (text, _ ("The scale is assumed."));
  else if (is_assumed (self, SB_STORE_ROM, motor))
    say (text, _ ("The unit in ROM is assumed."));
  return g_string_free (text, FALSE);
}

char *
sb_parameter_explain (const SbParameter *self, const SbMotor *motor)
{
  SbGearing gearing = sb_motor_get_gearing (motor);
  g_autofree char *range = sb_parameter_describe_range (self, &gearing);
  g_autofree char *values =
      isnan (sb_parameter_get_unlimited (self))
          ? g_strdup_printf (_ ("Range: %s."), range)
          : g_strdup_printf (_ ("Type “%s” for no limit."), C_ ("parameter", "None"));

  return g_strjoin ("\n", _ (self->info->help), sb_parameter_is_choice (self) ? NULL : values,
                    NULL);
}

gboolean
sb_values_have_unreadable_ram (const SbValues *self)
{
  for (guint i = 0; i < self->settings->len; i++)
    {
      SbValueState state = g_array_index (self->settings, SbSetting, i).in[SB_STORE_RAM].state;

      if (state == SB_VALUE_UNREADABLE || state == SB_VALUE_REMEMBERED)
        return TRUE;
    }
  return FALSE;
}
