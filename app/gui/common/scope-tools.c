#include "app/gui/common/scope-tools.h"

#include "app/gui/common/picture-request.h"
#include "app/gui/common/util.h"

#define ZOOM_STEP 2.0

struct _SbScopeTools
{
  GtkBox parent_instance;

  SbScope *scope;

  GtkToggleButton *autoscale;
  GtkToggleButton *cursors;
};

G_DEFINE_FINAL_TYPE (SbScopeTools, sb_scope_tools, GTK_TYPE_BOX)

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

/* The keys that move the cursors are the scope's. */
static void
on_cursors_clicked (SbScopeTools *self)
{
  if (gtk_toggle_button_get_active (self->cursors))
    gtk_widget_grab_focus (GTK_WIDGET (self->scope));
}

static void
choose_file (SbScopeTools *self)
{
  sb_picture_request_ask (GTK_WIDGET (self->scope), sb_scope_draw_picture);
}

static void
sb_scope_tools_class_init (SbScopeToolsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/scope-tools.ui");
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, autoscale);
  gtk_widget_class_bind_template_child (widget_class, SbScopeTools, cursors);
  gtk_widget_class_bind_template_callback (widget_class, zoom_in);
  gtk_widget_class_bind_template_callback (widget_class, zoom_out);
  gtk_widget_class_bind_template_callback (widget_class, reset_view);
  gtk_widget_class_bind_template_callback (widget_class, on_cursors_clicked);
  gtk_widget_class_bind_template_callback (widget_class, choose_file);
}

static void
sb_scope_tools_init (SbScopeTools *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_scope_tools_set_scope (SbScopeTools *self, SbScope *scope)
{
  GBindingFlags flags = G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL;

  self->scope = scope;
  g_object_bind_property (scope, "autoscale", self->autoscale, "active", flags);
  g_object_bind_property (scope, "cursors", self->cursors, "active", flags);
}
