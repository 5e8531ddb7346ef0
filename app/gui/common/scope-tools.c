#include "app/gui/common/scope-tools.h"

#include "app/gui/common/picture-request.h"
#include "app/gui/common/range-form.h"
#include "app/gui/common/toolbar.h"
#include "app/gui/common/util.h"

#define ZOOM_STEP 2.0

struct _SbScopeTools
{
  AdwBin parent_instance;

  SbScope *scope;
  SbRangeForm *form; /* NULL until it is needed */

  SbToolbar *toolbar;
  GtkWidget *zoom;
  GtkWidget *reset;
  GtkWidget *autoscale;
  GtkToggleButton *cursors;
  GtkWidget *save;
  GtkMenuButton *menu_button;
  GMenuModel *menu;
  GMenu *ranges;
  GMenu *section;
};

G_DEFINE_FINAL_TYPE (SbScopeTools, sb_scope_tools, ADW_TYPE_BIN)

static void
on_zoom (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scope_zoom (SB_SCOPE_TOOLS (widget)->scope,
                 g_str_equal (name, "tools.zoom-in") ? ZOOM_STEP : 1 / ZOOM_STEP);
}

static void
on_reset (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scope_reset_view (SB_SCOPE_TOOLS (widget)->scope);
}

static void
on_save (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_picture_request_ask (GTK_WIDGET (SB_SCOPE_TOOLS (widget)->scope), sb_scope_draw_picture);
}

static void
ask_range (SbScopeTools *self, guint lane, const GdkRectangle *at)
{
  if (self->form == NULL)
    {
      self->form = g_object_new (SB_TYPE_RANGE_FORM, NULL);
      gtk_widget_set_parent (GTK_WIDGET (self->form), GTK_WIDGET (self));
    }
  sb_range_form_ask (self->form, self->scope, lane, at);
}

static void
on_set_range (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbScopeTools *self = SB_SCOPE_TOOLS (widget);
  guint lane = g_variant_get_uint32 (parameter);
  GdkRectangle top;

  sb_scope_get_plot_area (self->scope, &top);
  top.height = 1;
  if (lane < sb_scope_get_n_lanes (self->scope))
    ask_range (self, lane, &top);
}

static void
list_lanes (GtkMenuButton *button, gpointer data)
{
  SbScopeTools *self = data;

  g_menu_remove_all (self->ranges);
  for (guint lane = 0; lane < sb_scope_get_n_lanes (self->scope); lane++)
    {
      g_autofree char *label = g_strconcat (sb_scope_get_lane_title (self->scope, lane), "…", NULL);
      g_autofree char *action = g_strdup_printf ("tools.set-range(uint32 %u)", lane);

      g_menu_append (self->ranges, label, action);
    }
}

/* The keys that move the cursors are the scope's. */
static void
on_cursors_changed (SbScopeTools *self)
{
  if (sb_scope_get_cursors (self->scope))
    gtk_widget_grab_focus (GTK_WIDGET (self->scope));
}

static void
sb_scope_tools_dispose (GObject *object)
{
  SbScopeTools *self = SB_SCOPE_TOOLS (object);

  if (self->form != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->form)));
  G_OBJECT_CLASS (sb_scope_tools_parent_class)->dispose (object);
}

static void
sb_scope_tools_class_init (SbScopeToolsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_scope_tools_dispose;

  gtk_widget_class_install_action (widget_class, "tools.zoom-in", NULL, on_zoom);
  gtk_widget_class_install_action (widget_class, "tools.zoom-out", NULL, on_zoom);
  gtk_widget_class_install_action (widget_class, "tools.reset", NULL, on_reset);
  gtk_widget_class_install_action (widget_class, "tools.save", NULL, on_save);
  gtk_widget_class_install_action (widget_class, "tools.set-range", "u", on_set_range);

  g_type_ensure (SB_TYPE_TOOLBAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/scope-tools.ui");
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, toolbar);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, zoom);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, reset);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, autoscale);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, cursors);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, save);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, menu_button);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, menu);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, ranges);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, section);
}

static void
sb_scope_tools_init (SbScopeTools *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->menu_button, list_lanes, self, NULL);
  sb_toolbar_make_optional (self->toolbar, self->save);
  sb_toolbar_make_optional (self->toolbar, self->autoscale);
  sb_toolbar_make_optional (self->toolbar, self->zoom);
  sb_toolbar_make_optional (self->toolbar, self->reset);
  sb_toolbar_make_optional (self->toolbar, self->cursors);
}

void
sb_scope_tools_set_scope (SbScopeTools *self, SbScope *scope)
{
  static const char *const properties[] = { "autoscale", "cursors" };
  g_autoptr (GSimpleActionGroup) group = g_simple_action_group_new ();

  self->scope = scope;
  for (guint i = 0; i < G_N_ELEMENTS (properties); i++)
    {
      g_autoptr (GPropertyAction) action =
          g_property_action_new (properties[i], scope, properties[i]);

      g_action_map_add_action (G_ACTION_MAP (group), G_ACTION (action));
    }
  gtk_widget_insert_action_group (GTK_WIDGET (self), "scope", G_ACTION_GROUP (group));
  g_signal_connect_object (scope, "lane-activated", G_CALLBACK (ask_range), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::cursors", G_CALLBACK (on_cursors_changed), self,
                           G_CONNECT_SWAPPED);
}

/* The popover is made anew, since GTK 4.8 keeps the page of a submenu that has been removed. */
void
sb_scope_tools_set_items (SbScopeTools *self, GMenuModel *items)
{
  gtk_menu_button_set_menu_model (self->menu_button, NULL);
  g_menu_remove_all (self->section);
  g_menu_append_section (self->section, NULL, items);
  gtk_menu_button_set_menu_model (self->menu_button, self->menu);
}
