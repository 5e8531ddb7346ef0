#include "app/gui/shell/side-panel.h"

#include "app/core/service/connection.h"
#include "app/gui/commission/commission-page.h"
#include "app/gui/common/page.h"
#include "app/gui/common/util.h"
#include "app/gui/diagnose/health-page.h"
#include "app/gui/sessions/replay-page.h"
#include "app/gui/tune/drive-page.h"
#include "app/gui/tune/step-bar.h"
#include "app/gui/tune/tune-page.h"

/* The nth tab shows the nth page, and every page is an SbPage. */
struct _SbSidePanel
{
  GtkBox parent_instance;

  SbSource *source;  /* the window's */
  SbMotorItem *item; /* the selected one; only compared */

  GtkWidget *tabs;
  GtkWidget *pages;
  GtkWidget *tune_page;
  SbDrivePage *drive_page;
  SbCommissionPage *commission_page;
  GtkWidget *step_area;
  SbStepBar *step_bar;
};

G_DEFINE_FINAL_TYPE (SbSidePanel, sb_side_panel, GTK_TYPE_BOX)

static guint page_changed_signal;

static void
show_page (SbSidePanel *self)
{
  GtkWidget *tab = gtk_widget_get_first_child (self->tabs);
  GtkWidget *page = gtk_widget_get_first_child (self->pages);

  while (!gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (tab)))
    {
      tab = gtk_widget_get_next_sibling (tab);
      page = gtk_widget_get_next_sibling (page);
    }
  sb_widget_show_only_child (self->pages, page);
  gtk_widget_set_visible (self->step_area, page == self->tune_page);
}

static void
on_tab_toggled (SbSidePanel *self, GtkToggleButton *tab)
{
  if (!gtk_toggle_button_get_active (tab))
    return;
  show_page (self);
  g_signal_emit (self, page_changed_signal, 0);
}

static void
sb_side_panel_class_init (SbSidePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  page_changed_signal = g_signal_new ("page-changed", SB_TYPE_SIDE_PANEL, G_SIGNAL_RUN_LAST, 0,
                                      NULL, NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (SB_TYPE_COMMISSION_PAGE);
  g_type_ensure (SB_TYPE_DRIVE_PAGE);
  g_type_ensure (SB_TYPE_HEALTH_PAGE);
  g_type_ensure (SB_TYPE_REPLAY_PAGE);
  g_type_ensure (SB_TYPE_STEP_BAR);
  g_type_ensure (SB_TYPE_TUNE_PAGE);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/side-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, tabs);
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, pages);
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, tune_page);
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, drive_page);
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, commission_page);
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, step_area);
  gtk_widget_class_bind_template_child (widget_class, SbSidePanel, step_bar);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_toggled);
}

static void
sb_side_panel_init (SbSidePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_step_bar_set_control (self->step_bar, sb_drive_page_get_control (self->drive_page));
  sb_commission_page_set_control (self->commission_page,
                                  sb_drive_page_get_control (self->drive_page));
  show_page (self);
}

/* A check is cancelled from its own motor's page. */
static gboolean
can_tune (SbSidePanel *self)
{
  return !SB_IS_CONNECTION (self->source) ||
         !sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)) ||
         (self->item != NULL &&
          self->item == sb_connection_get_awaited (SB_CONNECTION (self->source)));
}

static void
update_tabs (SbSidePanel *self)
{
  GtkWidget *tab = gtk_widget_get_first_child (self->tabs);
  GtkWidget *first_shown = NULL;
  gboolean has_active = FALSE;

  for (GtkWidget *page = gtk_widget_get_first_child (self->pages); page != NULL;
       page = gtk_widget_get_next_sibling (page), tab = gtk_widget_get_next_sibling (tab))
    {
      gboolean suits = sb_page_suits (SB_PAGE (page), self->source);

      gtk_widget_set_visible (tab, suits);
      first_shown = first_shown == NULL && suits ? tab : first_shown;
      has_active |= suits && gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (tab));
    }
  if (!has_active)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (first_shown), TRUE);
  gtk_widget_set_sensitive (self->tune_page, can_tune (self));
}

void
sb_side_panel_set_motor (SbSidePanel *self, SbSource *source, SbMotorItem *item)
{
  if (source != self->source && source != NULL)
    g_signal_connect_object (source, "notify::busy", G_CALLBACK (update_tabs), self,
                             G_CONNECT_SWAPPED);
  self->source = source;
  self->item = item;
  for (GtkWidget *page = gtk_widget_get_first_child (self->pages); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    sb_page_set_motor (SB_PAGE (page), source, item);
  update_tabs (self);
}
