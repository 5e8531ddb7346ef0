#include "app/gui/diagnose/diagnose-page.h"

#include "app/gui/common/page.h"
#include "app/gui/common/split.h"
#include "app/gui/common/util.h"
#include "app/gui/diagnose/event-list.h"
#include "app/gui/diagnose/health-page.h"
#include "app/gui/diagnose/trace-view.h"

struct _SbDiagnosePage
{
  AdwBin parent_instance;

  SbSource *source; /* only compared */

  SbPage *health_page;
  SbEventList *event_list;
  SbTraceView *trace_view;
};

static void
set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbDiagnosePage *self = SB_DIAGNOSE_PAGE (page);

  sb_page_set_motor (self->health_page, source, item);
  if (source == self->source)
    return;
  self->source = source;
  sb_event_list_set_source (self->event_list, source);
  sb_trace_view_set_source (self->trace_view, source);
}

static void
page_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_SOURCE;
  iface->set_motor = set_motor;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (SbDiagnosePage,
                               sb_diagnose_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, page_init))

static void
sb_diagnose_page_class_init (SbDiagnosePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_EVENT_LIST);
  g_type_ensure (SB_TYPE_HEALTH_PAGE);
  g_type_ensure (SB_TYPE_SPLIT);
  g_type_ensure (SB_TYPE_TRACE_VIEW);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/diagnose-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, health_page);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, event_list);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, trace_view);
}

static void
sb_diagnose_page_init (SbDiagnosePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
