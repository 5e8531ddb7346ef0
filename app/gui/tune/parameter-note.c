#include "app/gui/tune/parameter-note.h"

#include "app/core/parameters/value-words.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/mark.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

struct _SbParameterNote
{
  GtkBox parent_instance;

  GtkImage *icon;
  GtkLabel *label;
};

G_DEFINE_FINAL_TYPE (SbParameterNote, sb_parameter_note, GTK_TYPE_BOX)

typedef struct
{
  char *text; /* NULL for nothing to say */
  SbValueMark mark;
  gboolean is_whole; /* it is never cut short, however much room that takes */
} Note;

static gboolean
is_kept_waiting (SbParameterEditor *editor)
{
  SbConnection *connection = sb_parameter_editor_get_connection (editor);

  return connection != NULL && sb_live_source_is_busy (SB_LIVE_SOURCE (connection)) &&
         !sb_parameter_editor_is_busy (editor);
}

static Note
tell_status (SbParameterEditor *editor)
{
  const char *trouble = sb_value_cache_get_trouble (sb_parameter_editor_get_cache (editor));
  SbTone tone;
  const char *status = sb_parameter_editor_get_status (editor, &tone);

  /* A motor that is being restarted is silent, and that is no trouble. */
  if (trouble != NULL && tone != SB_TONE_FAILURE && !sb_parameter_editor_is_checking (editor))
    return (Note){ g_strdup (trouble), SB_VALUE_MARK_INVALID, TRUE };
  /* An autotune has other gains in RAM meanwhile. */
  if (is_kept_waiting (editor))
    return (Note){ g_strdup (_ ("The bus is busy. These are the last values read.")),
                   .is_whole = TRUE };
  /* A success is a toast, and a slider's writes would only flicker. */
  if (tone == SB_TONE_SUCCESS || (tone == SB_TONE_BUSY && sb_parameter_editor_get_live (editor)))
    return (Note){ NULL };
  return (Note){ g_strdup (status),
                 tone == SB_TONE_FAILURE ? SB_VALUE_MARK_INVALID : SB_VALUE_MARK_NONE, TRUE };
}

static Note
tell_problem (SbParameterEditor *editor)
{
  g_autoptr (GError) problem = NULL;
  g_autoptr (GArray) edits =
      sb_typed_edits_list (sb_parameter_editor_get_edits (editor), SB_STORE_RAM, &problem);

  return (Note){ edits == NULL ? g_strdup (problem->message) : NULL, SB_VALUE_MARK_INVALID, TRUE };
}

static Note
tell_setting (SbParameterEditor *editor, const SbSetting *setting)
{
  g_autofree char *state = sb_value_mark_describe (editor, setting);

  return (Note){ g_strdup_printf (_ ("%s: %s"), sb_parameter_get_label (setting->parameter), state),
                 sb_value_mark_choose (editor, setting, NULL) };
}

/* NULL if no setting has that mark. */
static char *
list_marked (SbParameterEditor *editor, SbValueMark mark)
{
  const GArray *settings = sb_parameter_editor_get_values (editor)->settings;
  GString *labels = g_string_new (NULL);

  for (guint i = 0; i < settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (settings, SbSetting, i);

      if (sb_value_mark_choose (editor, setting, NULL) == mark)
        g_string_append_printf (labels, "%s%s", labels->len > 0 ? ", " : "",
                                sb_parameter_get_label (setting->parameter));
    }
  return g_string_free (labels, labels->len == 0);
}

static Note
tell_summary (SbParameterEditor *editor)
{
  const SbValues *values = sb_parameter_editor_get_values (editor);
  g_autofree char *edited = list_marked (editor, SB_VALUE_MARK_EDITED);
  g_autofree char *unsaved = list_marked (editor, SB_VALUE_MARK_UNSAVED);
  g_autofree char *uncertain = list_marked (editor, SB_VALUE_MARK_UNCERTAIN);

  if (edited != NULL)
    return (Note){ g_strdup_printf (_ ("Edited, but not applied: %s"), edited),
                   SB_VALUE_MARK_EDITED };
  if (unsaved != NULL)
    return (Note){ g_strdup_printf (_ ("Not in ROM: %s"), unsaved), SB_VALUE_MARK_UNSAVED };
  if (sb_values_have_unproven (values))
    return (Note){ g_strdup (_ ("Only a restart can show that ROM kept the saved values.")) };
  if (sb_values_have_unreadable_ram (values))
    return (Note){ g_strdup (_ ("This drive cannot read its RAM, so these values are presumed.")),
                   SB_VALUE_MARK_UNCERTAIN };
  if (uncertain != NULL)
    return (Note){ g_strdup_printf (_ ("Not known for sure: %s"), uncertain),
                   SB_VALUE_MARK_UNCERTAIN };
  return (Note){ g_strdup (_ ("Type a gain or use the arrow keys, then press Enter to try it.")) };
}

void
sb_parameter_note_show (SbParameterNote *self, SbParameterEditor *editor, const SbSetting *focused)
{
  Note note = tell_status (editor);
  const char *icon;

  if (note.text == NULL)
    note = tell_problem (editor);
  if (note.text == NULL)
    note = focused != NULL ? tell_setting (editor, focused) : tell_summary (editor);

  icon = sb_value_mark_get_icon (note.mark);
  sb_image_update_icon (self->icon, icon);
  gtk_widget_set_visible (GTK_WIDGET (self->icon), icon != NULL);
  sb_label_show_text (self->label, note.text);
  gtk_label_set_ellipsize (self->label, note.is_whole ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
  sb_widget_explain (GTK_WIDGET (self->label), note.is_whole ? NULL : note.text);
  sb_widget_set_css_class (GTK_WIDGET (self->label), "dim-label", !note.is_whole && icon == NULL);
  sb_widget_set_css_class (GTK_WIDGET (self), "error", note.mark == SB_VALUE_MARK_INVALID);
  sb_widget_set_css_class (GTK_WIDGET (self), "edited", note.mark == SB_VALUE_MARK_EDITED);
  sb_widget_set_css_class (GTK_WIDGET (self), "unsaved", note.mark == SB_VALUE_MARK_UNSAVED);
  g_free (note.text);
}

static void
sb_parameter_note_class_init (SbParameterNoteClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/parameter-note.ui");
  gtk_widget_class_bind_template_child (widget_class, SbParameterNote, icon);
  gtk_widget_class_bind_template_child (widget_class, SbParameterNote, label);
}

static void
sb_parameter_note_init (SbParameterNote *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
