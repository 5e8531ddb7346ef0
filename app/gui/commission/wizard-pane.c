#include "app/gui/commission/wizard-pane.h"

#include "app/core/operations/wizard.h"
#include "app/core/service/manual-step.h"
#include "app/gui/commission/step-status.h"
#include "app/gui/common/arm-button.h"
#include "app/gui/common/fact-grid.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/jog-button.h"
#include "app/gui/common/power-cycle-button.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "widgets/dial.h"
#include "widgets/ticks.h"

#include <glib/gi18n.h>
#include <math.h>

/* Of the envelope's speed. */
#define JOG_SHARE (1.0 / 24)
#define FINE_JOG_SHARE (1.0 / 216)
#define DIAL_PERIOD_MS 50

struct _SbWizardPane
{
  GtkBox parent_instance;

  SbManualControl *control; /* the test panel's */
  SbConnection *connection; /* the wizard's */
  SbWizardOperation *operation;
  SbMotorItem *item; /* the one that it began on */
  gboolean is_declined;
  guint shown_step;
  guint dial_source;

  GtkScrolledWindow *scroller;
  GtkWidget *result;
  GtkImage *mark;
  GtkLabel *verdict;
  GtkSpinner *spinner;
  GtkLabel *instruction;
  GtkLabel *notes;
  GtkWidget *power_sign;
  SbDial *dial;
  GtkProgressBar *progress;
  SbFactGrid *facts;
  GtkWidget *jog;
  SbArmButton *arm;
  SbJogButton *backward;
  SbJogButton *forward;
  GtkCheckButton *fine;
  SbRemark *jog_status;
  GtkWidget *stand_in;
  SbPowerCycleButton *power_cycle;
  GtkCheckButton *promise;
  GtkLabel *promise_label;
  GtkButton *dismiss;
  GtkButton *accept;
};

G_DEFINE_FINAL_TYPE (SbWizardPane, sb_wizard_pane, GTK_TYPE_BOX)

static guint changed_signal;
static guint closed_signal;
static guint retried_signal;

static void
show_button (GtkButton *button, const char *label)
{
  gtk_widget_set_visible (GTK_WIDGET (button), label != NULL);
  if (label != NULL)
    sb_button_update_label (button, label);
}

static void
show_angle (SbWizardPane *self, double angle_deg)
{
  g_autofree char *text = sb_ticks_format (angle_deg, 1, "°");

  sb_dial_set_angle (self->dial, angle_deg, text);
}

static gboolean
follow_shaft (gpointer data)
{
  SbWizardPane *self = data;

  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    show_angle (self, sb_motor_item_get_sample (self->item)->values[SB_CHANNEL_ANGLE] /
                          sb_motor_get_ratio (sb_motor_item_get_motor (self->item)));
  return G_SOURCE_CONTINUE;
}

static void
show_dial (SbWizardPane *self, const SbWizardView *view)
{
  const SbEncoderFindings *found = &view->encoder;
  gboolean is_live = view->manual_step == SB_MANUAL_REACH_MARK;

  gtk_widget_set_visible (GTK_WIDGET (self->dial), is_live || view->has_encoder);
  sb_dial_set_ring (self->dial, found->passed, view->has_encoder ? SB_ENCODER_SECTORS : 0);
  for (guint i = 0; i < found->n_flaws; i++)
    sb_dial_add_flaw (self->dial, found->flaws[i].at_deg, found->flaws[i].width_deg,
                      found->flaws[i].is_dead);
  if (view->has_encoder)
    show_angle (self, found->angle_deg);
  if (!is_live)
    g_clear_handle_id (&self->dial_source, g_source_remove);
  else if (self->dial_source == 0)
    self->dial_source = g_timeout_add (DIAL_PERIOD_MS, follow_shaft, self);
}

static void
show_verdict (SbWizardPane *self, const SbWizardView *view)
{
  static const SbCheckState states[] = {
    [SB_CONCLUSION_VERIFIED] = SB_CHECK_DONE,    [SB_CONCLUSION_UNVERIFIED] = SB_CHECK_DOUBTFUL,
    [SB_CONCLUSION_FAILED] = SB_CHECK_FAILED,    [SB_CONCLUSION_CANCELLED] = SB_CHECK_UNAVAILABLE,
    [SB_CONCLUSION_REFUSED] = SB_CHECK_DOUBTFUL,
  };
  gboolean has_verdict = view->stage == SB_STAGE_ENDED || view->is_offer;
  int n_rows = 0;

  gtk_widget_set_visible (self->result, has_verdict);
  sb_image_show_check_state (self->mark, states[view->conclusion]);
  sb_label_show_text (self->verdict, sb_conclusion_get_label (view->conclusion));
  for (guint i = 0; has_verdict && i < view->n_facts; i++)
    {
      g_autofree char *text = sb_fact_to_text (&view->facts[i]);

      /* That one is a key for scripts, and the verdict has it in words. */
      if (!g_str_equal (view->facts[i].key, "evidence"))
        sb_fact_grid_set_row (self->facts, n_rows++,
                              (const char *const[]){ view->facts[i].label, text, NULL });
    }
  sb_fact_grid_truncate (self->facts, n_rows);
}

static void
show_jog (SbWizardPane *self, const SbWizardView *view)
{
  gboolean jogs = sb_manual_control_can_move (self->control) ||
                  sb_manual_control_get_activity (self->control) == SB_ACTIVITY_JOG;
  SbTone tone;
  const char *status = sb_manual_control_get_status (self->control, &tone);

  /* The control follows the selection, which the wizard does not. */
  gtk_widget_set_visible (self->jog, view->manual_step == SB_MANUAL_REACH_MARK &&
                                         sb_manual_control_get_item (self->control) == self->item);
  gtk_widget_set_sensitive (GTK_WIDGET (self->backward), jogs);
  gtk_widget_set_sensitive (GTK_WIDGET (self->forward), jogs);
  sb_remark_show (self->jog_status, tone, status);
}

static void
show_actions (SbWizardPane *self, const SbWizardView *view)
{
  gboolean asks = view->stage == SB_STAGE_ASKING;
  gboolean has_ended = view->stage == SB_STAGE_ENDED;
  gboolean needs_promise = asks && view->promise != NULL;

  gtk_widget_set_visible (self->stand_in,
                          view->manual_step != SB_MANUAL_CYCLE_POWER &&
                              sb_manual_step_can_simulate (view->manual_step, self->connection));
  gtk_widget_set_visible (GTK_WIDGET (self->promise), needs_promise);
  if (needs_promise)
    {
      sb_label_show_text (self->promise_label, view->promise);
      sb_accessible_set_name (self->promise, view->promise);
    }
  show_button (self->dismiss, has_ended && view->conclusion >= SB_CONCLUSION_FAILED ? _ ("Back")
                              : has_ended || view->is_offer                         ? _ ("Done")
                                                                                    : _ ("Cancel"));
  show_button (self->accept, asks ? view->accept
                             : has_ended && view->conclusion >= SB_CONCLUSION_FAILED
                                 ? _ ("Try Again")
                                 : NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->accept),
                            !needs_promise || gtk_check_button_get_active (self->promise));
  sb_widget_set_css_class (GTK_WIDGET (self->accept), "destructive-action", asks && view->is_grave);
  sb_widget_set_css_class (GTK_WIDGET (self->accept), "suggested-action", !asks || !view->is_grave);
  sb_widget_set_css_class (GTK_WIDGET (self->dismiss), "suggested-action",
                           has_ended && view->conclusion < SB_CONCLUSION_FAILED);
}

/* Its first paragraph is what matters most. */
static void
show_text (SbWizardPane *self, const SbWizardView *view)
{
  g_auto (GStrv) parts = g_strsplit (view->text, "\n", 2);
  g_autoptr (GString) notes = g_string_new (parts[0] != NULL ? parts[1] : NULL);

  g_string_replace (notes, "\n", "\n\n", 0);
  sb_label_show_text (self->instruction, parts[0]);
  sb_label_show_text (self->notes, notes->str);
}

static void
show_progress (SbWizardPane *self, const SbWizardView *view)
{
  gboolean is_working = view->stage == SB_STAGE_WORKING;

  gtk_widget_set_visible (GTK_WIDGET (self->spinner), is_working && isnan (view->progress));
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_working && !isnan (view->progress));
  gtk_widget_set_visible (self->power_sign,
                          is_working && sb_motor_item_get_motor (self->item)->device.expects ==
                                            SB_EXPECT_POWER_CYCLE);
  gtk_progress_bar_set_fraction (self->progress, fmax (view->progress, 0));
}

static void
update (SbWizardPane *self)
{
  const SbWizardView *view = sb_wizard_pane_get_view (self);

  if (view == NULL)
    return;
  if (view->stage == SB_STAGE_ENDED && self->is_declined)
    {
      self->is_declined = FALSE;
      g_signal_emit (self, closed_signal, 0);
      return;
    }
  show_text (self, view);
  show_progress (self, view);
  show_verdict (self, view);
  show_dial (self, view);
  show_jog (self, view);
  show_actions (self, view);
  if (view->step == self->shown_step)
    return;
  self->shown_step = view->step;
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
  /* So that a second press of a key accepts nothing unread. */
  if (view->stage != SB_STAGE_WORKING && gtk_widget_get_mapped (GTK_WIDGET (self)))
    gtk_widget_grab_focus (GTK_WIDGET (self->dismiss));
}

static void
on_state_changed (SbWizardPane *self)
{
  g_signal_emit (self, changed_signal, 0);
  update (self);
}

/* A button that is pressed by a key clicks a quarter of a second later, so in these handlers the
 * wizard may be gone. */
static void
dismiss (SbWizardPane *self)
{
  const SbWizardView *view = sb_wizard_pane_get_view (self);

  if (view == NULL)
    return;
  /* Declining a question leaves nothing to tell. */
  self->is_declined = view->stage != SB_STAGE_WORKING;
  if (view->stage == SB_STAGE_ENDED)
    update (self);
  else
    sb_operation_cancel (SB_OPERATION (self->operation));
}

static void
go_on (SbWizardPane *self)
{
  SbOperation *operation = SB_OPERATION (self->operation);

  if (operation == NULL)
    return;
  if (sb_operation_get_state (operation) == SB_OPERATION_ENDED)
    g_signal_emit (self, retried_signal, 0);
  else
    sb_operation_answer (operation, sb_operation_get_question (operation), TRUE);
}

static void
on_jog (SbWizardPane *self, GParamSpec *pspec, SbJogButton *button)
{
  double share = gtk_check_button_get_active (self->fine) ? FINE_JOG_SHARE : JOG_SHARE;

  if (sb_jog_button_get_held (button))
    sb_manual_control_jog (
        self->control, (button == self->forward ? 1 : -1) *
                           sb_motor_share_speed_dps (sb_motor_item_get_motor (self->item), share));
  else
    sb_manual_control_release (self->control, SB_ACTIVITY_JOG);
}

static void
stand_in (SbWizardPane *self)
{
  const SbWizardView *view = sb_wizard_pane_get_view (self);

  if (view != NULL)
    sb_manual_step_simulate (view->manual_step, self->connection, view->handle);
}

static void
sb_wizard_pane_dispose (GObject *object)
{
  sb_wizard_pane_clear (SB_WIZARD_PANE (object));
  G_OBJECT_CLASS (sb_wizard_pane_parent_class)->dispose (object);
}

static void
sb_wizard_pane_class_init (SbWizardPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_wizard_pane_dispose;
  changed_signal = g_signal_new ("changed", SB_TYPE_WIZARD_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  closed_signal = g_signal_new ("closed", SB_TYPE_WIZARD_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  retried_signal = g_signal_new ("retried", SB_TYPE_WIZARD_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);

  g_type_ensure (SB_TYPE_ARM_BUTTON);
  g_type_ensure (SB_TYPE_DIAL);
  g_type_ensure (SB_TYPE_FACT_GRID);
  g_type_ensure (SB_TYPE_JOG_BUTTON);
  g_type_ensure (SB_TYPE_POWER_CYCLE_BUTTON);
  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/commission/wizard-pane.ui");
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, result);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, mark);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, verdict);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, spinner);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, instruction);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, notes);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, power_sign);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, power_cycle);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, dial);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, progress);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, facts);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, jog);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, arm);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, backward);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, forward);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, fine);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, jog_status);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, stand_in);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, promise);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, promise_label);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, dismiss);
  gtk_widget_class_bind_template_child (widget_class, SbWizardPane, accept);
  gtk_widget_class_bind_template_callback (widget_class, on_jog);
  gtk_widget_class_bind_template_callback (widget_class, stand_in);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, dismiss);
  gtk_widget_class_bind_template_callback (widget_class, go_on);
}

static void
sb_wizard_pane_init (SbWizardPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_spinner_start (self->spinner);
}

void
sb_wizard_pane_set_control (SbWizardPane *self, SbManualControl *control)
{
  self->control = control;
  sb_arm_button_set_control (self->arm, control);
  g_signal_connect_object (control, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
}

const SbWizardView *
sb_wizard_pane_get_view (SbWizardPane *self)
{
  return self->operation != NULL ? sb_wizard_operation_get_view (self->operation) : NULL;
}

void
sb_wizard_pane_clear (SbWizardPane *self)
{
  g_clear_handle_id (&self->dial_source, g_source_remove);
  if (self->operation != NULL)
    g_signal_handlers_disconnect_by_data (self->operation, self);
  sb_operation_cancel (SB_OPERATION (self->operation));
  g_clear_object (&self->operation);
}

void
sb_wizard_pane_start (SbWizardPane *self, SbConnection *connection, SbWizard *wizard)
{
  sb_wizard_pane_clear (self);
  self->connection = connection;
  self->item = sb_source_get_item (SB_SOURCE (connection), sb_wizard_get_view (wizard)->handle);
  self->is_declined = FALSE;
  self->shown_step = 0;
  sb_power_cycle_button_set_motor (self->power_cycle, connection,
                                   sb_wizard_get_view (wizard)->handle);
  gtk_check_button_set_active (self->promise, FALSE);
  self->operation = sb_wizard_operation_new (wizard);
  g_signal_connect_swapped (self->operation, "progressed", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->operation, "notify::state", G_CALLBACK (on_state_changed), self);
  sb_connection_run_async (connection, self->operation, NULL, NULL);
}
