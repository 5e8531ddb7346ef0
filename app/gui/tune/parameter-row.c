#include "app/gui/tune/parameter-row.h"

#include "app/gui/common/tune-util.h"
#include "app/gui/tune/slider.h"
#include "app/gui/tune/value-label.h"

#include <glib/gi18n.h>

/* A longer range is left to the help. */
#define CAPTION_MAX_CHARS 17
/* Longer text is set smaller, so that no digit is out of sight. */
#define ENTRY_MAX_CHARS 9
#define EDITED_ENTRY_MAX_CHARS 6

struct _SbParameterRow
{
  GtkBox parent_instance;

  GtkLabel *title;
  GtkLabel *caption;
  GtkWidget *heading;
  GtkEntry *entry;
  SbValueLabel *ram;
  SbValueLabel *rom;
  SbSlider *slider;
  GtkLabel *remark;

  SbParameterEditor *editor;
  const SbParameter *parameter;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (SbParameterRow, sb_parameter_row, GTK_TYPE_BOX)

static char *
describe_range (SbParameterRow *self)
{
  SbGearing gearing = sb_motor_get_gearing (sb_parameter_editor_get_motor (self->editor));

  return sb_parameter_describe_range (self->parameter, &gearing);
}

char *
sb_parameter_row_dup_help (SbParameterRow *self)
{
  const SbParameterInfo *info = self->parameter->info;
  g_autofree char *range = describe_range (self);

  return g_strdup_printf (_ ("%s takes %s. %s"), info->name, range, _ (info->help));
}

static char *
describe_briefly (SbParameterRow *self)
{
  SbUnit unit = self->parameter->info->unit;
  g_autofree char *range = describe_range (self);

  if (g_utf8_strlen (range, -1) <= CAPTION_MAX_CHARS)
    return g_steal_pointer (&range);
  return g_strdup (unit == SB_UNIT_DEG ? _ ("degrees") : sb_unit_get_symbol (unit));
}

static void
update_entry (SbParameterRow *self, const SbSetting *setting, const char *help)
{
  GtkWidget *entry = GTK_WIDGET (self->entry);
  g_autofree char *text =
      sb_typed_edits_dup_text (sb_parameter_editor_get_edits (self->editor), setting);
  g_autoptr (GError) problem = NULL;
  gboolean edited =
      sb_typed_edits_contains (sb_parameter_editor_get_edits (self->editor), setting, &problem);
  size_t max_chars = edited ? EDITED_ENTRY_MAX_CHARS : ENTRY_MAX_CHARS;
  const char *unsent = _ ("Edited, and not yet sent to the motor.");
  const char *icon = NULL;
  const char *remark = NULL;
  g_autofree char *explanation = NULL;

  if (problem != NULL)
    {
      icon = "dialog-warning-symbolic";
      remark = problem->message;
    }
  else if (edited)
    {
      icon = "document-edit-symbolic";
      if (!sb_setting_is_writable (setting, SB_STORE_RAM))
        remark = _ ("This value has no RAM form. Save it to ROM.");
      else if (!sb_setting_is_writable (setting, SB_STORE_ROM))
        remark = _ ("This value has no ROM form. It lasts until power-off.");
    }
  explanation = edited ? g_strjoin ("\n", unsent, help, remark, NULL) : g_strdup (help);

  self->updating = TRUE;
  if (!g_str_equal (gtk_editable_get_text (GTK_EDITABLE (entry)), text))
    gtk_editable_set_text (GTK_EDITABLE (entry), text);
  self->updating = FALSE;
  if (g_strcmp0 (gtk_entry_get_icon_name (self->entry, GTK_ENTRY_ICON_PRIMARY), icon) != 0)
    {
      gtk_entry_set_icon_from_icon_name (self->entry, GTK_ENTRY_ICON_PRIMARY, icon);
      if (edited)
        gtk_entry_set_icon_tooltip_text (self->entry, GTK_ENTRY_ICON_PRIMARY, unsent);
    }
  gtk_widget_set_sensitive (entry, sb_setting_is_writable (setting, sb_setting_get_home (setting)));
  sb_widget_set_css_class (entry, "edited", edited);
  sb_widget_set_css_class (entry, "error", problem != NULL);
  sb_widget_set_css_class (entry, "long", strlen (text) > max_chars);
  /* No tooltip: it would cover the remark while the user types. */
  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  explanation, -1);

  sb_label_show_text (self->remark, remark);
  sb_widget_set_css_class (GTK_WIDGET (self->remark), "error", problem != NULL);
}

void
sb_parameter_row_update (SbParameterRow *self, const SbSetting *setting)
{
  const SbMotor *motor = sb_parameter_editor_get_motor (self->editor);
  g_autofree char *caption = describe_briefly (self);
  g_autofree char *help = sb_parameter_row_dup_help (self);

  sb_label_show_text (self->caption, caption);
  sb_widget_explain (self->heading, help);
  update_entry (self, setting, help);
  sb_value_label_show (self->ram, setting, SB_STORE_RAM, motor);
  sb_value_label_show (self->rom, setting, SB_STORE_ROM, motor);
  sb_slider_update (self->slider, self->editor, setting);
}

static void
on_text_changed (SbParameterRow *self)
{
  if (!self->updating)
    sb_typed_edits_set_text (sb_parameter_editor_get_edits (self->editor), self->parameter,
                             gtk_editable_get_text (GTK_EDITABLE (self->entry)));
}

static void
on_activate (SbParameterRow *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "tune.apply", NULL);
}

SbParameterRow *
sb_parameter_row_new (SbParameterEditor *editor, const SbParameter *parameter)
{
  SbParameterRow *self = g_object_new (SB_TYPE_PARAMETER_ROW, NULL);

  self->editor = g_object_ref (editor);
  self->parameter = parameter;
  gtk_label_set_text (self->title, _ (parameter->info->label));
  sb_accessible_set_name (self->entry, parameter->info->name);
  return self;
}

const SbParameter *
sb_parameter_row_get_parameter (SbParameterRow *self)
{
  return self->parameter;
}

static void
sb_parameter_row_finalize (GObject *object)
{
  g_clear_object (&SB_PARAMETER_ROW (object)->editor);
  G_OBJECT_CLASS (sb_parameter_row_parent_class)->finalize (object);
}

static void
sb_parameter_row_class_init (SbParameterRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_parameter_row_finalize;
  g_type_ensure (SB_TYPE_SLIDER);
  g_type_ensure (SB_TYPE_VALUE_LABEL);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/parameter-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, heading);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, title);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, caption);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, entry);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, ram);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, rom);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, slider);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, remark);
  gtk_widget_class_bind_template_callback (widget_class, on_text_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
}

static void
sb_parameter_row_init (SbParameterRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
