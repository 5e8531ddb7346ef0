#include "app/gui/commission/commission-page.h"

#include "app/gui/commission/checklist.h"
#include "app/gui/commission/step-pane.h"
#include "app/gui/commission/wizard-pane.h"
#include "app/gui/common/page.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/split.h"
#include "app/gui/common/util.h"

struct _SbCommissionPage
{
  AdwBin parent_instance;

  SbManualControl *control; /* the test panel's, which is on the selected motor */
  SbConnection *connection; /* the window's */
  gboolean has_had_motor;

  GtkWidget *views;
  GtkWidget *no_motor;
  GtkWidget *split;
  SbChecklist *checklist;
  GtkImage *icon;
  GtkLabel *title;
  GtkLabel *motor;
  GtkWidget *panes;
  SbStepPane *step_pane;
  SbWizardPane *wizard_pane;
};

static void sb_commission_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbCommissionPage,
                               sb_commission_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_commission_page_iface_init))

static const SbMotor *
get_selected (SbCommissionPage *self)
{
  return self->connection != NULL &&
                 sb_manual_control_get_connection (self->control) == self->connection
             ? sb_manual_control_get_motor (self->control)
             : NULL;
}

static void
show_header (SbCommissionPage *self, const SbMotor *motor, SbCommissionStep step)
{
  static const char *const icons[SB_N_COMMISSION_STEPS] = {
    "sb-profile-symbolic", "sb-address-symbolic", "sb-calibrate-symbolic",
    "sb-encoder-symbolic", "sb-zero-symbolic",    "sb-report-symbolic",
  };
  g_autofree char *title = sb_motor_get_title (motor);

  sb_image_update_icon (self->icon, icons[step]);
  sb_label_show_text (self->title, sb_commission_step_get_title (step));
  sb_label_show_text (self->motor, title);
}

/* A wizard stays with its motor, whatever is selected meanwhile, and the whole page with it. */
static void
update (SbCommissionPage *self)
{
  const SbWizardView *view = sb_wizard_pane_get_view (self->wizard_pane);
  const SbMotor *motor = view != NULL
                             ? sb_source_get_motor (SB_SOURCE (self->connection), view->handle)
                             : get_selected (self);
  SbCommissionStep step = sb_checklist_get_step (self->checklist);

  sb_widget_show_only_child (self->views, motor != NULL ? self->split : self->no_motor);
  if (motor == NULL)
    return;
  sb_checklist_show (self->checklist, self->connection, motor,
                     view != NULL && view->stage != SB_STAGE_ENDED);
  show_header (self, motor, step);
  sb_widget_show_only_child (self->panes, view != NULL ? GTK_WIDGET (self->wizard_pane)
                                                       : GTK_WIDGET (self->step_pane));
  if (view == NULL)
    sb_step_pane_show (self->step_pane, self->control, step);
}

static void
close_wizard (SbCommissionPage *self)
{
  sb_wizard_pane_clear (self->wizard_pane);
  update (self);
}

static void
start_wizard (SbCommissionPage *self)
{
  SbWizard *wizard = sb_step_pane_make_wizard (self->step_pane);

  if (wizard != NULL)
    sb_wizard_pane_start (self->wizard_pane, self->connection, wizard);
  update (self);
}

static gboolean
has_wizard_of_other (SbCommissionPage *self)
{
  const SbWizardView *view = sb_wizard_pane_get_view (self->wizard_pane);
  const SbMotor *selected = get_selected (self);

  return view != NULL && (selected == NULL || selected->handle != view->handle);
}

/* The options are those of the selected motor, and must not be tried on it by mistake. */
static void
on_wizard_retried (SbCommissionPage *self)
{
  gboolean is_other = has_wizard_of_other (self);

  close_wizard (self);
  if (!is_other)
    gtk_widget_activate_action (GTK_WIDGET (self->step_pane), "step.start", NULL);
}

static void
on_wizard_closed (SbCommissionPage *self)
{
  gboolean goes_on =
      !has_wizard_of_other (self) &&
      sb_wizard_pane_get_view (self->wizard_pane)->conclusion == SB_CONCLUSION_VERIFIED;

  close_wizard (self);
  if (goes_on)
    sb_checklist_set_step (self->checklist,
                           sb_commission_find_next (self->connection, get_selected (self),
                                                    sb_checklist_get_step (self->checklist) + 1));
  sb_step_pane_focus (self->step_pane);
}

static void
set_connection (SbCommissionPage *self, SbConnection *connection)
{
  if (self->connection != NULL)
    g_signal_handlers_disconnect_by_data (self->connection, self);
  g_set_weak_pointer (&self->connection, connection);
  self->has_had_motor = FALSE;
  sb_wizard_pane_clear (self->wizard_pane);
  sb_step_pane_clear (self->step_pane);
  if (connection == NULL)
    return;
  g_signal_connect_object (connection, "outcomes-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
}

static void
sb_commission_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbCommissionPage *self = SB_COMMISSION_PAGE (page);
  const SbWizardView *view;

  if (SB_CONNECTION (source) != self->connection)
    set_connection (self, SB_CONNECTION (source));
  view = sb_wizard_pane_get_view (self->wizard_pane);
  if (item != NULL && view != NULL && view->stage == SB_STAGE_ENDED &&
      view->handle != sb_motor_item_get_motor (item)->handle)
    sb_wizard_pane_clear (self->wizard_pane);
  /* After that the step stays, for whoever does the same to one motor after another. */
  if (item != NULL && !self->has_had_motor)
    sb_checklist_set_step (
        self->checklist,
        sb_commission_find_next (self->connection, sb_motor_item_get_motor (item), 0));
  self->has_had_motor |= item != NULL;
  update (self);
}

static void
sb_commission_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_CONNECTION;
  iface->set_motor = sb_commission_page_set_motor;
}

static void
sb_commission_page_dispose (GObject *object)
{
  g_clear_weak_pointer (&SB_COMMISSION_PAGE (object)->connection);
  G_OBJECT_CLASS (sb_commission_page_parent_class)->dispose (object);
}

static void
sb_commission_page_class_init (SbCommissionPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_commission_page_dispose;

  sb_load_style (SB_RESOURCE_PATH "/commission/commission.css");
  g_type_ensure (SB_TYPE_CHECKLIST);
  g_type_ensure (SB_TYPE_SPLIT);
  g_type_ensure (SB_TYPE_STEP_PANE);
  g_type_ensure (SB_TYPE_WIZARD_PANE);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/commission/commission-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, views);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, no_motor);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, split);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, checklist);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, icon);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, title);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, motor);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, panes);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, step_pane);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, wizard_pane);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, start_wizard);
  gtk_widget_class_bind_template_callback (widget_class, close_wizard);
  gtk_widget_class_bind_template_callback (widget_class, on_wizard_closed);
  gtk_widget_class_bind_template_callback (widget_class, on_wizard_retried);
}

static void
sb_commission_page_init (SbCommissionPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_commission_page_set_control (SbCommissionPage *self, SbManualControl *control)
{
  self->control = control;
  sb_wizard_pane_set_control (self->wizard_pane, control);
  g_signal_connect_object (control, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}
