#include "app/gui/diagnose/diagnose-page.h"

#include "app/gui/common/event-list.h"
#include "app/gui/common/page.h"
#include "app/gui/common/split.h"
#include "app/gui/common/util.h"
#include "app/gui/diagnose/health-page.h"
#include "app/gui/diagnose/trace-view.h"

#define MIN_WIDE_PX 1450

struct _SbDiagnosePage
{
  GtkWidget parent_instance;

  SbSource *source; /* only compared */
  gboolean is_wide;
  guint arrange_source;

  GtkWidget *split;
  GtkWidget *layouts;
  GtkWidget *tabbed;
  AdwBin *events_tab;
  AdwBin *trace_tab;
  GtkWidget *side_by_side;
  AdwBin *events_column;
  AdwBin *trace_column;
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
                               GTK_TYPE_WIDGET,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, page_init))

static void
arrange (gpointer data)
{
  SbDiagnosePage *self = data;

  self->arrange_source = 0;
  sb_widget_move_to (GTK_WIDGET (self->event_list),
                     self->is_wide ? self->events_column : self->events_tab);
  sb_widget_move_to (GTK_WIDGET (self->trace_view),
                     self->is_wide ? self->trace_column : self->trace_tab);
  sb_widget_show_only_child (self->layouts, self->is_wide ? self->side_by_side : self->tabbed);
}

static void
sb_diagnose_page_measure (GtkWidget *widget,
                          GtkOrientation orientation,
                          int for_size,
                          int *minimum,
                          int *natural,
                          int *minimum_baseline,
                          int *natural_baseline)
{
  gtk_widget_measure (SB_DIAGNOSE_PAGE (widget)->split, orientation, for_size, minimum, natural,
                      NULL, NULL);
}

static void
sb_diagnose_page_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SbDiagnosePage *self = SB_DIAGNOSE_PAGE (widget);

  /* Widgets cannot be moved while they are being laid out. */
  if ((width >= MIN_WIDE_PX) != self->is_wide && self->arrange_source == 0)
    self->arrange_source = g_idle_add_once (arrange, self);
  self->is_wide = width >= MIN_WIDE_PX;
  gtk_widget_allocate (self->split, width, height, baseline, NULL);
}

static void
sb_diagnose_page_dispose (GObject *object)
{
  SbDiagnosePage *self = SB_DIAGNOSE_PAGE (object);

  g_clear_handle_id (&self->arrange_source, g_source_remove);
  g_clear_pointer (&self->split, gtk_widget_unparent);
  G_OBJECT_CLASS (sb_diagnose_page_parent_class)->dispose (object);
}

static void
sb_diagnose_page_class_init (SbDiagnosePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_diagnose_page_dispose;
  widget_class->measure = sb_diagnose_page_measure;
  widget_class->size_allocate = sb_diagnose_page_size_allocate;

  sb_load_style (SB_RESOURCE_PATH "/diagnose/diagnose.css");
  g_type_ensure (SB_TYPE_EVENT_LIST);
  g_type_ensure (SB_TYPE_HEALTH_PAGE);
  g_type_ensure (SB_TYPE_SPLIT);
  g_type_ensure (SB_TYPE_TRACE_VIEW);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/diagnose-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, split);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, layouts);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, tabbed);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, events_tab);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, trace_tab);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, side_by_side);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, events_column);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, trace_column);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, health_page);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, event_list);
  gtk_widget_class_bind_template_child (widget_class, SbDiagnosePage, trace_view);
}

static void
sb_diagnose_page_init (SbDiagnosePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
