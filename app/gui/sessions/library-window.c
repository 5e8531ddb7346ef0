#include "app/gui/sessions/library-window.h"

#include "app/gui/common/util.h"
#include "app/gui/sessions/session-list.h"

struct _SbLibraryWindow
{
  AdwWindow parent_instance;

  SbSessionList *list;
};

G_DEFINE_FINAL_TYPE (SbLibraryWindow, sb_library_window, ADW_TYPE_WINDOW)

static void
pass_on (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_widget_activate_action_variant (
      GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (widget))), name, parameter);
  gtk_window_destroy (GTK_WINDOW (widget));
}

static void
sb_library_window_class_init (SbLibraryWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_SESSION_LIST);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/library-window.ui");
  gtk_widget_class_bind_template_child (widget_class, SbLibraryWindow, list);
  gtk_widget_class_install_action (widget_class, "win.open", "ay", pass_on);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sb_library_window_init (SbLibraryWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
sb_library_window_new (GtkWindow *parent, const char *open_path)
{
  SbLibraryWindow *self = g_object_new (SB_TYPE_LIBRARY_WINDOW, "transient-for", parent, NULL);

  sb_session_list_spare (self->list, open_path);
  return GTK_WINDOW (self);
}
