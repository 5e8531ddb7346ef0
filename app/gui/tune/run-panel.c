#include "app/gui/tune/run-panel.h"

#include "app/core/service/parameter-editor.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/run-table.h"

#include <glib/gi18n.h>

struct _SbRunPanel
{
  GtkBox parent_instance;

  SbSource *source;             /* the window's */
  SbParameterEditor *restoring; /* while it writes a run's gains */
  SbRunItem *restored;

  GtkButton *restore;
  SbRunTable *run_table;
  SbRemark *result;
};

G_DEFINE_FINAL_TYPE (SbRunPanel, sb_run_panel, GTK_TYPE_BOX)

static void
update (SbRunPanel *self)
{
  SbRunItem *run = sb_run_table_get_selected (self->run_table);
  g_autofree char *label =
      run != NULL ? g_strdup_printf (_ ("Run %s’s Gains to RAM"), sb_run_item_get_name (run))
                  : g_strdup (_ ("Gains to RAM"));

  gtk_button_set_label (self->restore, label);
  /* Or a long translation would push the side panel out of the window. */
  gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (self->restore)), PANGO_ELLIPSIZE_END);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "runs.restore",
                                 run != NULL && sb_run_item_get_run (run)->n_gains > 0 &&
                                     sb_run_item_get_run (run)->motor != 0 &&
                                     self->restoring == NULL && SB_IS_CONNECTION (self->source) &&
                                     !sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)));
  gtk_widget_set_visible (GTK_WIDGET (self->restore), SB_IS_CONNECTION (self->source));
}

static void
hide_result (SbRunPanel *self)
{
  sb_remark_show (self->result, SB_TONE_NEUTRAL, NULL);
}

static void
on_run_added (SbRunPanel *self)
{
  hide_result (self);
  update (self);
}

static void
end_restoring (SbRunPanel *self)
{
  if (self->restoring != NULL)
    g_signal_handlers_disconnect_by_data (self->restoring, self);
  g_clear_object (&self->restoring);
  g_clear_object (&self->restored);
  update (self);
}

/* The run's motor need not be the one that the Tune page shows. */
static void
show_result (SbRunPanel *self)
{
  SbTone tone;
  const char *status = sb_parameter_editor_get_status (self->restoring, &tone);
  g_autofree char *label = sb_motor_get_label (sb_parameter_editor_get_motor (self->restoring));
  /* Translators: a motor, a run's number, and the result of the write. */
  g_autofree char *text =
      g_strdup_printf (_ ("%s, gains of run %s: %s"), label, sb_run_item_get_name (self->restored),
                       status != NULL ? status : "");

  sb_remark_show (self->result, tone, status != NULL ? g_strdelimit (text, "\n", ' ') : NULL);
  if (!sb_parameter_editor_is_busy (self->restoring))
    end_restoring (self);
}

static void
on_restore (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbRunPanel *self = SB_RUN_PANEL (widget);
  SbRunItem *item = sb_run_table_get_selected (self->run_table);
  const SbRun *run = sb_run_item_get_run (item);
  SbParameterEditor *editor = sb_parameter_editor_get (
      SB_CONNECTION (self->source), sb_source_get_item (self->source, run->motor));
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  if (sb_parameter_editor_is_busy (editor))
    {
      sb_remark_show (
          self->result, SB_TONE_FAILURE,
          _ ("That run’s motor is busy, so nothing was written. Try again when it is done."));
      return;
    }
  for (guint i = 0; i < run->n_gains; i++)
    g_array_append_vals (edits, &(SbEdit){ run->gains[i].parameter, run->gains[i].raw }, 1);
  sb_parameter_editor_write (editor, edits);

  self->restoring = g_object_ref (editor);
  self->restored = g_object_ref (item);
  g_signal_connect_object (editor, "notify", G_CALLBACK (show_result), self, G_CONNECT_SWAPPED);
  show_result (self);
  update (self);
}

static void
sb_run_panel_class_init (SbRunPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "runs.restore", NULL, on_restore);

  g_type_ensure (SB_TYPE_REMARK);
  g_type_ensure (SB_TYPE_RUN_TABLE);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/run-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, restore);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, run_table);
  gtk_widget_class_bind_template_child (widget_class, SbRunPanel, result);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_run_panel_init (SbRunPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  update (self);
}

void
sb_run_panel_set_source (SbRunPanel *self, SbSource *source)
{
  SbRunLog *log = source != NULL ? sb_run_log_get (source) : NULL;

  sb_run_table_set_log (self->run_table, NULL);
  self->source = source;
  if (source != NULL)
    g_signal_connect_object (source, "notify::busy", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  sb_run_table_set_log (self->run_table, log);
  if (log != NULL)
    g_signal_connect_object (log, "added", G_CALLBACK (on_run_added), self, G_CONNECT_SWAPPED);
  hide_result (self);
  end_restoring (self);
}
