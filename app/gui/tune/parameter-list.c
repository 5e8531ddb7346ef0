#include "app/gui/tune/parameter-list.h"

#include "app/gui/common/util.h"
#include "app/gui/tune/parameter-row.h"

#include <glib/gi18n.h>

struct _SbParameterList
{
  GtkBox parent_instance;

  GtkBox *groups;
  GtkLabel *help;

  SbParameterEditor *editor; /* the rows hold it */
  GPtrArray *rows;
  SbParameterRow *focused; /* the last to have had the focus */
};

G_DEFINE_FINAL_TYPE (SbParameterList, sb_parameter_list, GTK_TYPE_BOX)

static void
update_help (SbParameterList *self)
{
  g_autofree char *help = self->focused != NULL ? sb_parameter_row_dup_help (self->focused) : NULL;

  gtk_label_set_text (self->help, help != NULL
                                      ? help
                                      : _ ("The motor runs on RAM, and wakes up with ROM. Type a "
                                           "value and press Enter to try it in RAM."));
}

static void
on_row_entered (SbParameterList *self, GtkEventController *focus)
{
  self->focused = SB_PARAMETER_ROW (gtk_event_controller_get_widget (focus));
  update_help (self);
}

static void
add_row (SbParameterList *self, const SbParameter *parameter, gboolean begins_group)
{
  SbParameterRow *row = sb_parameter_row_new (self->editor, parameter);
  GtkEventController *focus = gtk_event_controller_focus_new ();

  if (begins_group)
    {
      GtkWidget *heading = gtk_label_new (sb_group_get_label (parameter->info->group));

      gtk_label_set_xalign (GTK_LABEL (heading), 0);
      gtk_widget_add_css_class (heading, "heading");
      gtk_box_append (self->groups, heading);
    }
  g_signal_connect_object (focus, "enter", G_CALLBACK (on_row_entered), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (GTK_WIDGET (row), focus);
  gtk_box_append (self->groups, GTK_WIDGET (row));
  g_ptr_array_add (self->rows, row);
}

static const SbParameter *
get_parameter (const SbValues *values, guint index)
{
  return g_array_index (values->settings, SbSetting, index).parameter;
}

/* Even one motor's parameters change, with its series. */
static gboolean
has_rows_for (SbParameterList *self, SbParameterEditor *editor, const SbValues *values)
{
  if (editor != self->editor || values == NULL || values->settings->len != self->rows->len)
    return FALSE;
  for (guint i = 0; i < self->rows->len; i++)
    if (sb_parameter_row_get_parameter (self->rows->pdata[i]) != get_parameter (values, i))
      return FALSE;
  return TRUE;
}

static void
rebuild (SbParameterList *self, SbParameterEditor *editor, const SbValues *values)
{
  GtkWidget *child;

  g_ptr_array_set_size (self->rows, 0);
  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self->groups))) != NULL)
    gtk_box_remove (self->groups, child);
  self->focused = NULL;
  self->editor = editor;
  for (guint i = 0; values != NULL && i < values->settings->len; i++)
    add_row (self, get_parameter (values, i),
             i == 0 || get_parameter (values, i)->info->group !=
                           get_parameter (values, i - 1)->info->group);
}

void
sb_parameter_list_update (SbParameterList *self, SbParameterEditor *editor)
{
  const SbValues *values = editor != NULL ? sb_parameter_editor_get_values (editor) : NULL;

  if (!has_rows_for (self, editor, values))
    rebuild (self, editor, values);
  for (guint i = 0; values != NULL && i < self->rows->len; i++)
    sb_parameter_row_update (self->rows->pdata[i], &g_array_index (values->settings, SbSetting, i));
  update_help (self);
}

static void
sb_parameter_list_finalize (GObject *object)
{
  g_ptr_array_unref (SB_PARAMETER_LIST (object)->rows);
  G_OBJECT_CLASS (sb_parameter_list_parent_class)->finalize (object);
}

static void
sb_parameter_list_class_init (SbParameterListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_parameter_list_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/parameter-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbParameterList, groups);
  gtk_widget_class_bind_template_child (widget_class, SbParameterList, help);
}

static void
sb_parameter_list_init (SbParameterList *self)
{
  self->rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
