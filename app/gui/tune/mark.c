#include "app/gui/tune/mark.h"

#include "app/core/parameters/value-words.h"

#include <glib/gi18n.h>

SbValueMark
sb_value_mark_choose (SbParameterEditor *editor, const SbSetting *setting, GError **problem)
{
  SbValueCache *cache = sb_parameter_editor_get_cache (editor);
  const SbValue *value = &setting->in[sb_setting_get_home (setting)];
  GError *error = NULL;

  if (sb_typed_edits_contains (sb_parameter_editor_get_edits (editor), setting, &error))
    {
      if (error == NULL)
        return SB_VALUE_MARK_EDITED;
      g_propagate_error (problem, error);
      return SB_VALUE_MARK_INVALID;
    }
  if (value->state != SB_VALUE_NO_REPLY &&
      sb_unsaved_changes_contains (sb_value_cache_get_unsaved (cache), setting->parameter))
    return SB_VALUE_MARK_UNSAVED;
  return value->state > SB_VALUE_UNSUPPORTED && (value->state != SB_VALUE_READ || value->doubtful)
             ? SB_VALUE_MARK_UNCERTAIN
             : SB_VALUE_MARK_NONE;
}

const char *
sb_value_mark_get_icon (SbValueMark mark)
{
  static const char *const icons[] = {
    [SB_VALUE_MARK_UNCERTAIN] = "sb-uncertain-symbolic",
    [SB_VALUE_MARK_UNSAVED] = "sb-unsaved-symbolic",
    [SB_VALUE_MARK_EDITED] = "document-edit-symbolic",
    [SB_VALUE_MARK_INVALID] = "dialog-warning-symbolic",
  };

  return icons[mark];
}

char *
sb_value_mark_describe (SbParameterEditor *editor, const SbSetting *setting)
{
  g_autoptr (GError) problem = NULL;
  SbValueMark mark = sb_value_mark_choose (editor, setting, &problem);
  g_autofree char *state = sb_setting_describe (setting, sb_parameter_editor_get_motor (editor),
                                                mark == SB_VALUE_MARK_EDITED);

  if (problem != NULL)
    return g_strdup (problem->message);
  if (mark == SB_VALUE_MARK_EDITED && sb_setting_get_home (setting) == SB_STORE_RAM)
    return g_strjoin (" ", _ ("Not applied yet."), state, NULL);
  if (mark == SB_VALUE_MARK_UNSAVED && sb_setting_is_writable (setting, SB_STORE_ROM))
    return g_strjoin (" ", _ ("Not saved yet."), state, NULL);
  return g_steal_pointer (&state);
}
