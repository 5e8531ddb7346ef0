#include "app/core/parameters/backup.h"

#include "app/core/parameters/plan-private.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

SbBackup *
sb_backup_new (const SbMotor *motor)
{
  SbBackup *self = g_new0 (SbBackup, 1);

  self->motor = *motor;
  self->values = g_array_new (FALSE, FALSE, sizeof (SbBackupValue));
  return self;
}

void
sb_backup_free (SbBackup *self)
{
  g_array_unref (self->values);
  g_free (self);
}

const SbParameter *
sb_backup_find_parameter (const SbMotor *motor, const char *name)
{
  if (g_ascii_strcasecmp (name, sb_zero_parameter.info->name) == 0)
    return &sb_zero_parameter;
  return sb_motor_get_parameter (motor, name);
}

static GPtrArray *
list_with_zero (const SbMotor *motor)
{
  GPtrArray *parameters = sb_motor_list_parameters (motor);

  g_ptr_array_add (parameters, (gpointer) &sb_zero_parameter);
  return parameters;
}

SbBackup *
sb_backup_take (SbBus *bus, guint handle, GError **error)
{
  g_autoptr (GPtrArray) parameters = list_with_zero (sb_bus_get_motor (bus, handle));
  g_autoptr (SbValues) values = sb_values_read (bus, handle, parameters, error);
  g_autoptr (SbBackup) self = values != NULL ? sb_backup_new (&values->motor) : NULL;

  for (guint i = 0; self != NULL && i < values->settings->len * SB_N_STORES; i++)
    {
      const SbSetting *setting = &g_array_index (values->settings, SbSetting, i / SB_N_STORES);
      const SbParameterInfo *info = setting->parameter->info;
      const SbValue *value = &setting->in[i % SB_N_STORES];
      SbBackupValue kept = { info->name, i % SB_N_STORES, value->basis,
                             value->state == SB_VALUE_REMEMBERED };

      /* Not every firmware tells its bus settings and its zero. */
      if (value->state == SB_VALUE_NO_REPLY && info->group != SB_GROUP_BUS)
        {
          g_set_error (
              error, SB_ERROR, SB_ERROR_NO_REPLY,
              _ ("The motor did not answer when reading %s. Check the wiring, and try again."),
              sb_parameter_get_display_name (setting->parameter));
          return NULL;
        }
      if (value->state >= SB_VALUE_REMEMBERED && isfinite (kept.raw))
        g_array_append_val (self->values, kept);
    }
  return g_steal_pointer (&self);
}

char *
sb_backup_warn (const SbBackup *self, const SbMotor *motor)
{
  const char *theirs = sb_series_get_name (sb_motor_get_series (&self->motor));
  const char *ours = sb_series_get_name (sb_motor_get_series (motor));
  const char *their_model = self->motor.identity.model;

  if (g_strcmp0 (theirs, ours) != 0)
    return g_strdup_printf (
        _ ("Warning: the backup’s series is %s and this motor’s is %s. The drive’s raw numbers are "
           "kept, and may mean other currents and gains here."),
        theirs != NULL ? theirs : _ ("unknown"), ours != NULL ? ours : _ ("unknown"));
  if (*their_model != '\0' && !g_str_equal (their_model, motor->identity.model))
    return g_strdup_printf (_ ("Warning: the backup is from a different model, %s."), their_model);
  if (sb_motor_get_ratio (&self->motor) != sb_motor_get_ratio (motor))
    return g_strdup_printf (
        _ ("Warning: the backup’s gear ratio is %g and this motor’s is %g. The rotor’s values are "
           "kept, so the output’s differ from those in the file."),
        sb_motor_get_ratio (&self->motor), sb_motor_get_ratio (motor));
  return NULL;
}

static SbShadow *
open_shadow (const SbBackup *self, SbBus *bus, guint handle, GError **error)
{
  const SbProtocol *protocol = sb_bus_get_motor (bus, handle)->dialect.protocol;

  if (self->motor.dialect.protocol == protocol)
    return sb_shadow_open (bus, handle, error);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("The backup’s protocol is %s and this motor’s is %s, and their numbers mean "
                  "different things. Use a backup of the same protocol."),
               self->motor.dialect.protocol->name, protocol->name);
  return NULL;
}

const SbBackupValue *
sb_backup_find_value (const SbBackup *self, const SbParameter *parameter, SbStore store)
{
  for (guint i = 0; i < self->values->len; i++)
    {
      const SbBackupValue *value = &g_array_index (self->values, SbBackupValue, i);

      if (value->store == store && !value->remembered &&
          g_str_equal (value->name, parameter->info->name))
        return value;
    }
  return NULL;
}

void
sb_backup_set_value (SbBackup *self, const SbEdit *edit, SbStore store)
{
  const SbBackupValue *old = sb_backup_find_value (self, edit->parameter, store);
  SbBackupValue value = { edit->parameter->info->name, store, edit->raw };

  if (old != NULL)
    g_array_remove_index (self->values, old - (const SbBackupValue *) self->values->data);
  g_array_append_val (self->values, value);
}

static gboolean
is_wanted (const SbParameter *parameter, SbBackupExtras extras)
{
  if (parameter == &sb_zero_parameter)
    return (extras & SB_WITH_ZERO) != 0;
  return parameter->info->group != SB_GROUP_BUS || (extras & SB_WITH_BUS);
}

/* What the motor has and the backup lacks, whether it was deleted or never got there. */
static void
add_missing (const SbBackup *self, SbShadow *shadow, SbBackupExtras extras, GArray *differences)
{
  g_autoptr (GPtrArray) parameters = list_with_zero (shadow->motor);

  for (guint i = 0; i < parameters->len; i++)
    for (SbStore store = 0; store < SB_N_STORES; store++)
      {
        const SbParameter *parameter = parameters->pdata[i];
        SbValue value;

        if (!is_wanted (parameter, extras) || sb_backup_find_value (self, parameter, store) != NULL)
          continue;
        value = sb_shadow_get_value (shadow, parameter, store);
        if (value.state == SB_VALUE_READ)
          g_array_append_vals (differences, &(SbDifference){ parameter, store, value.raw, NAN }, 1);
      }
}

gboolean
sb_difference_is_gap (const SbDifference *self)
{
  return !self->counts && (isnan (self->raw) || isnan (self->other_raw));
}

GArray *
sb_backup_compare (const SbBackup *self,
                   SbBus *bus,
                   guint handle,
                   SbBackupExtras extras,
                   GError **error)
{
  g_autoptr (SbShadow) shadow = open_shadow (self, bus, handle, error);
  g_autoptr (GArray) differences = g_array_new (FALSE, FALSE, sizeof (SbDifference));

  for (guint i = 0; shadow != NULL && i < self->values->len; i++)
    {
      const SbBackupValue *kept = &g_array_index (self->values, SbBackupValue, i);
      const SbParameter *parameter = sb_backup_find_parameter (shadow->motor, kept->name);
      SbValue value = { SB_VALUE_ABSENT };
      SbDifference difference = { parameter, kept->store, NAN, kept->raw };

      if (kept->remembered)
        continue;
      if (parameter != NULL)
        value = sb_shadow_get_value (shadow, parameter, kept->store);
      else
        difference.parameter = sb_backup_find_parameter (&self->motor, kept->name);
      if (value.state == SB_VALUE_READ)
        difference.raw = value.raw;
      /* A value that the motor should have, and lacks, is a difference too. */
      difference.counts = value.state != SB_VALUE_UNREADABLE &&
                          value.state != SB_VALUE_REMEMBERED &&
                          is_wanted (difference.parameter, extras);
      if (difference.raw != kept->raw)
        g_array_append_val (differences, difference);
    }
  if (shadow != NULL)
    add_missing (self, shadow, extras, differences);
  return shadow != NULL && sb_shadow_check (shadow, error) ? g_steal_pointer (&differences) : NULL;
}

/* A store that cannot be read has no values in a backup, so it gets those of the other. */
static const SbBackupValue *
choose_value (const SbBackup *self, SbShadow *shadow, const SbParameter *parameter, SbStore store)
{
  const SbBackupValue *value = sb_backup_find_value (self, parameter, store);
  guint8 block = parameter->registers[store].block;

  if (value != NULL || block == 0 || sb_shadow_can_read (shadow, store, block))
    return value;
  return sb_backup_find_value (self, parameter,
                               store == SB_STORE_RAM ? SB_STORE_ROM : SB_STORE_RAM);
}

static char *
describe_left_out (const SbBackup *self, const GArray *edits, SbStore store)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < self->values->len; i++)
    {
      const SbBackupValue *kept = &g_array_index (self->values, SbBackupValue, i);
      gboolean left_out = !kept->remembered && kept->store == store;

      for (guint k = 0; k < edits->len; k++)
        left_out &=
            !g_str_equal (g_array_index (edits, SbEdit, k).parameter->info->name, kept->name);
      if (left_out)
        g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", kept->name);
    }
  return names->len > 0 ? g_strdup_printf (_ ("Left unchanged: %s."), names->str) : NULL;
}

SbPlan *
sb_backup_plan_restore (const SbBackup *self,
                        SbBus *bus,
                        guint handle,
                        SbStore store,
                        SbBackupExtras extras,
                        GError **error)
{
  g_autoptr (SbShadow) shadow = open_shadow (self, bus, handle, error);
  g_autoptr (GPtrArray) parameters = list_with_zero (sb_bus_get_motor (bus, handle));
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  SbPlan *plan;
  char *note;

  if (shadow == NULL)
    return NULL;
  for (guint i = 0; i < parameters->len; i++)
    {
      SbEdit edit = { parameters->pdata[i] };
      const SbBackupValue *kept = choose_value (self, shadow, edit.parameter, store);

      if (kept == NULL || !is_wanted (edit.parameter, extras) ||
          sb_shadow_get_value (shadow, edit.parameter, store).state <= SB_VALUE_UNSUPPORTED)
        continue;
      edit.raw = kept->raw;
      /* Such as the ID 0 of a drive whose switches set it: no plan writes that. */
      if (!sb_edit_check_reachable (&edit, shadow->motor, NULL) &&
          sb_shadow_get_value (shadow, edit.parameter, store).raw == edit.raw)
        continue;
      if (!sb_edit_fit (&edit, store, error))
        return NULL;
      g_array_append_val (edits, edit);
    }
  if (edits->len == 0)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("The backup has no value for this motor’s %s."),
                   store == SB_STORE_RAM ? "RAM" : "ROM");
      return NULL;
    }

  plan = sb_plan_draft (shadow, store, (SbEdit *) edits->data, edits->len, error);
  if (plan != NULL && (note = describe_left_out (self, edits, store)) != NULL)
    g_ptr_array_insert (plan->notes, 0, note);
  if (plan != NULL && (note = sb_backup_warn (self, shadow->motor)) != NULL)
    g_ptr_array_insert (plan->notes, 0, note);
  return plan;
}
