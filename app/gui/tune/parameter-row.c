#include "app/gui/tune/parameter-row.h"

#include "app/gui/common/util.h"
#include "app/gui/tune/mark.h"
#include "app/gui/tune/parameter-field.h"
#include "proto/parameter-info.h"

#include <glib/gi18n.h>

struct _SbParameterRow
{
  AdwActionRow parent_instance;

  AdwBin *field_slot;
  GtkLabel *absence;
  AdwBin *beside_slot;
  GtkLabel *unit;

  SbParameterEditor *editor;
  const SbParameter *parameter; /* or NULL */
};

G_DEFINE_FINAL_TYPE (SbParameterRow, sb_parameter_row, ADW_TYPE_ACTION_ROW)

/* For a limit that stands under the title of one of the envelope's bounds; NULL for none. */
static const char *
get_preface (const SbParameter *parameter)
{
  if (g_str_equal (parameter->info->name, SB_POSITION_SPEED))
    return _ ("The drive limits only position moves.");
  if (parameter->info == &sb_parameter_info_torque_limit)
    return _ ("The drive’s torque limit.");
  return NULL;
}

static void
update (SbParameterRow *self)
{
  const SbValues *values = sb_parameter_editor_get_values (self->editor);
  const SbSetting *setting = self->parameter != NULL && values != NULL
                                 ? sb_values_find (values, self->parameter->info->name)
                                 : NULL;
  g_autofree char *state = setting != NULL ? sb_value_mark_describe (self->editor, setting) : NULL;
  const char *preface = setting != NULL ? get_preface (self->parameter) : NULL;
  g_autofree char *markup = preface != NULL ? g_markup_printf_escaped ("%s %s", preface, state)
                                            : g_markup_escape_text (state != NULL ? state : "", -1);

  adw_action_row_set_subtitle (ADW_ACTION_ROW (self), markup);
  sb_widget_set_css_class (GTK_WIDGET (self), "invalid",
                           setting != NULL && sb_value_mark_choose (self->editor, setting, NULL) ==
                                                  SB_VALUE_MARK_INVALID);
}

void
sb_parameter_row_set_parameter (SbParameterRow *self,
                                const SbParameter *parameter,
                                const char *absence)
{
  sb_label_show_text (self->absence, parameter == NULL ? absence : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->field_slot), parameter != NULL);
  if (parameter == self->parameter)
    return;
  self->parameter = parameter;
  adw_bin_set_child (
      self->field_slot,
      parameter != NULL ? GTK_WIDGET (sb_parameter_field_new (self->editor, parameter)) : NULL);
  update (self);
}

SbParameterRow *
sb_parameter_row_new (SbParameterEditor *editor,
                      const char *title,
                      const char *unit,
                      GtkWidget *beside)
{
  g_autofree char *markup = g_markup_escape_text (title, -1);
  SbParameterRow *self = g_object_new (SB_TYPE_PARAMETER_ROW, "title", markup, NULL);

  self->editor = g_object_ref (editor);
  gtk_label_set_text (self->unit, unit);
  adw_bin_set_child (self->beside_slot, beside);
  gtk_widget_set_visible (GTK_WIDGET (self->beside_slot), beside != NULL);
  g_signal_connect_object (editor, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  return self;
}

static void
sb_parameter_row_finalize (GObject *object)
{
  g_object_unref (SB_PARAMETER_ROW (object)->editor);
  G_OBJECT_CLASS (sb_parameter_row_parent_class)->finalize (object);
}

static void
sb_parameter_row_class_init (SbParameterRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_parameter_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/parameter-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, field_slot);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, absence);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, beside_slot);
  gtk_widget_class_bind_template_child (widget_class, SbParameterRow, unit);
}

static void
sb_parameter_row_init (SbParameterRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
