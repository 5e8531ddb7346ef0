#include "app/gui/commission/commission-page.h"

#include "app/core/inventory/place.h"
#include "app/core/procedures/calibrate.h"
#include "app/core/procedures/encoder-check.h"
#include "app/core/procedures/readdress.h"
#include "app/core/procedures/zero.h"
#include "app/core/service/connection.h"
#include "app/gui/commission/wizard-pane.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/page.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/tune-util.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>
#include <math.h>

#define POWER_CYCLE_PATIENCE_US (5 * G_TIME_SPAN_MINUTE)
#define N_STEPS (SB_EVENT_READDRESS - SB_EVENT_CALIBRATION + 1)

typedef enum
{
  TASK_ZERO_RAM = SB_ZERO_RAM,
  TASK_ZERO_ROM = SB_ZERO_ROM,
  TASK_WRITE_OFFSET = SB_ZERO_OFFSET,
  TASK_RESTORE_ZERO = SB_ZERO_RESTORE,
  TASK_READDRESS,
  TASK_CALIBRATE,
  TASK_CHECK_BY_HAND,
  TASK_CHECK_UNDER_POWER,
  N_TASKS,
} Task;

static const struct
{
  const char *action;
  const char *title;
} tasks[N_TASKS] = {
  { "commission.zero-ram", N_ ("Zero Until Power-Off") },
  { "commission.zero-rom", N_ ("Zero for Good") },
  { "commission.write-offset", N_ ("Write the Encoder Offset") },
  { "commission.restore-zero", N_ ("Restore the Old Zero") },
  { "commission.readdress", N_ ("Change the ID or Bit Rate") },
  { "commission.calibrate", N_ ("Calibrate the Encoder") },
  { "commission.check-by-hand", N_ ("Check the Encoder by Hand") },
  { "commission.check-under-power", N_ ("Check the Encoder Under Power") },
};

/* What a wizard is started with, and again for another try. */
typedef struct
{
  Task task;
  guint handle;  /* 0 while none is open */
  double number; /* an ID or an offset */
  guint bitrate;
  gboolean replaces_profile;
} Order;

struct _SbCommissionPage
{
  AdwBin parent_instance;

  SbManualControl *control; /* the Drive page's */
  SbConnection *connection; /* the window's */
  SbMotorItem *item;        /* the connection's */
  Order order;

  GtkWidget *views;
  GtkWidget *no_motor;
  GtkWidget *menu;
  GtkLabel *readdress_verdict;
  GtkLabel *readdress_hint;
  GtkWidget *readdress_form;
  GtkEditable *new_id;
  GtkDropDown *new_rate;
  GtkStringList *rate_names;
  GtkCheckButton *replace_profile;
  GtkLabel *calibrate_verdict;
  GtkLabel *calibrate_hint;
  GtkLabel *check_verdict;
  GtkLabel *check_hint;
  GtkLabel *zero_verdict;
  GtkLabel *zero_hint;
  GtkWidget *offset_form;
  GtkEditable *offset;
  SbRemark *complaint;
  SbWizardPane *pane;
};

static void sb_commission_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbCommissionPage,
                               sb_commission_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_commission_page_iface_init))

static gboolean
can_do (const SbMotor *motor, Task task)
{
  switch (task)
    {
    case TASK_READDRESS:
      return sb_motor_get_bitrate_parameter (motor) != NULL;
    case TASK_CALIBRATE:
      return sb_motor_can_calibrate (motor);
    case TASK_CHECK_BY_HAND:
      return TRUE;
    case TASK_CHECK_UNDER_POWER:
      return sb_motor_can_check_under_power (motor);
    default:
      return sb_motor_can_zero (motor, (SbZeroWay) task);
    }
}

static SbWizard *
make_wizard (const Order *order)
{
  switch (order->task)
    {
    case TASK_READDRESS:
      return sb_readdress_wizard_new (
          order->handle, &(SbReaddressOptions){ (guint) order->number, order->bitrate,
                                                POWER_CYCLE_PATIENCE_US, order->replaces_profile });
    case TASK_CALIBRATE:
      return sb_calibrate_wizard_new (order->handle);
    case TASK_CHECK_BY_HAND:
    case TASK_CHECK_UNDER_POWER:
      return sb_encoder_wizard_new (order->handle, order->task == TASK_CHECK_UNDER_POWER);
    default:
      return sb_zero_wizard_new (order->handle,
                                 &(SbZeroOptions){ (SbZeroWay) order->task, order->number, TRUE,
                                                   POWER_CYCLE_PATIENCE_US });
    }
}

static void
show_steps (SbCommissionPage *self, const SbMotor *motor)
{
  GtkLabel *const labels[N_STEPS] = { self->calibrate_verdict, self->check_verdict,
                                      self->zero_verdict, self->readdress_verdict };
  const SbWizardOutcomes *outcomes = sb_connection_get_outcomes (self->connection, motor);

  for (guint i = 0; i < N_STEPS; i++)
    {
      const SbWizardOutcome *outcome = &outcomes->of[SB_EVENT_CALIBRATION + i];

      sb_label_show_text (labels[i],
                          outcome->is_done ? sb_wizard_outcome_get_label (outcome) : NULL);
      sb_widget_set_css_class (GTK_WIDGET (labels[i]), "success",
                               outcome->conclusion == SB_CONCLUSION_VERIFIED &&
                                   !outcome->is_temporary);
      sb_widget_set_css_class (GTK_WIDGET (labels[i]), "error",
                               outcome->conclusion == SB_CONCLUSION_FAILED);
    }
  sb_label_show_text (
      self->readdress_hint,
      !can_do (motor, TASK_READDRESS)
          ? _ ("On this motor, DIP switches or the vendor’s tool set them.")
      : motor->identity.has_id_switches
          ? _ ("DIP switches set this motor’s ID.")
          : _ ("Each motor on a bus needs its own ID, and all need the same rate."));
  sb_label_show_text (
      self->calibrate_hint,
      can_do (motor, TASK_CALIBRATE)
          ? _ ("Needed only after the drive’s board was removed, or if the motor runs roughly.")
          : _ ("This protocol has no calibration command. Use the vendor’s tool."));
  sb_label_show_text (self->check_hint,
                      _ ("A slow turn each way finds its width, direction and flaws."));
  sb_label_show_text (
      self->zero_hint,
      can_do (motor, TASK_ZERO_RAM)
          ? _ ("Makes a mark of your choice 0°.")
          : _ ("Makes a mark of your choice 0°. This motor keeps its zero in ROM alone."));
  gtk_widget_set_visible (self->readdress_form, can_do (motor, TASK_READDRESS));
  gtk_widget_set_visible (self->offset_form, can_do (motor, TASK_WRITE_OFFSET));
}

static void
update (SbCommissionPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;

  for (Task task = 0; task < N_TASKS; task++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), tasks[task].action,
                                   motor != NULL && sb_manual_control_is_ready (self->control) &&
                                       can_do (motor, task));
  sb_widget_show_only_child (self->views, self->order.handle != 0 ? GTK_WIDGET (self->pane)
                                          : motor != NULL         ? self->menu
                                                                  : self->no_motor);
  if (motor != NULL)
    show_steps (self, motor);
}

/* Only where there is that choice to make. */
static void
offer_replacing (SbCommissionPage *self)
{
  g_autofree char *rival = NULL;
  double id;

  if (self->item != NULL && can_do (sb_motor_item_get_motor (self->item), TASK_READDRESS) &&
      sb_entry_read_number (self->new_id, &id, NULL) &&
      sb_id_range_has (sb_motor_item_get_motor (self->item)->dialect.protocol->ids, id))
    rival = sb_place_find_rival (sb_motor_item_get_motor (self->item),
                                 sb_live_source_get_address (SB_LIVE_SOURCE (self->connection)),
                                 (guint) id);
  gtk_check_button_set_active (self->replace_profile, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->replace_profile), rival != NULL);
}

static void
fill_form (SbCommissionPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  const SbParameter *rate = motor != NULL ? sb_motor_get_bitrate_parameter (motor) : NULL;

  sb_remark_show (self->complaint, SB_TONE_NEUTRAL, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->replace_profile), FALSE);
  if (rate == NULL)
    return;
  sb_entry_set_number (self->new_id, motor->id);
  gtk_string_list_splice (self->rate_names, 0,
                          g_list_model_get_n_items (G_LIST_MODEL (self->rate_names)),
                          (const char *const[]){ _ ("Same rate"), NULL });
  for (guint i = 0; i <= (guint) rate->max; i++)
    gtk_string_list_take (self->rate_names, sb_medium_format_bitrate (
                                                motor->dialect.protocol->medium, rate->choices[i]));
}

static void
start_wizard (SbCommissionPage *self)
{
  sb_wizard_pane_start (self->pane, self->connection, _ (tasks[self->order.task].title),
                        make_wizard (&self->order));
  update (self);
}

static void
close_wizard (SbCommissionPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  /* The choice about that ID's profile is offered only beside that ID. */
  gboolean keeps_form = motor != NULL && motor->handle == self->order.handle &&
                        self->order.task == TASK_READDRESS &&
                        motor->id != (guint) self->order.number;

  self->order.handle = 0;
  sb_wizard_pane_clear (self->pane);
  if (!keeps_form)
    fill_form (self);
  update (self);
}

static const char *
describe_ids (SbIdRange ids)
{
  g_autofree char *text =
      g_strdup_printf (_ ("An ID is a whole number from %u to %u."), ids.min, ids.max);

  return g_intern_string (text);
}

static const char *
read_form (SbCommissionPage *self, const SbMotor *motor, Order *order)
{
  guint choice = gtk_drop_down_get_selected (self->new_rate);

  if (order->task == TASK_WRITE_OFFSET &&
      !sb_entry_read_number (self->offset, &order->number, NULL))
    return _ ("Give the offset as a count of the encoder.");
  if (order->task != TASK_READDRESS)
    return NULL;
  order->replaces_profile = gtk_check_button_get_active (self->replace_profile);
  order->bitrate = choice > 0 ? sb_motor_get_bitrate_parameter (motor)->choices[choice - 1] : 0;
  if (!sb_entry_read_number (self->new_id, &order->number, NULL) ||
      order->number != round (order->number) ||
      !sb_id_range_has (motor->dialect.protocol->ids, order->number))
    return describe_ids (motor->dialect.protocol->ids);
  return NULL;
}

static void
on_task (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbCommissionPage *self = SB_COMMISSION_PAGE (widget);
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  Order order = { 0, motor->handle };
  const char *complaint;

  while (!g_str_equal (tasks[order.task].action, name))
    order.task++;
  complaint = read_form (self, motor, &order);
  sb_remark_show (self->complaint, SB_TONE_FAILURE, complaint);
  if (complaint != NULL)
    return;
  self->order = order;
  start_wizard (self);
}

static void
on_event (SbCommissionPage *self, const SbEvent *event, SbConnection *connection)
{
  if (connection == self->connection && self->item != NULL)
    show_steps (self, sb_motor_item_get_motor (self->item));
}

static void
sb_commission_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbCommissionPage *self = SB_COMMISSION_PAGE (page);
  SbConnection *connection = SB_CONNECTION (source);
  gboolean is_new = connection != self->connection;

  self->connection = connection;
  self->item = item;
  if (is_new && connection != NULL)
    g_signal_connect_object (connection, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  if (is_new)
    close_wizard (self);
  fill_form (self);
  update (self);
}

static void
sb_commission_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_CONNECTION;
  iface->set_motor = sb_commission_page_set_motor;
}

static void
sb_commission_page_class_init (SbCommissionPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  for (Task task = 0; task < N_TASKS; task++)
    gtk_widget_class_install_action (widget_class, tasks[task].action, NULL, on_task);

  g_type_ensure (SB_TYPE_WIZARD_PANE);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/commission/commission-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, views);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, no_motor);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, menu);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, readdress_verdict);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, readdress_hint);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, readdress_form);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, new_id);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, new_rate);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, rate_names);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, replace_profile);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, calibrate_verdict);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, calibrate_hint);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, check_verdict);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, check_hint);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, zero_verdict);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, zero_hint);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, offset_form);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, offset);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, complaint);
  gtk_widget_class_bind_template_child (widget_class, SbCommissionPage, pane);
  gtk_widget_class_bind_template_callback (widget_class, offer_replacing);
  gtk_widget_class_bind_template_callback (widget_class, close_wizard);
  gtk_widget_class_bind_template_callback (widget_class, start_wizard);
}

static void
sb_commission_page_init (SbCommissionPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->new_rate, _ ("New Bit Rate"));
}

void
sb_commission_page_set_control (SbCommissionPage *self, SbManualControl *control)
{
  self->control = control;
  sb_wizard_pane_set_control (self->pane, control);
  g_signal_connect_object (control, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}
