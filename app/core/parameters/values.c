#include "app/core/parameters/values.h"

#include "app/core/base/text.h"
#include "app/core/parameters/shadow.h"
#include "proto/error.h"
#include "proto/parameter-info.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

const SbParameter sb_zero_parameter = {
  &sb_parameter_info_zero, { { 0 }, { SB_BLOCK_ZERO, 0, SB_U16 } }, 0, G_MAXUINT16, 1,
};

const SbParameter *
sb_motor_find_parameter (const SbMotor *motor, const char *name, GError **error)
{
  const SbParameter *found = sb_motor_get_parameter (motor, name);
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (motor);
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = sb_text_make_printable (name);

  if (found != NULL)
    return found;
  for (guint i = 0; i < parameters->len; i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "",
                            ((const SbParameter *) parameters->pdata[i])->info->name);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("This %s motor has no parameter “%s”. It has: %s."),
               motor->dialect.protocol->name, shown, names->len > 0 ? names->str : _ ("none"));
  return NULL;
}

void
sb_values_free (SbValues *self)
{
  g_array_unref (self->settings);
  g_free (self);
}

static void
report (SbBus *bus, const SbMotor *motor, const SbSetting *setting, SbStore store)
{
  const SbValue *value = &setting->in[store];
  SbGearing gearing = sb_motor_get_gearing (motor);
  SbParameterRead read = { .motor = motor->handle,
                           .parameter = setting->parameter->info->name,
                           .store = sb_store_get_name (store),
                           .state = sb_value_state_get_name (value->state),
                           .value =
                               sb_parameter_to_value (setting->parameter, &gearing, value->raw) };

  sb_bus_report_parameter (bus, &read);
}

SbValues *
sb_values_read (SbBus *bus, guint handle, GPtrArray *parameters, GError **error)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, error);
  g_autoptr (GPtrArray) wanted = NULL;
  g_autoptr (SbValues) self = NULL;

  if (shadow == NULL)
    return NULL;
  wanted =
      parameters != NULL ? g_ptr_array_ref (parameters) : sb_motor_list_parameters (shadow->motor);
  self = g_new0 (SbValues, 1);
  self->motor = *shadow->motor;
  self->settings = g_array_new (FALSE, FALSE, sizeof (SbSetting));
  for (guint i = 0; i < wanted->len; i++)
    {
      SbSetting setting = { wanted->pdata[i] };

      for (SbStore store = 0; store < SB_N_STORES; store++)
        {
          setting.in[store] = sb_shadow_get_value (shadow, setting.parameter, store);
          /* Without the record a read is still worth having. */
          if (sb_shadow_file_note_held (shadow->file, setting.parameter, store,
                                        setting.in[store].raw))
            sb_shadow_file_save (shadow->file, NULL);
          setting.held[store] = sb_shadow_file_get_held (shadow->file, setting.parameter, store);
        }
      if (!sb_shadow_check (shadow, error) || sb_bus_check_cancelled (bus, error))
        return NULL;
      g_array_append_val (self->settings, setting);
      for (SbStore store = 0; store < SB_N_STORES; store++)
        report (bus, shadow->motor, &setting, store);
    }
  return g_steal_pointer (&self);
}

const SbSetting *
sb_values_find (const SbValues *self, const char *name)
{
  for (guint i = 0; i < self->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (self->settings, SbSetting, i);

      if (g_str_equal (setting->parameter->info->name, name))
        return setting;
    }
  return NULL;
}

gboolean
sb_values_have_unproven (const SbValues *self)
{
  for (guint i = 0; i < self->settings->len; i++)
    {
      const SbValue *rom = &g_array_index (self->settings, SbSetting, i).in[SB_STORE_ROM];

      if (rom->unproven || rom->doubtful)
        return TRUE;
    }
  return FALSE;
}

gboolean
sb_values_forget (SbBus *bus, guint handle, GError **error)
{
  g_autoptr (SbShadowFile) file = sb_shadow_file_load (bus, handle, NULL);

  if (file == NULL)
    file = sb_shadow_file_new (bus, handle);
  sb_shadow_file_forget_writes (file);
  return sb_shadow_file_save (file, error);
}

gboolean
sb_setting_is_writable (const SbSetting *self, SbStore store)
{
  return self->in[store].state > SB_VALUE_UNSUPPORTED;
}

SbStore
sb_setting_get_home (const SbSetting *self)
{
  return sb_setting_is_writable (self, SB_STORE_RAM) || !sb_setting_is_writable (self, SB_STORE_ROM)
             ? SB_STORE_RAM
             : SB_STORE_ROM;
}

gboolean
sb_setting_differs (const SbSetting *self)
{
  return islessgreater (self->in[SB_STORE_RAM].raw, self->in[SB_STORE_ROM].raw);
}

gboolean
sb_setting_is_assumed (const SbSetting *self, SbStore store, const SbMotor *motor)
{
  return self->parameter->registers[store].unit_assumed ||
         (self->parameter->info->unit == SB_UNIT_IQ_A &&
          sb_motor_get_scales (motor).current_assumed);
}

const char *
sb_store_get_name (SbStore store)
{
  return store == SB_STORE_RAM ? "ram" : "rom";
}

static const struct
{
  const char *name;
  const char *word;
} states[] = {
  [SB_VALUE_ABSENT] = { "absent", N_ ("none") },
  [SB_VALUE_UNSUPPORTED] = { "unsupported", N_ ("unsupported") },
  [SB_VALUE_NO_REPLY] = { "no-reply", N_ ("no reply") },
  [SB_VALUE_UNREADABLE] = { "unreadable", N_ ("unreadable") },
  [SB_VALUE_REMEMBERED] = { "last-written" },
  [SB_VALUE_READ] = { "read" },
};

const char *
sb_value_state_get_name (SbValueState state)
{
  return states[state].name;
}

char *
sb_value_to_text (const SbValue *self, const SbParameter *parameter, const SbMotor *motor)
{
  SbGearing gearing = sb_motor_get_gearing (motor);

  if (self->state < SB_VALUE_REMEMBERED)
    return g_strdup (_ (states[self->state].word));
  if (isnan (sb_parameter_to_value (parameter, &gearing, self->raw)))
    return g_strdup (_ ("unknown"));
  return sb_parameter_format (parameter, &gearing, self->raw);
}

double
sb_raw_to_shown (double raw, const SbParameter *parameter, const SbMotor *motor)
{
  SbGearing gearing = sb_motor_get_gearing (motor);
  g_autofree char *number = NULL;

  if (isnan (sb_parameter_to_value (parameter, &gearing, raw)))
    return NAN;
  number = sb_parameter_format (parameter, &gearing, raw);
  return g_ascii_strtod (number, NULL);
}

char *
sb_raw_to_text (double raw, const SbParameter *parameter, const SbMotor *motor)
{
  g_autofree char *number = sb_value_to_text (&(SbValue){ SB_VALUE_READ, raw }, parameter, motor);
  const char *word = sb_parameter_get_word (parameter, raw);
  SbUnit unit = parameter->info->unit;

  if (word != NULL && sb_naming_get () == SB_NAMING_LABELS)
    return g_strdup (word);
  if (isnan (raw) || unit == SB_UNIT_NONE)
    return g_steal_pointer (&number);
  return g_strconcat (number, unit == SB_UNIT_DEG ? "" : " ", sb_unit_get_symbol (unit), NULL);
}
