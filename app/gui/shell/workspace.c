#include "app/gui/shell/workspace.h"

#include "app/gui/common/util.h"
#include "app/gui/motors/motor-list.h"
#include "app/gui/scope/scope-panel.h"
#include "app/gui/shell/drawer.h"
#include "app/gui/shell/side-panel.h"
#include "app/gui/tune/run-plot.h"

struct _SbWorkspace
{
  AdwBin parent_instance;

  SbSource *source; /* the window's */

  SbMotorList *motor_list;
  GtkWidget *plots;
  SbScopePanel *scope_panel;
  SbRunPlot *run_plot;
  SbDrawer *drawer;
  SbSidePanel *side_panel;
};

G_DEFINE_FINAL_TYPE (SbWorkspace, sb_workspace, ADW_TYPE_BIN)

static void
show_plot (SbWorkspace *self, gpointer plot)
{
  sb_widget_show_only_child (self->plots, plot);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "workspace.show-runs", plot != self->run_plot);
}

static void
show_live (SbWorkspace *self)
{
  show_plot (self, self->scope_panel);
}

static void
show_runs (SbWorkspace *self)
{
  show_plot (self, self->run_plot);
}

static void
on_show_live (GtkWidget *widget, const char *name, GVariant *parameter)
{
  show_live (SB_WORKSPACE (widget));
}

static void
on_show_runs (GtkWidget *widget, const char *name, GVariant *parameter)
{
  show_runs (SB_WORKSPACE (widget));
}

static void
follow_selection (SbWorkspace *self)
{
  SbMotorItem *item = sb_workspace_get_selected (self);

  sb_scope_panel_set_motor (self->scope_panel, self->source, item);
  sb_side_panel_set_motor (self->side_panel, self->source, item);
  show_live (self);
}

static void
sb_workspace_class_init (SbWorkspaceClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "workspace.show-live", NULL, on_show_live);
  gtk_widget_class_install_action (widget_class, "workspace.show-runs", NULL, on_show_runs);

  g_type_ensure (SB_TYPE_DRAWER);
  g_type_ensure (SB_TYPE_MOTOR_LIST);
  g_type_ensure (SB_TYPE_RUN_PLOT);
  g_type_ensure (SB_TYPE_SCOPE_PANEL);
  g_type_ensure (SB_TYPE_SIDE_PANEL);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/workspace.ui");
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, motor_list);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, plots);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, scope_panel);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, run_plot);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, drawer);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, side_panel);
  gtk_widget_class_bind_template_callback (widget_class, follow_selection);
  gtk_widget_class_bind_template_callback (widget_class, show_live);
}

static void
sb_workspace_init (SbWorkspace *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_workspace_set_source (SbWorkspace *self, SbSource *source)
{
  SbRunLog *log = source != NULL ? sb_run_log_get (source) : NULL;

  self->source = source;
  sb_motor_list_set_source (self->motor_list, source);
  sb_drawer_set_source (self->drawer, source);
  sb_run_plot_set_log (self->run_plot, log);
  if (log != NULL)
    g_signal_connect_object (log, "added", G_CALLBACK (show_runs), self, G_CONNECT_SWAPPED);
  follow_selection (self);
}

SbMotorItem *
sb_workspace_get_selected (SbWorkspace *self)
{
  return self->source != NULL ? sb_motor_list_get_selected (self->motor_list) : NULL;
}

SbSelection
sb_workspace_get_selection (SbWorkspace *self)
{
  return sb_scope_panel_get_selection (self->scope_panel);
}
