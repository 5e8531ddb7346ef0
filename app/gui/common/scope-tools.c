#include "app/gui/common/scope-tools.h"

#include "app/gui/common/picture-request.h"
#include "app/gui/common/toolbar.h"
#include "app/gui/common/util.h"

#define ZOOM_STEP 2.0

struct _SbScopeTools
{
  AdwBin parent_instance;

  SbScope *scope;

  SbToolbar *toolbar;
  GtkWidget *zoom;
  GtkWidget *reset;
  GtkWidget *autoscale;
  GtkToggleButton *cursors;
  GtkWidget *save;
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

/* The keys that move the cursors are the scope's. */
static void
on_cursors_changed (SbScopeTools *self)
{
  if (sb_scope_get_cursors (self->scope))
    gtk_widget_grab_focus (GTK_WIDGET (self->scope));
}

static void
sb_scope_tools_class_init (SbScopeToolsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "tools.zoom-in", NULL, on_zoom);
  gtk_widget_class_install_action (widget_class, "tools.zoom-out", NULL, on_zoom);
  gtk_widget_class_install_action (widget_class, "tools.reset", NULL, on_reset);
  gtk_widget_class_install_action (widget_class, "tools.save", NULL, on_save);

  g_type_ensure (SB_TYPE_TOOLBAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/scope-tools.ui");
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, toolbar);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, zoom);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, reset);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, autoscale);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, cursors);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, save);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, section);
}

static void
sb_scope_tools_init (SbScopeTools *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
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
  g_signal_connect_object (scope, "notify::cursors", G_CALLBACK (on_cursors_changed), self,
                           G_CONNECT_SWAPPED);
}

GMenu *
sb_scope_tools_get_section (SbScopeTools *self)
{
  return self->section;
}
