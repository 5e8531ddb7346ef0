#include "app/gui/tune/test-panel.h"

#include "app/gui/common/page.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/drive-page.h"
#include "app/gui/tune/step-bar.h"

struct _SbTestPanel
{
  GtkBox parent_instance;

  SbStepBar *step_bar;
  SbDrivePage *drive_page;
};

static void
set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  sb_page_set_motor (SB_PAGE (SB_TEST_PANEL (page)->drive_page), source, item);
}

static void
page_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_CONNECTION;
  iface->set_motor = set_motor;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (SbTestPanel,
                               sb_test_panel,
                               GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, page_init))

static void
sb_test_panel_class_init (SbTestPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_DRIVE_PAGE);
  g_type_ensure (SB_TYPE_STEP_BAR);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/test-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, step_bar);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, drive_page);
}

static void
sb_test_panel_init (SbTestPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_step_bar_set_control (self->step_bar, sb_test_panel_get_control (self));
}

SbManualControl *
sb_test_panel_get_control (SbTestPanel *self)
{
  return sb_drive_page_get_control (self->drive_page);
}
