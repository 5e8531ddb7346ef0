#include "app/gui/shell/workspace.h"

#include "app/gui/commission/commission-page.h"
#include "app/gui/common/event-list.h"
#include "app/gui/common/page.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/split.h"
#include "app/gui/common/util.h"
#include "app/gui/diagnose/diagnose-page.h"
#include "app/gui/motors/motor-list.h"
#include "app/gui/motors/motor-table.h"
#include "app/gui/sessions/replay-page.h"
#include "app/gui/tune/plot-switch.h"
#include "app/gui/tune/run-panel.h"
#include "app/gui/tune/run-plot.h"
#include "app/gui/tune/test-panel.h"
#include "app/gui/tune/tune-page.h"

struct _SbWorkspace
{
  AdwBin parent_instance;

  SbSource *source; /* the window's */

  SbMotorList *motor_list;
  AdwViewStack *views;
  AdwViewStackPage *tune_view;
  AdwViewStackPage *commission_view;

  SbScopePanel *scope_panel; /* is in one of the two slots, so that both views have the same */
  AdwBin *overview_slot;
  AdwBin *tune_slot;

  SbPage *motor_table;
  SbEventList *event_list;
  GtkWidget *plots;
  GtkWidget *live_switch; /* these two lead to each other's plot */
  GtkWidget *runs_switch;
  SbRunPlot *run_plot;
  SbRunPanel *run_panel;
  SbPage *tune_page;
  SbPage *test_panel;
  SbPage *replay_page;
  SbPage *commission_page;
  SbPage *diagnose_page;
};

G_DEFINE_FINAL_TYPE (SbWorkspace, sb_workspace, ADW_TYPE_BIN)

static guint view_changed_signal;

static void
show_plot (SbWorkspace *self, gpointer plot)
{
  gboolean shows_runs = plot == self->run_plot;
  gboolean had_focus =
      gtk_widget_get_state_flags (shows_runs ? self->live_switch : self->runs_switch) &
      GTK_STATE_FLAG_FOCUS_WITHIN;

  sb_widget_show_only_child (self->plots, plot);
  if (had_focus)
    gtk_widget_grab_focus (shows_runs ? gtk_widget_get_last_child (self->runs_switch)
                                      : gtk_widget_get_first_child (self->live_switch));
}

static void
show_live (SbWorkspace *self)
{
  show_plot (self, self->tune_slot);
}

static void
show_runs (SbWorkspace *self)
{
  show_plot (self, self->run_plot);
}

static gboolean
is_showing (SbWorkspace *self, const char *name)
{
  return g_strcmp0 (adw_view_stack_get_visible_child_name (self->views), name) == 0;
}

static void
follow_view (SbWorkspace *self)
{
  GtkWidget *shown = adw_view_stack_get_visible_child (self->views);

  if (shown == NULL)
    return;
  /* The stack itself leaves its other pages to screen readers. */
  for (GtkWidget *view = gtk_widget_get_first_child (GTK_WIDGET (self->views)); view != NULL;
       view = gtk_widget_get_next_sibling (view))
    gtk_widget_set_visible (adw_bin_get_child (ADW_BIN (view)), view == shown);
  sb_scope_panel_set_prefix (self->scope_panel,
                             is_showing (self, "tune") ? self->live_switch : NULL);
  sb_widget_move_to (GTK_WIDGET (self->scope_panel),
                     is_showing (self, "tune") ? self->tune_slot : self->overview_slot);
  if (SB_IS_CONNECTION (self->source))
    g_settings_set_string (sb_settings_get_layout (), "view",
                           adw_view_stack_get_visible_child_name (self->views));
  g_signal_emit (self, view_changed_signal, 0);
}

/* A check is cancelled from its own motor's page. */
static void
update_tunable (SbWorkspace *self)
{
  SbMotorItem *item = sb_workspace_get_selected (self);

  gtk_widget_set_sensitive (
      GTK_WIDGET (self->tune_page),
      !SB_IS_CONNECTION (self->source) || !sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)) ||
          (item != NULL && item == sb_connection_get_awaited (SB_CONNECTION (self->source))));
}

static void
follow_selection (SbWorkspace *self)
{
  SbPage *const pages[] = { self->motor_table, self->tune_page,       self->test_panel,
                            self->replay_page, self->commission_page, self->diagnose_page };
  SbMotorItem *item = sb_workspace_get_selected (self);

  sb_scope_panel_set_motor (self->scope_panel, self->source, item);
  for (guint i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      sb_page_set_motor (pages[i], self->source, item);
      gtk_widget_set_visible (GTK_WIDGET (pages[i]), sb_page_suits (pages[i], self->source));
    }
  update_tunable (self);
  show_live (self);
}

static void
select_motor (SbWorkspace *self, guint handle)
{
  if (self->source != NULL)
    sb_motor_list_select (self->motor_list, sb_source_get_item (self->source, handle));
}

static void
on_select_motor (GtkWidget *widget, const char *name, GVariant *parameter)
{
  select_motor (SB_WORKSPACE (widget), g_variant_get_uint32 (parameter));
}

static void
on_show_view (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_workspace_show_view (SB_WORKSPACE (widget), g_variant_get_string (parameter, NULL));
}

static void
on_show_time (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWorkspace *self = SB_WORKSPACE (widget);
  guint handle;
  double time_s;

  g_variant_get (parameter, "(ud)", &handle, &time_s);
  select_motor (self, handle);
  sb_workspace_show_view (self, "overview");
  sb_scope_panel_show_time (self->scope_panel, time_s);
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
sb_workspace_finalize (GObject *object)
{
  g_object_unref (SB_WORKSPACE (object)->live_switch);

  G_OBJECT_CLASS (sb_workspace_parent_class)->finalize (object);
}

static void
sb_workspace_class_init (SbWorkspaceClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_workspace_finalize;
  view_changed_signal = g_signal_new ("view-changed", SB_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_install_action (widget_class, "workspace.select-motor", "u", on_select_motor);
  gtk_widget_class_install_action (widget_class, "workspace.show-view", "s", on_show_view);
  gtk_widget_class_install_action (widget_class, "workspace.show-time", "(ud)", on_show_time);
  gtk_widget_class_install_action (widget_class, "workspace.show-live", NULL, on_show_live);
  gtk_widget_class_install_action (widget_class, "workspace.show-runs", NULL, on_show_runs);

  g_type_ensure (SB_TYPE_COMMISSION_PAGE);
  g_type_ensure (SB_TYPE_DIAGNOSE_PAGE);
  g_type_ensure (SB_TYPE_EVENT_LIST);
  g_type_ensure (SB_TYPE_MOTOR_LIST);
  g_type_ensure (SB_TYPE_MOTOR_TABLE);
  g_type_ensure (SB_TYPE_REPLAY_PAGE);
  g_type_ensure (SB_TYPE_RUN_PANEL);
  g_type_ensure (SB_TYPE_RUN_PLOT);
  g_type_ensure (SB_TYPE_SCOPE_PANEL);
  g_type_ensure (SB_TYPE_SPLIT);
  g_type_ensure (SB_TYPE_TEST_PANEL);
  g_type_ensure (SB_TYPE_TUNE_PAGE);

  gtk_widget_class_set_css_name (widget_class, "workspace");
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/workspace.ui");
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, motor_list);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, views);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, tune_view);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, commission_view);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, scope_panel);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, overview_slot);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, tune_slot);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, motor_table);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, event_list);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, plots);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, run_plot);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, run_panel);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, tune_page);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, test_panel);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, replay_page);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, commission_page);
  gtk_widget_class_bind_template_child (widget_class, SbWorkspace, diagnose_page);
  gtk_widget_class_bind_template_callback (widget_class, follow_selection);
}

static void
sb_workspace_init (SbWorkspace *self)
{
  self->live_switch = g_object_ref_sink (sb_plot_switch_new (SB_PLOT_LIVE));
  self->runs_switch = sb_plot_switch_new (SB_PLOT_RUNS);
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_run_plot_set_prefix (self->run_plot, self->runs_switch);
  sb_commission_page_set_control (SB_COMMISSION_PAGE (self->commission_page),
                                  sb_test_panel_get_control (SB_TEST_PANEL (self->test_panel)));
  g_signal_connect_object (self->views, "notify::visible-child", G_CALLBACK (follow_view), self,
                           G_CONNECT_SWAPPED);
  follow_view (self);
}

void
sb_workspace_set_source (SbWorkspace *self, SbSource *source)
{
  SbRunLog *log = source != NULL ? sb_run_log_get (source) : NULL;
  g_autofree char *view = g_settings_get_string (sb_settings_get_layout (), "view");

  self->source = source;
  sb_motor_list_set_source (self->motor_list, source);
  sb_event_list_set_source (self->event_list, source);
  sb_run_panel_set_source (self->run_panel, source);
  sb_run_plot_set_log (self->run_plot, log);
  follow_selection (self);
  if (source == NULL)
    return;

  g_signal_connect_object (log, "added", G_CALLBACK (show_runs), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "notify::busy", G_CALLBACK (update_tunable), self,
                           G_CONNECT_SWAPPED);
  sb_workspace_show_view (self, "overview");
  adw_view_stack_page_set_visible (self->tune_view, sb_page_suits (self->tune_page, source) ||
                                                        sb_page_suits (self->replay_page, source));
  adw_view_stack_page_set_visible (self->commission_view,
                                   sb_page_suits (self->commission_page, source));
  if (SB_IS_CONNECTION (source))
    sb_workspace_show_view (self, view);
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

AdwViewStack *
sb_workspace_get_views (SbWorkspace *self)
{
  return self->views;
}

void
sb_workspace_show_view (SbWorkspace *self, const char *name)
{
  GtkWidget *view = adw_view_stack_get_child_by_name (self->views, name);

  if (view != NULL && adw_view_stack_page_get_visible (adw_view_stack_get_page (self->views, view)))
    adw_view_stack_set_visible_child (self->views, view);
}
