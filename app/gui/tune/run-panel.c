#include "app/gui/tune/run-panel.h"

#include "app/core/operations/name-run.h"
#include "app/core/service/parameter-editor.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/toolbar.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/run-table.h"
#include "app/gui/tune/run-words.h"

#include <glib/gi18n.h>

#define BAR_SPACING 4

struct _SbRunPanel
{
  GtkBox parent_instance;

  SbSource *source;    /* the window's */
  SbRunItem *restored; /* while its gains are being written */
  SbRunItem *renamed;  /* that the popover was opened for */

  SbToolbar *bar;
  GtkLabel *note;
  GtkWidget *restore;
  GtkLabel *restore_label;
  GtkMenuButton *rename;
  GtkEditable *name;
  SbRunTable *run_table;
  GtkLabel *empty;
  SbRemark *failure;
};

G_DEFINE_FINAL_TYPE (SbRunPanel, sb_run_panel, GTK_TYPE_BOX)

/* NULL unless the run's motor is connected. */
static SbMotorItem *
find_motor (SbRunPanel *self, SbRunItem *run)
{
  SbMotorItem *item =
      run != NULL && SB_IS_CONNECTION (self->source) && sb_run_item_get_run (run)->n_gains > 0
          ? sb_source_get_item (self->source, sb_run_item_get_run (run)->motor)
          : NULL;

  return item != NULL && sb_motor_item_get_motor (item)->successor == 0 ? item : NULL;
}

static void
show_restore (SbRunPanel *self, SbRunItem *run, const SbMotor *motor)
{
  g_autofree char *motor_label = sb_motor_get_label (motor);
  g_autofree char *run_label = sb_run_item_get_label (run);
  g_autofree char *label = g_strdup_printf (_ ("Run %s’s Gains to Motor %u’s RAM"),
                                            sb_run_item_get_number (run), motor->id);
  g_autofree char *tooltip =
      g_strdup_printf (_ ("Write the Gains of %s to the RAM of %s"), run_label, motor_label);

  sb_label_show_text (self->restore_label, label);
  sb_accessible_set_name (self->restore, label);
  sb_widget_explain (self->restore, tooltip);
}

static void
show_note (SbRunPanel *self, SbRunItem *run)
{
  g_autofree char *doubts = run != NULL ? sb_run_item_describe_doubts (run) : NULL;

  gtk_label_set_label (self->note, doubts != NULL ? doubts : _ ("Runs"));
  sb_widget_set_css_class (GTK_WIDGET (self->note), "warning", doubts != NULL);
  sb_widget_set_css_class (GTK_WIDGET (self->note), "heading", doubts == NULL);
  sb_widget_explain (GTK_WIDGET (self->note), doubts);
}

static void
update (SbRunPanel *self)
{
  SbRunItem *run = sb_run_table_get_current (self->run_table);
  SbMotorItem *item = find_motor (self, run);

  show_note (self, run);
  if (item != NULL)
    show_restore (self, run, sb_motor_item_get_motor (item));
  gtk_widget_set_visible (self->restore, item != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "runs.restore",
                                 item != NULL && self->restored == NULL &&
                                     !sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)));
  gtk_widget_set_visible (GTK_WIDGET (self->rename), run != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->run_table), run != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->empty), run == NULL);
}

static void
hide_failure (SbRunPanel *self)
{
  sb_remark_show (self->failure, SB_TONE_NEUTRAL, NULL);
}

/* The run's motor need not be the one that the Tune page shows. */
static void
on_restored (GObject *object, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbRunPanel) self = data;
  g_autoptr (SbRunItem) run = g_steal_pointer (&self->restored);
  SbParameterEditor *editor = SB_PARAMETER_EDITOR (object);
  g_autoptr (GError) error = NULL;
  gboolean took = sb_parameter_editor_run_finish (editor, result, &error);
  g_autofree char *motor_label = NULL;
  g_autofree char *run_label = sb_run_item_get_label (run);
  g_autofree char *text = NULL;

  if (self->source == NULL || sb_parameter_editor_get_connection (editor) == NULL)
    return;
  motor_label = sb_motor_get_label (sb_parameter_editor_get_motor (editor));
  text = took ? g_strdup_printf (_ ("%s now has the gains of %s"), motor_label, run_label)
              : g_strdup_printf (_ ("%s did not take the gains of %s. %s"), motor_label, run_label,
                                 error->message);
  if (took)
    sb_toast (GTK_WIDGET (self), text);
  else
    sb_remark_show (self->failure, SB_TONE_FAILURE, text);
  update (self);
}

static void
on_restore (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbRunPanel *self = SB_RUN_PANEL (widget);
  SbRunItem *item = sb_run_table_get_current (self->run_table);
  const SbRun *run = sb_run_item_get_run (item);
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (SbWriteOperation) write = NULL;

  for (guint i = 0; i < run->n_gains; i++)
    g_array_append_vals (edits, &(SbEdit){ run->gains[i].parameter, run->gains[i].raw }, 1);
  write = sb_write_operation_new (run->motor, SB_STORE_RAM, edits);
  self->restored = g_object_ref (item);
  sb_parameter_editor_run_async (
      sb_parameter_editor_get (SB_CONNECTION (self->source), find_motor (self, item)), write,
      on_restored, g_object_ref (self));
  hide_failure (self);
  update (self);
}

static void
on_run_activated (SbRunPanel *self)
{
  gtk_menu_button_popup (self->rename);
}

static void
on_rename_shown (SbRunPanel *self)
{
  g_set_object (&self->renamed, sb_run_table_get_current (self->run_table));
  gtk_editable_set_text (self->name, sb_run_item_get_name (self->renamed));
  gtk_editable_select_region (self->name, 0, -1);
}

static void
on_name_saved (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbRunPanel) self = data;
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;

  if (sb_operation_run_finish (SB_OPERATION (operation), result, &error) || self->source == NULL)
    return;
  text = g_strdup_printf (_ ("The name was not saved in the session. %s"), error->message);
  sb_remark_show (self->failure, SB_TONE_FAILURE, text);
}

static void
on_renamed (SbRunPanel *self)
{
  g_autoptr (SbRunItem) run = g_steal_pointer (&self->renamed);
  g_autoptr (SbOperation) save = NULL;
  const char *path = self->source != NULL ? sb_source_get_session_path (self->source) : NULL;

  gtk_menu_button_popdown (self->rename);
  if (run == NULL)
    return;
  hide_failure (self);
  sb_run_item_set_name (run, gtk_editable_get_text (self->name));
  /* Another session is only looked at. */
  if (path == NULL || sb_run_item_is_foreign (run))
    return;
  save = sb_name_run_operation_new (path, sb_run_item_get_run (run)->number,
                                    sb_run_item_get_name (run));
  sb_operation_run_async (save, on_name_saved, g_object_ref (self));
}

static void
sb_run_panel_dispose (GObject *object)
{
  SbRunPanel *self = SB_RUN_PANEL (object);

  self->source = NULL;
  g_clear_object (&self->renamed);

  G_OBJECT_CLASS (sb_run_panel_parent_class)->dispose (object);
}

static void
sb_run_panel_class_init (SbRunPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_run_panel_dispose;
  gtk_widget_class_install_action (widget_class, "runs.restore", NULL, on_restore);

  g_type_ensure (SB_TYPE_REMARK);
  g_type_ensure (SB_TYPE_RUN_TABLE);
  g_type_ensure (SB_TYPE_TOOLBAR);
  sb_load_style (SB_RESOURCE_PATH "/tune/runs.css");

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/run-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, bar);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, note);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, restore);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, restore_label);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, rename);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, name);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, run_table);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, empty);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, failure);
  gtk_widget_class_bind_template_callback (widget_class, on_rename_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_renamed);
  gtk_widget_class_bind_template_callback (widget_class, on_run_activated);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_run_panel_init (SbRunPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_toolbar_set_spacing (self->bar, BAR_SPACING);
  sb_toolbar_make_optional (self->bar, self->note);
  sb_toolbar_make_optional (self->bar, self->restore);
  sb_accessible_set_name (gtk_widget_get_first_child (GTK_WIDGET (self->rename)),
                          _ ("Rename the Run"));
  update (self);
}

void
sb_run_panel_set_source (SbRunPanel *self, SbSource *source)
{
  SbRunLog *log = source != NULL ? sb_run_log_get (source) : NULL;

  self->source = source;
  g_clear_object (&self->renamed);
  sb_run_table_set_log (self->run_table, log);
  if (source != NULL)
    {
      g_signal_connect_object (source, "notify::busy", G_CALLBACK (update), self,
                               G_CONNECT_SWAPPED);
      g_signal_connect_object (log, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
      g_signal_connect_object (log, "added", G_CALLBACK (hide_failure), self, G_CONNECT_SWAPPED);
    }
  gtk_label_set_label (
      self->empty,
      SB_IS_CONNECTION (source)
          ? _ ("Arm the motor and press F8. Each run is listed here with its gains.")
          : _ ("This session has no runs. Use the folder button to add those of another."));
  hide_failure (self);
  update (self);
}
