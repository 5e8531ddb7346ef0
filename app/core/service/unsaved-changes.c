#include "app/core/service/unsaved-changes.h"

#include "app/core/parameters/plan.h"
#include "proto/parameter-label.h"

/* Our writes to RAM since the value was last saved. */
typedef struct
{
  double first_raw; /* before our writes */
  double last_raw;
} Trial;

struct SbUnsavedChanges
{
  GPtrArray *parameters;
  GHashTable *trials;      /* Trial, by SbParameter */
  const SbParameter *lent; /* to a move, which gives it back by itself */
};

SbUnsavedChanges *
sb_unsaved_changes_new (void)
{
  SbUnsavedChanges *self = g_new0 (SbUnsavedChanges, 1);

  self->parameters = g_ptr_array_new ();
  self->trials = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  return self;
}

void
sb_unsaved_changes_free (SbUnsavedChanges *self)
{
  g_ptr_array_unref (self->parameters);
  g_hash_table_unref (self->trials);
  g_free (self);
}

static gboolean
has_result (const SbEvent *write, SbResult result)
{
  return g_strcmp0 (write->result, sb_result_get_name (result)) == 0;
}

static gboolean
is_witness (const SbEvent *write)
{
  for (guint i = 0; i < write->reasons.n_reasons; i++)
    if (g_strcmp0 (sb_reasons_get (&write->reasons, i).name, "witness") == 0)
      return TRUE;
  return FALSE;
}

void
sb_unsaved_changes_note_write (SbUnsavedChanges *self, const SbMotor *motor, const SbEvent *write)
{
  const SbParameter *parameter =
      write->parameter != NULL ? sb_motor_get_parameter (motor, write->parameter) : NULL;
  const char *reason = sb_reasons_get_name (&write->reasons);
  SbGearing gearing = sb_motor_get_gearing (motor);
  Trial *trial;
  double old_raw;

  if (parameter == NULL || has_result (write, SB_RESULT_FAILED) || is_witness (write))
    return;
  if (g_strcmp0 (write->store, sb_store_get_name (SB_STORE_RAM)) != 0)
    {
      g_hash_table_remove (self->trials, parameter);
      return;
    }
  if (g_strcmp0 (reason, "cap-lent") == 0)
    self->lent = parameter;
  else if (self->lent == parameter)
    self->lent = NULL;
  if (self->lent == parameter || g_strcmp0 (reason, "cap-returned") == 0)
    return;

  old_raw = sb_parameter_quantise (parameter, SB_STORE_RAM, &gearing, write->old_value);
  trial = g_hash_table_lookup (self->trials, parameter);
  if (trial == NULL || trial->last_raw != old_raw)
    {
      trial = g_memdup2 (&(Trial){ old_raw }, sizeof (Trial));
      g_hash_table_insert (self->trials, (gpointer) parameter, trial);
    }
  trial->last_raw = sb_parameter_quantise (parameter, SB_STORE_RAM, &gearing, write->new_value);
  if (!sb_unsaved_changes_contains (self, parameter))
    g_ptr_array_add (self->parameters, (gpointer) parameter);
}

static gboolean
is_unsaved (const SbUnsavedChanges *self, const SbSetting *setting)
{
  const SbParameter *parameter = setting->parameter;
  const SbValue *ram = &setting->in[SB_STORE_RAM];
  const SbValue *rom = &setting->in[SB_STORE_ROM];
  const Trial *trial = g_hash_table_lookup (self->trials, parameter);
  gboolean is_on_trial = trial != NULL && trial->last_raw == ram->raw;

  if (ram->state == SB_VALUE_NO_REPLY || rom->state == SB_VALUE_NO_REPLY || parameter == self->lent)
    return sb_unsaved_changes_contains (self, parameter);
  if (!sb_setting_is_writable (setting, SB_STORE_ROM))
    return is_on_trial && sb_parameter_values_differ (parameter, trial->first_raw, ram->raw);
  /* After a save that awaits its restart, RAM is behind ROM rather than ahead of it. */
  if (rom->awaits_restart && !is_on_trial)
    return FALSE;
  /* ROM may be more precise than RAM. */
  return sb_parameter_values_differ (parameter, ram->raw, rom->basis) &&
         (parameter->registers[SB_STORE_RAM].type == SB_F32 || fabs (ram->raw - rom->basis) >= 1);
}

void
sb_unsaved_changes_note_values (SbUnsavedChanges *self, const SbValues *values)
{
  GPtrArray *parameters = g_ptr_array_new ();

  for (guint i = 0; i < values->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (values->settings, SbSetting, i);

      if (is_unsaved (self, setting))
        g_ptr_array_add (parameters, (gpointer) setting->parameter);
    }
  g_ptr_array_unref (self->parameters);
  self->parameters = parameters;
}

const GPtrArray *
sb_unsaved_changes_list (const SbUnsavedChanges *self)
{
  return self->parameters;
}

gboolean
sb_unsaved_changes_contains (const SbUnsavedChanges *self, const SbParameter *parameter)
{
  return g_ptr_array_find (self->parameters, parameter, NULL);
}

char *
sb_unsaved_changes_describe (const SbUnsavedChanges *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->parameters->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? ", " : "",
                            sb_parameter_get_label (self->parameters->pdata[i]));
  return g_string_free (text, text->len == 0);
}
