#include "app/gui/shell/drawer.h"

#include "app/core/service/parameter-editor.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/diagnose/event-list.h"
#include "app/gui/diagnose/trace-view.h"
#include "app/gui/tune/run-table.h"

#include <glib/gi18n.h>

struct _SbDrawer
{
  GtkBox parent_instance;

  SbSource *source;             /* the window's */
  SbParameterEditor *restoring; /* while it writes a run's gains */
  SbRunItem *restored;

  GtkToggleButton *expand;
  GtkToggleButton *runs_tab;
  GtkToggleButton *trace_tab;
  GtkWidget *run_actions;
  GtkButton *restore;
  GtkWidget *views;
  SbEventList *event_list;
  SbRunTable *run_table;
  SbTraceView *trace_view;
  SbRemark *result;
};

G_DEFINE_FINAL_TYPE (SbDrawer, sb_drawer, GTK_TYPE_BOX)

static void
update (SbDrawer *self)
{
  SbRunItem *run = sb_run_table_get_selected (self->run_table);
  gboolean expanded = gtk_toggle_button_get_active (self->expand);
  gboolean shows_runs = gtk_toggle_button_get_active (self->runs_tab);
  g_autofree char *label =
      run != NULL ? g_strdup_printf (_ ("Run %s’s Gains to RAM"), sb_run_item_get_name (run))
                  : g_strdup (_ ("Gains to RAM"));

  gtk_button_set_label (self->restore, label);
  /* Or a long translation would push the side panel out of the window. */
  gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (self->restore)), PANGO_ELLIPSIZE_END);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "drawer.restore",
                                 run != NULL && sb_run_item_get_run (run)->n_gains > 0 &&
                                     sb_run_item_get_run (run)->motor != 0 &&
                                     self->restoring == NULL && SB_IS_CONNECTION (self->source) &&
                                     !sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)));
  gtk_widget_set_visible (GTK_WIDGET (self->restore), SB_IS_CONNECTION (self->source));
  gtk_button_set_icon_name (GTK_BUTTON (self->expand),
                            expanded ? "pan-down-symbolic" : "pan-end-symbolic");
  gtk_widget_set_visible (self->views, expanded);
  gtk_widget_set_visible (self->run_actions, expanded && shows_runs);
  sb_widget_show_only_child (self->views, shows_runs ? GTK_WIDGET (self->run_table)
                                          : gtk_toggle_button_get_active (self->trace_tab)
                                              ? GTK_WIDGET (self->trace_view)
                                              : GTK_WIDGET (self->event_list));
}

static void
hide_result (SbDrawer *self)
{
  sb_remark_show (self->result, SB_TONE_NEUTRAL, NULL);
}

static void
on_tab_clicked (SbDrawer *self)
{
  gtk_toggle_button_set_active (self->expand, TRUE);
  hide_result (self);
  update (self);
}

static void
on_run_added (SbDrawer *self)
{
  gtk_toggle_button_set_active (self->runs_tab, TRUE);
  hide_result (self);
  update (self);
}

static void
end_restoring (SbDrawer *self)
{
  if (self->restoring != NULL)
    g_signal_handlers_disconnect_by_data (self->restoring, self);
  g_clear_object (&self->restoring);
  g_clear_object (&self->restored);
  update (self);
}

/* The run's motor need not be the one that the Tune page shows. */
static void
show_result (SbDrawer *self)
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
  SbDrawer *self = SB_DRAWER (widget);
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
sb_drawer_class_init (SbDrawerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "drawer.restore", NULL, on_restore);

  g_type_ensure (SB_TYPE_EVENT_LIST);
  g_type_ensure (SB_TYPE_REMARK);
  g_type_ensure (SB_TYPE_RUN_TABLE);
  g_type_ensure (SB_TYPE_TRACE_VIEW);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/shell/drawer.ui");
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, expand);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, runs_tab);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, run_actions);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, restore);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, views);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, event_list);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, run_table);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, result);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, trace_tab);
  gtk_widget_class_bind_template_child (widget_class, SbDrawer, trace_view);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_clicked);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_drawer_init (SbDrawer *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  update (self);
}

void
sb_drawer_set_source (SbDrawer *self, SbSource *source)
{
  SbRunLog *log = source != NULL ? sb_run_log_get (source) : NULL;

  sb_run_table_set_log (self->run_table, NULL);
  self->source = source;
  sb_trace_view_set_source (self->trace_view, source);
  if (source != NULL)
    g_signal_connect_object (source, "notify::busy", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  sb_event_list_set_source (self->event_list, source);
  sb_run_table_set_log (self->run_table, log);
  if (log != NULL)
    g_signal_connect_object (log, "added", G_CALLBACK (on_run_added), self, G_CONNECT_SWAPPED);
  hide_result (self);
  end_restoring (self);
}
