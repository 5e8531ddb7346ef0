/* What has been typed and not yet written. It is kept as text, in users' units. */
#include "app/gui/common/tuning-private.h"

char *
sb_tuning_dup_text (SbTuning *self, const SbSetting *setting)
{
  const char *typed = g_hash_table_lookup (self->typed, setting->parameter);
  double raw = setting->in[sb_setting_get_home (setting)].basis;
  SbGearing gearing = sb_motor_get_gearing (&self->motor);

  if (typed != NULL)
    return g_strdup (typed);
  if (isnan (sb_parameter_to_value (setting->parameter, &gearing, raw)))
    return g_strdup ("");
  return sb_parameter_format (setting->parameter, &gearing, raw);
}

void
sb_tuning_set_text (SbTuning *self, const SbParameter *parameter, const char *text)
{
  g_hash_table_insert (self->typed, (gpointer) parameter, g_strdup (text));
  sb_tuning_emit_changed (self);
}

static gboolean
parse (SbTuning *self, const SbSetting *setting, SbStore store, SbEdit *edit, GError **error)
{
  return sb_edit_parse_setting (edit, &self->motor, setting, store,
                                g_hash_table_lookup (self->typed, setting->parameter), error) &&
         (edit->raw == setting->in[store].raw ||
          sb_edit_check_reachable (edit, &self->motor, error));
}

gboolean
sb_tuning_is_edited (SbTuning *self, const SbSetting *setting, GError **problem)
{
  SbStore home = sb_setting_get_home (setting);
  const SbValue *value = &setting->in[home];
  SbEdit edit;

  if (!g_hash_table_contains (self->typed, setting->parameter))
    return FALSE;
  /* Only a value that was read can show that an edit is none. */
  return !parse (self, setting, home, &edit, problem) || value->state != SB_VALUE_READ ||
         value->doubtful || value->raw != edit.raw;
}

gboolean
sb_tuning_has_edits (SbTuning *self)
{
  for (guint i = 0; self->values != NULL && i < self->values->settings->len; i++)
    if (sb_tuning_is_edited (self, &g_array_index (self->values->settings, SbSetting, i), NULL))
      return TRUE;
  return FALSE;
}

GArray *
sb_tuning_list_edits (SbTuning *self, SbStore store, GError **error)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  for (guint i = 0; self->values != NULL && i < self->values->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (self->values->settings, SbSetting, i);
      gboolean belongs = sb_setting_is_writable (setting, store);
      SbEdit edit;

      if (!sb_tuning_is_edited (self, setting, NULL))
        continue;
      if (!parse (self, setting, belongs ? store : sb_setting_get_home (setting), &edit, error))
        return NULL;
      if (belongs)
        g_array_append_val (edits, edit);
    }
  return g_steal_pointer (&edits);
}

void
sb_tuning_discard_edits (SbTuning *self)
{
  g_hash_table_remove_all (self->typed);
  sb_tuning_emit_changed (self);
}

void
sb_tuning_drop_idle_edits (SbTuning *self)
{
  for (guint i = 0; self->values != NULL && i < self->values->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (self->values->settings, SbSetting, i);

      if (!sb_tuning_is_edited (self, setting, NULL))
        g_hash_table_remove (self->typed, setting->parameter);
    }
}

void
sb_tuning_settle_edits (SbTuning *self, const SbPlan *plan)
{
  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      const char *typed = g_hash_table_lookup (self->typed, change->parameter);
      SbSetting written = { change->parameter, .held = { change->raw, NAN } };
      SbEdit edit;

      /* The user may have typed on meanwhile. */
      if (typed != NULL && sb_change_holds (change) &&
          sb_edit_parse_setting (&edit, &self->motor, &written, plan->store, typed, NULL) &&
          edit.raw == change->raw)
        g_hash_table_remove (self->typed, change->parameter);
    }
}
