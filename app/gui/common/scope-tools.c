#include "app/gui/common/scope-tools.h"

#include "app/gui/common/picture-request.h"
#include "app/gui/common/range-form.h"
#include "app/gui/common/toolbar.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

#define ZOOM_STEP 2.0

/* In GTK 4.8 a widget loses its action when it moves to another parent, as the scope does between
 * views. So the buttons have handlers, and the menu is made each time that it opens. */
struct _SbScopeTools
{
  AdwBin parent_instance;

  SbScope *scope;
  GMenuModel *items; /* the owner's, or NULL */
  SbRangeForm *form; /* NULL until it is needed */

  SbToolbar *toolbar;
  GtkWidget *zoom;
  GtkWidget *reset;
  GtkWidget *autoscale;
  GtkToggleButton *cursors;
  GtkWidget *save;
  GtkMenuButton *menu_button;
  GMenuModel *view_items;
  GMenuModel *save_items;
};

G_DEFINE_FINAL_TYPE (SbScopeTools, sb_scope_tools, ADW_TYPE_BIN)

static void
zoom_in (SbScopeTools *self)
{
  sb_scope_zoom (self->scope, ZOOM_STEP);
}

static void
zoom_out (SbScopeTools *self)
{
  sb_scope_zoom (self->scope, 1 / ZOOM_STEP);
}

static void
reset_view (SbScopeTools *self)
{
  sb_scope_reset_view (self->scope);
}

static void
save_picture (SbScopeTools *self)
{
  sb_picture_request_ask (GTK_WIDGET (self->scope), sb_scope_draw_picture);
}

static const struct
{
  const char *name;
  void (*run) (SbScopeTools *self);
} actions[] = {
  { "tools.zoom-in", zoom_in },
  { "tools.zoom-out", zoom_out },
  { "tools.reset", reset_view },
  { "tools.save", save_picture },
};

static void
on_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    if (g_str_equal (actions[i].name, name))
      actions[i].run (SB_SCOPE_TOOLS (widget));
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
make_menu (GtkMenuButton *button, gpointer data)
{
  SbScopeTools *self = data;
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) ranges = g_menu_new ();

  for (guint lane = 0; lane < sb_scope_get_n_lanes (self->scope); lane++)
    {
      g_autofree char *label = g_strconcat (sb_scope_get_lane_title (self->scope, lane), "…", NULL);
      g_autofree char *action = g_strdup_printf ("tools.set-range(uint32 %u)", lane);

      g_menu_append (ranges, label, action);
    }
  g_menu_append_section (menu, NULL, self->view_items);
  if (sb_scope_get_n_lanes (self->scope) > 0)
    g_menu_append_submenu (menu, _ ("Set Range"), G_MENU_MODEL (ranges));
  if (self->items != NULL)
    g_menu_append_section (menu, NULL, self->items);
  g_menu_append_section (menu, NULL, self->save_items);
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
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

  g_clear_object (&self->items);
  if (self->form != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->form)));
  G_OBJECT_CLASS (sb_scope_tools_parent_class)->dispose (object);
}

static void
sb_scope_tools_class_init (SbScopeToolsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_scope_tools_dispose;

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, on_action);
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
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, view_items);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, save_items);
  gtk_widget_class_bind_template_callback (widget_class, zoom_in);
  gtk_widget_class_bind_template_callback (widget_class, zoom_out);
  gtk_widget_class_bind_template_callback (widget_class, reset_view);
  gtk_widget_class_bind_template_callback (widget_class, save_picture);
}

static void
sb_scope_tools_init (SbScopeTools *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->menu_button, make_menu, self, NULL);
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
  const GBindingFlags flags = G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL;
  g_autoptr (GSimpleActionGroup) group = g_simple_action_group_new ();

  self->scope = scope;
  for (guint i = 0; i < G_N_ELEMENTS (properties); i++)
    {
      g_autoptr (GPropertyAction) action =
          g_property_action_new (properties[i], scope, properties[i]);

      g_action_map_add_action (G_ACTION_MAP (group), G_ACTION (action));
    }
  g_object_bind_property (scope, "autoscale", self->autoscale, "active", flags);
  g_object_bind_property (scope, "cursors", self->cursors, "active", flags);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "scope", G_ACTION_GROUP (group));
  g_signal_connect_object (scope, "lane-activated", G_CALLBACK (ask_range), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::cursors", G_CALLBACK (on_cursors_changed), self,
                           G_CONNECT_SWAPPED);
}

void
sb_scope_tools_set_items (SbScopeTools *self, GMenuModel *items)
{
  g_set_object (&self->items, items);
}
