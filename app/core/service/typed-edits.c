#include "app/core/service/typed-edits.h"

#include "app/core/parameters/nudge.h"
#include "app/core/parameters/value-words.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

struct _SbTypedEdits
{
  GObject parent_instance;

  SbValueCache *cache;
  GHashTable *texts; /* by SbParameter */
};

G_DEFINE_FINAL_TYPE (SbTypedEdits, sb_typed_edits, G_TYPE_OBJECT)

static guint changed_signal;

/* NULL after the last. */
static const SbSetting *
get_setting (const SbValues *values, guint index)
{
  return values != NULL && index < values->settings->len
             ? &g_array_index (values->settings, SbSetting, index)
             : NULL;
}

char *
sb_typed_edits_dup_text (SbTypedEdits *self, const SbSetting *setting)
{
  const char *typed = g_hash_table_lookup (self->texts, setting->parameter);
  double raw = setting->in[sb_setting_get_home (setting)].basis;

  if (typed != NULL)
    return g_strdup (typed);
  return sb_raw_to_field_text (raw, setting->parameter, sb_value_cache_get_motor (self->cache));
}

void
sb_typed_edits_set_text (SbTypedEdits *self, const SbParameter *parameter, const char *text)
{
  g_hash_table_insert (self->texts, (gpointer) parameter, g_strdup (text));
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
parse (SbTypedEdits *self, const SbSetting *setting, SbStore store, SbEdit *edit, GError **error)
{
  const SbMotor *motor = sb_value_cache_get_motor (self->cache);

  return sb_edit_parse_setting (edit, motor, setting, store,
                                g_hash_table_lookup (self->texts, setting->parameter), error) &&
         (edit->raw == setting->in[store].raw || sb_edit_check_reachable (edit, motor, error));
}

gboolean
sb_typed_edits_contains (SbTypedEdits *self, const SbSetting *setting, GError **problem)
{
  SbStore home = sb_setting_get_home (setting);
  const SbValue *value = &setting->in[home];
  SbEdit edit;

  if (!g_hash_table_contains (self->texts, setting->parameter))
    return FALSE;
  /* Only a value that was read can show that an edit is none. */
  return !parse (self, setting, home, &edit, problem) || value->state != SB_VALUE_READ ||
         value->doubtful || value->raw != edit.raw;
}

double
sb_typed_edits_get_raw (SbTypedEdits *self, const SbSetting *setting)
{
  const char *typed = g_hash_table_lookup (self->texts, setting->parameter);
  SbStore home = sb_setting_get_home (setting);
  SbEdit edit;

  if (typed == NULL)
    return setting->in[home].basis;
  return sb_edit_parse_setting (&edit, sb_value_cache_get_motor (self->cache), setting, home, typed,
                                NULL)
             ? edit.raw
             : NAN;
}

double
sb_typed_edits_nudge (SbTypedEdits *self, const SbSetting *setting, int n_steps)
{
  const SbMotor *motor = sb_value_cache_get_motor (self->cache);
  SbGearing gearing = sb_motor_get_gearing (motor);
  double old_raw = sb_typed_edits_get_raw (self, setting);
  double raw = sb_parameter_nudge (setting->parameter, sb_setting_get_home (setting), &gearing,
                                   old_raw, n_steps);
  g_autofree char *text = sb_raw_to_field_text (raw, setting->parameter, motor);

  if (!islessgreater (raw, old_raw))
    return NAN;
  sb_typed_edits_set_text (self, setting->parameter, text);
  return raw;
}

gboolean
sb_typed_edits_is_empty (SbTypedEdits *self)
{
  const SbValues *values = sb_value_cache_get_values (self->cache);
  const SbSetting *setting;

  for (guint i = 0; (setting = get_setting (values, i)) != NULL; i++)
    if (sb_typed_edits_contains (self, setting, NULL))
      return FALSE;
  return TRUE;
}

GArray *
sb_typed_edits_list (SbTypedEdits *self, SbStore store, GError **error)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  const SbValues *values = sb_value_cache_get_values (self->cache);
  const SbSetting *setting;

  for (guint i = 0; (setting = get_setting (values, i)) != NULL; i++)
    {
      gboolean belongs = sb_setting_is_writable (setting, store);
      SbEdit edit;

      if (!sb_typed_edits_contains (self, setting, NULL))
        continue;
      if (!parse (self, setting, belongs ? store : sb_setting_get_home (setting), &edit, error))
        return NULL;
      if (belongs)
        g_array_append_val (edits, edit);
    }
  return g_steal_pointer (&edits);
}

/* Where ROM cannot be read, its basis is the value from before the trials made from here. */
static void
add_trials (SbTypedEdits *self, GArray *candidates)
{
  const SbValues *values = sb_value_cache_get_values (self->cache);
  const SbUnsavedChanges *unsaved = sb_value_cache_get_unsaved (self->cache);
  const SbSetting *setting;

  for (guint i = 0; (setting = get_setting (values, i)) != NULL; i++)
    {
      const SbValue *rom = &setting->in[SB_STORE_ROM];
      SbRomCandidate trial = { { setting->parameter, setting->in[SB_STORE_RAM].raw } };

      /* Unasked, neither undo a save that awaits its restart nor trust an assumed unit. */
      trial.is_advised = sb_unsaved_changes_contains (unsaved, setting->parameter) &&
                         !setting->parameter->registers[SB_STORE_ROM].unit_assumed;
      if (sb_parameter_values_differ (setting->parameter, trial.edit.raw, rom->basis) &&
          !sb_typed_edits_contains (self, setting, NULL))
        g_array_append_val (candidates, trial);
    }
}

GArray *
sb_typed_edits_list_for_rom (SbTypedEdits *self, GError **error)
{
  g_autoptr (GArray) edits = sb_typed_edits_list (self, SB_STORE_ROM, error);
  GArray *candidates;

  if (edits == NULL)
    return NULL;
  candidates = g_array_new (FALSE, FALSE, sizeof (SbRomCandidate));
  for (guint i = 0; i < edits->len; i++)
    g_array_append_vals (candidates, &(SbRomCandidate){ g_array_index (edits, SbEdit, i), TRUE },
                         1);
  add_trials (self, candidates);
  return candidates;
}

SbWriteOperation *
sb_typed_edits_new_save (SbTypedEdits *self, GArray *edits)
{
  SbWriteOperation *save =
      sb_write_operation_new (sb_value_cache_get_motor (self->cache)->handle, SB_STORE_ROM, edits);
  const GArray *settings = sb_value_cache_get_values (self->cache)->settings;

  for (guint i = 0; i < settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (settings, SbSetting, i);

      if (sb_typed_edits_contains (self, setting, NULL) &&
          !sb_setting_is_writable (setting, SB_STORE_ROM))
        sb_write_operation_take_note (
            save, g_strdup_printf (_ ("%s is edited too, but cannot be saved to ROM."),
                                   sb_parameter_get_display_name (setting->parameter)));
    }
  return save;
}

void
sb_typed_edits_discard (SbTypedEdits *self, const SbParameter *parameter)
{
  if (parameter == NULL)
    g_hash_table_remove_all (self->texts);
  else if (!g_hash_table_remove (self->texts, parameter))
    return;
  g_signal_emit (self, changed_signal, 0);
}

void
sb_typed_edits_settle (SbTypedEdits *self, const SbPlan *plan)
{
  const SbMotor *motor = sb_value_cache_get_motor (self->cache);

  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      const char *typed = g_hash_table_lookup (self->texts, change->parameter);
      SbSetting written = { change->parameter, .held = { change->raw, NAN } };
      SbEdit edit;

      written.in[plan->store].basis = change->raw;
      /* The user may have typed on meanwhile. */
      if (typed != NULL && sb_change_holds (change) &&
          sb_edit_parse_setting (&edit, motor, &written, plan->store, typed, NULL) &&
          edit.raw == change->raw)
        g_hash_table_remove (self->texts, change->parameter);
    }
  g_signal_emit (self, changed_signal, 0);
}

/* What was typed but changed nothing must not become an edit when the values change. */
static void
drop_idle_texts (SbTypedEdits *self, const SbValues *old)
{
  const SbSetting *setting;

  for (guint i = 0; (setting = get_setting (old, i)) != NULL; i++)
    if (!sb_typed_edits_contains (self, setting, NULL))
      g_hash_table_remove (self->texts, setting->parameter);
}

static void
sb_typed_edits_finalize (GObject *object)
{
  g_object_unref (SB_TYPED_EDITS (object)->cache);
  g_hash_table_unref (SB_TYPED_EDITS (object)->texts);
  G_OBJECT_CLASS (sb_typed_edits_parent_class)->finalize (object);
}

static void
sb_typed_edits_class_init (SbTypedEditsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_typed_edits_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_TYPED_EDITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
sb_typed_edits_init (SbTypedEdits *self)
{
  self->texts = g_hash_table_new_full (NULL, NULL, NULL, g_free);
}

SbTypedEdits *
sb_typed_edits_new (SbValueCache *cache)
{
  SbTypedEdits *self = g_object_new (SB_TYPE_TYPED_EDITS, NULL);

  self->cache = g_object_ref (cache);
  g_signal_connect_object (cache, "replacing", G_CALLBACK (drop_idle_texts), self,
                           G_CONNECT_SWAPPED);
  return self;
}
