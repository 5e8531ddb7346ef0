#include "app/gui/shell/start-page.h"

#include "app/gui/common/util.h"

struct _SbStartPage
{
  AdwBin parent_instance;

  SbBusList *bus_list;
  SbSessionList *sessions;
};

G_DEFINE_FINAL_TYPE (SbStartPage, sb_start_page, ADW_TYPE_BIN)

static void
sb_start_page_class_init (SbStartPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_BUS_LIST);
  g_type_ensure (SB_TYPE_SESSION_LIST);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/start-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStartPage, bus_list);
  gtk_widget_class_bind_template_child (widget_class, SbStartPage, sessions);
}

static void
sb_start_page_init (SbStartPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_session_list_set_brief (self->sessions);
}

SbBusList *
sb_start_page_get_bus_list (SbStartPage *self)
{
  return self->bus_list;
}

SbSessionList *
sb_start_page_get_session_list (SbStartPage *self)
{
  return self->sessions;
}
