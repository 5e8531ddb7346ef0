#include "app/gui/tune/parameter-field.h"

#include "app/core/parameters/value-words.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/mark.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

#define STEPS_PER_PAGE 10
#define MAX_TYPED_CHARS 40

struct _SbParameterField
{
  AdwBin parent_instance;

  GtkEntry *entry; /* one of these two */
  GtkDropDown *drop_down;

  SbParameterEditor *editor;
  const SbParameter *parameter;
  SbValueMark mark;
  gboolean is_updating;
  gboolean is_typing;
};

G_DEFINE_FINAL_TYPE (SbParameterField, sb_parameter_field, ADW_TYPE_BIN)

/* NULL if the motor has lost that parameter, as with another series. */
static const SbSetting *
find_setting (SbParameterField *self)
{
  const SbValues *values = sb_parameter_editor_get_values (self->editor);
  const SbSetting *setting =
      values != NULL ? sb_values_find (values, self->parameter->info->name) : NULL;

  return setting != NULL && setting->parameter == self->parameter ? setting : NULL;
}

/* The selection is never empty on the way: X11 would report its loss late, and GTK would then drop
 * the new one. */
static void
set_selected_text (GtkEntry *entry, const char *text)
{
  GtkEditable *editable = GTK_EDITABLE (entry);
  int end = 0;

  gtk_editable_set_enable_undo (editable, FALSE);
  gtk_editable_select_region (editable, 0, -1);
  gtk_entry_set_max_length (entry, 0);
  gtk_editable_insert_text (editable, text, -1, &end);
  gtk_editable_delete_text (editable, end, -1);
  gtk_entry_set_max_length (entry, MAX_TYPED_CHARS);
  gtk_editable_select_region (editable, 0, -1);
  gtk_editable_set_enable_undo (editable, TRUE);
}

static void
update_entry (SbParameterField *self, const SbSetting *setting, SbValueMark mark)
{
  GtkEditable *editable = GTK_EDITABLE (self->entry);
  g_autofree char *text =
      sb_typed_edits_dup_text (sb_parameter_editor_get_edits (self->editor), setting);
  const char *icon = sb_value_mark_get_icon (mark);
  gboolean differs = !g_str_equal (gtk_editable_get_text (editable), text);
  gboolean is_settled = self->mark >= SB_VALUE_MARK_EDITED && mark < SB_VALUE_MARK_EDITED;

  /* So that the next number can be typed straight over it. */
  if ((differs || is_settled) && !self->is_typing && sb_widget_holds_focus (GTK_WIDGET (self)))
    set_selected_text (self->entry, text);
  else if (differs)
    gtk_editable_set_text (editable, text);
  if (g_strcmp0 (gtk_entry_get_icon_name (self->entry, GTK_ENTRY_ICON_PRIMARY), icon) != 0)
    gtk_entry_set_icon_from_icon_name (self->entry, GTK_ENTRY_ICON_PRIMARY, icon);
  sb_widget_set_css_class (GTK_WIDGET (self->entry), "error", mark == SB_VALUE_MARK_INVALID);
}

static guint
count_choices (const SbParameter *parameter)
{
  return (guint) (parameter->max - parameter->min) + 1;
}

/* A drop-down always shows one of its items, so a value that is no choice gets one of its own. */
static void
update_drop_down (SbParameterField *self, const SbSetting *setting)
{
  GtkStringList *items = GTK_STRING_LIST (gtk_drop_down_get_model (self->drop_down));
  guint n_choices = count_choices (self->parameter);
  guint n_extra = g_list_model_get_n_items (G_LIST_MODEL (items)) - n_choices;
  double held = setting->in[sb_setting_get_home (setting)].basis - self->parameter->min;
  double chosen = sb_typed_edits_get_raw (sb_parameter_editor_get_edits (self->editor), setting) -
                  self->parameter->min;
  gboolean needs_extra = !(held >= 0 && held < n_choices);

  if (needs_extra != (n_extra > 0))
    gtk_string_list_splice (items, n_choices, n_extra,
                            (const char *[]){ needs_extra ? _ ("Unknown") : NULL, NULL });
  gtk_drop_down_set_selected (self->drop_down,
                              chosen >= 0 && chosen < n_choices ? (guint) chosen : n_choices);
}

static void
update_words (SbParameterField *self, const SbSetting *setting)
{
  const SbMotor *motor = sb_parameter_editor_get_motor (self->editor);
  const char *label = sb_parameter_get_label (self->parameter);
  SbStore home = sb_setting_get_home (setting);
  g_autofree char *state = sb_value_mark_describe (self->editor, setting);
  g_autofree char *help = sb_parameter_explain (self->parameter, motor);
  g_autofree char *explanation = g_strjoin ("\n", state, help, NULL);
  g_autofree char *value = sb_raw_to_text (setting->in[home].raw, self->parameter, motor);
  g_autofree char *name = g_strdup_printf (_ ("%s in %s: %s"), label,
                                           home == SB_STORE_RAM ? _ ("RAM") : _ ("ROM"), value);

  sb_widget_explain (adw_bin_get_child (ADW_BIN (self)), explanation);
  sb_accessible_set_name (self, name);
}

static void
update (SbParameterField *self)
{
  const SbSetting *setting = find_setting (self);
  SbValueMark mark;

  gtk_widget_set_sensitive (GTK_WIDGET (self),
                            setting != NULL &&
                                sb_setting_is_writable (setting, sb_setting_get_home (setting)));
  if (setting == NULL)
    return;
  mark = sb_value_mark_choose (self->editor, setting, NULL);
  self->is_updating = TRUE;
  if (self->entry != NULL)
    update_entry (self, setting, mark);
  else
    update_drop_down (self, setting);
  self->is_updating = FALSE;
  self->mark = mark;
  sb_widget_set_css_class (GTK_WIDGET (self), "edited", mark == SB_VALUE_MARK_EDITED);
  sb_widget_set_css_class (GTK_WIDGET (self), "unsaved", mark == SB_VALUE_MARK_UNSAVED);
  update_words (self, setting);
}

/* Whoever edits has read the last result, and wants to see about the edit. */
static void
dismiss_status (SbParameterField *self)
{
  if (!sb_parameter_editor_is_busy (self->editor))
    sb_parameter_editor_set_status (self->editor, SB_TONE_NEUTRAL, NULL);
}

static void
type (SbParameterField *self, const char *text)
{
  self->is_typing = TRUE;
  sb_typed_edits_set_text (sb_parameter_editor_get_edits (self->editor), self->parameter, text);
  dismiss_status (self);
  self->is_typing = FALSE;
}

static void
on_text_changed (SbParameterField *self)
{
  if (!self->is_updating)
    type (self, gtk_editable_get_text (GTK_EDITABLE (self->entry)));
}

static void
on_chosen (SbParameterField *self)
{
  guint position = gtk_drop_down_get_selected (self->drop_down);
  g_autofree char *text = sb_raw_to_field_text (self->parameter->min + position, self->parameter,
                                                sb_parameter_editor_get_motor (self->editor));

  if (self->is_updating)
    return;
  if (position < count_choices (self->parameter))
    type (self, text);
  else
    sb_typed_edits_discard (sb_parameter_editor_get_edits (self->editor), self->parameter);
}

static void
on_activate (SbParameterField *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "tune.apply", NULL);
}

static void
nudge (SbParameterField *self, int n_steps)
{
  const SbSetting *setting = find_setting (self);

  if (setting == NULL)
    return;
  dismiss_status (self);
  sb_parameter_editor_nudge (self->editor, setting, n_steps);
}

static gboolean
on_key_pressed (SbParameterField *self, guint key, guint code, GdkModifierType state)
{
  static const struct
  {
    guint keys[2];
    int n_steps;
  } nudges[] = {
    { { GDK_KEY_Up, GDK_KEY_KP_Up }, 1 },
    { { GDK_KEY_Down, GDK_KEY_KP_Down }, -1 },
    { { GDK_KEY_Page_Up, GDK_KEY_KP_Page_Up }, STEPS_PER_PAGE },
    { { GDK_KEY_Page_Down, GDK_KEY_KP_Page_Down }, -STEPS_PER_PAGE },
  };

  if (state & gtk_accelerator_get_default_mod_mask ())
    return GDK_EVENT_PROPAGATE;
  for (guint i = 0; i < G_N_ELEMENTS (nudges); i++)
    if (key == nudges[i].keys[0] || key == nudges[i].keys[1])
      {
        nudge (self, nudges[i].n_steps);
        return GDK_EVENT_STOP;
      }
  return GDK_EVENT_PROPAGATE;
}

static void
on_key_released (SbParameterField *self)
{
  sb_parameter_editor_end_drag (self->editor);
}

static GtkWidget *
make_entry (SbParameterField *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "xalign", 1.0, "width-chars", 1, "max-width-chars", 1,
                    "max-length", MAX_TYPED_CHARS, "primary-icon-activatable", FALSE, NULL);

  self->entry = GTK_ENTRY (entry);
  sb_accessible_set_name (entry, sb_parameter_get_label (self->parameter));
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_text_changed), self);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (on_activate), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  g_signal_connect_swapped (keys, "key-released", G_CALLBACK (on_key_released), self);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (entry, keys);
  sb_entry_select_on_click (self->entry);
  return entry;
}

static GtkWidget *
make_drop_down (SbParameterField *self)
{
  const SbParameter *parameter = self->parameter;
  GtkStringList *items = gtk_string_list_new (NULL);

  for (guint i = 0; i < count_choices (parameter); i++)
    {
      const char *word = sb_parameter_get_word (parameter, parameter->min + i);

      gtk_string_list_take (
          items, word != NULL
                     ? g_strdup (word)
                     : sb_raw_to_field_text (parameter->min + i, parameter,
                                             sb_parameter_editor_get_motor (self->editor)));
    }
  self->drop_down = GTK_DROP_DOWN (gtk_drop_down_new (G_LIST_MODEL (items), NULL));
  sb_drop_down_set_name (self->drop_down, sb_parameter_get_label (parameter));
  g_signal_connect_swapped (self->drop_down, "notify::selected", G_CALLBACK (on_chosen), self);
  return GTK_WIDGET (self->drop_down);
}

SbParameterField *
sb_parameter_field_new (SbParameterEditor *editor, const SbParameter *parameter)
{
  SbParameterField *self = g_object_new (SB_TYPE_PARAMETER_FIELD, NULL);

  self->editor = g_object_ref (editor);
  self->parameter = parameter;
  adw_bin_set_child (ADW_BIN (self), sb_parameter_is_choice (parameter) ? make_drop_down (self)
                                                                        : make_entry (self));
  g_signal_connect_object (editor, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return self;
}

const SbParameter *
sb_parameter_field_get_parameter (SbParameterField *self)
{
  return self->parameter;
}

static void
sb_parameter_field_dispose (GObject *object)
{
  SbParameterField *self = SB_PARAMETER_FIELD (object);

  /* A drop-down reports a new choice as it goes. */
  self->is_updating = TRUE;
  G_OBJECT_CLASS (sb_parameter_field_parent_class)->dispose (object);
}

static void
sb_parameter_field_finalize (GObject *object)
{
  g_object_unref (SB_PARAMETER_FIELD (object)->editor);
  G_OBJECT_CLASS (sb_parameter_field_parent_class)->finalize (object);
}

static void
sb_parameter_field_class_init (SbParameterFieldClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = sb_parameter_field_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_parameter_field_finalize;
}

static void
sb_parameter_field_init (SbParameterField *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "parameter-field");
}
