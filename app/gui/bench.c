#include "app/gui/bench.h"

#include "app/gui/event-list.h"
#include "app/gui/motor-list.h"
#include "app/gui/page.h"
#include "app/gui/scope-panel.h"
#include "app/gui/tune/tune-page.h"
#include "app/gui/util.h"

struct _SbBench
{
  AdwBin parent_instance;

  SbConnection *connection; /* the window's */

  SbMotorList *motor_list;
  SbScopePanel *scope_panel;
  SbEventList *event_list;
  GtkWidget *page_switcher;
  AdwViewStack *pages;
};

G_DEFINE_FINAL_TYPE (SbBench, sb_bench, ADW_TYPE_BIN)

static void
follow_selection (SbBench *self)
{
  SbMotorItem *item = sb_bench_get_selected (self);

  sb_scope_panel_set_motor (self->scope_panel, self->connection, item);
  for (GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (self->pages)); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    sb_page_set_motor (SB_PAGE (page), self->connection, item);
}

static void
sb_bench_class_init (SbBenchClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_EVENT_LIST);
  g_type_ensure (SB_TYPE_MOTOR_LIST);
  g_type_ensure (SB_TYPE_SCOPE_PANEL);
  g_type_ensure (SB_TYPE_TUNE_PAGE);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/bench.ui");
  gtk_widget_class_bind_template_child (widget_class, SbBench, motor_list);
  gtk_widget_class_bind_template_child (widget_class, SbBench, scope_panel);
  gtk_widget_class_bind_template_child (widget_class, SbBench, event_list);
  gtk_widget_class_bind_template_child (widget_class, SbBench, page_switcher);
  gtk_widget_class_bind_template_child (widget_class, SbBench, pages);
  gtk_widget_class_bind_template_callback (widget_class, follow_selection);
}

static void
sb_bench_init (SbBench *self)
{
  GtkWidget *pages;

  gtk_widget_init_template (GTK_WIDGET (self));
  pages = GTK_WIDGET (self->pages);
  gtk_widget_set_visible (self->page_switcher,
                          gtk_widget_get_first_child (pages) != gtk_widget_get_last_child (pages));
}

void
sb_bench_set_connection (SbBench *self, SbConnection *connection)
{
  self->connection = connection;
  sb_motor_list_set_connection (self->motor_list, connection);
  sb_event_list_set_connection (self->event_list, connection);
  follow_selection (self);
}

SbMotorItem *
sb_bench_get_selected (SbBench *self)
{
  return self->connection != NULL ? sb_motor_list_get_selected (self->motor_list) : NULL;
}
