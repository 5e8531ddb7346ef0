#include "app/gui/commission/step-pane.h"

#include "app/gui/commission/step-status.h"
#include "app/gui/commission/wizard-form.h"
#include "app/gui/common/fact-grid.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

static const struct
{
  const char *purpose;
  const char *needs;
  const char *button;
  const char *action;
} steps[SB_N_COMMISSION_STEPS] = {
  [SB_COMMISSION_PROFILE] = { N_ ("Name the joint and enter its series and gear ratio, so that "
                                  "angles, speeds and currents "
                                  "are shown correctly. The profile is kept on this computer, not "
                                  "in the motor."),
                              N_ ("Look up the series and the gear ratio on the motor’s label."),
                              N_ ("Edit Profile…"), "win.edit-profile" },
  [SB_COMMISSION_ADDRESS] = { N_ ("Every motor on a bus needs its own ID, and all of them need the "
                                  "same bit rate. The new "
                                  "settings are saved to ROM and checked after a restart."),
                              N_ ("Stop the motor and support its load. Switch on the other "
                                  "motors, so that their IDs show "
                                  "as taken."),
                              N_ ("Change…"), "step.start" },
  [SB_COMMISSION_CALIBRATION] = { N_ ("The drive turns the motor to align its encoder with the "
                                      "windings. This is done at the "
                                      "factory, so repeat it only if the drive’s board was removed "
                                      "or the motor runs roughly."),
                                  N_ ("Remove any load and release the brake. The shaft must be "
                                      "free to turn, and the motor "
                                      "must have no fault."),
                                  N_ ("Calibrate…"), "step.start" },
  [SB_COMMISSION_ENCODER] = { N_ ("One slow turn each way measures the encoder’s resolution and "
                                  "direction, and finds any "
                                  "jumps or dead spots."),
                              N_ ("Stop the motor. The output shaft must be free to make a full "
                                  "turn."),
                              N_ ("Check Encoder…"), "step.start" },
  [SB_COMMISSION_ZERO] = { N_ ("Choose the position that the motor reports as 0°."),
                           N_ ("Stop the motor and support its load. To verify a zero in ROM, you "
                               "will need to switch the "
                               "motor off and on."),
                           N_ ("Set Zero…"), "step.start" },
  [SB_COMMISSION_REPORT] = { N_ ("Save a report to print and sign. It covers every motor in this "
                                 "session, with its "
                                 "results, parameters, faults, tests and notes."),
                             NULL, N_ ("Save Report…"), "win.save-report" },
};

struct _SbStepPane
{
  GtkBox parent_instance;

  SbMotorItem *item; /* that the options are set up for; only compared */

  GtkLabel *purpose;
  GtkWidget *result;
  GtkImage *mark;
  GtkLabel *verdict;
  GtkLabel *explanation;
  SbFactGrid *facts;
  SbWizardForm *options;
  GtkWidget *preparation;
  GtkLabel *needs;
  SbRemark *hindrance;
  GtkWidget *add_note;
  GtkButton *start;
};

G_DEFINE_FINAL_TYPE (SbStepPane, sb_step_pane, GTK_TYPE_BOX)

static guint started_signal;

static void
on_start (GtkWidget *widget, const char *name, GVariant *parameter)
{
  g_signal_emit (widget, started_signal, 0);
}

static void
on_options_activated (SbStepPane *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "step.start", NULL);
}

static void
sb_step_pane_class_init (SbStepPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  started_signal = g_signal_new ("started", SB_TYPE_STEP_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  gtk_widget_class_install_action (widget_class, "step.start", NULL, on_start);

  g_type_ensure (SB_TYPE_FACT_GRID);
  g_type_ensure (SB_TYPE_REMARK);
  g_type_ensure (SB_TYPE_WIZARD_FORM);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/commission/step-pane.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, purpose);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, result);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, mark);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, verdict);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, explanation);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, facts);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, options);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, preparation);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, needs);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, hindrance);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, add_note);
  gtk_widget_class_bind_template_child (widget_class, SbStepPane, start);
  gtk_widget_class_bind_template_callback (widget_class, on_options_activated);
}

static void
sb_step_pane_init (SbStepPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
show_result (SbStepPane *self, const SbCommissionStatus *status, SbConnection *connection)
{
  g_autofree char *summary = sb_commission_status_summarize (status, connection);

  gtk_widget_set_visible (self->result, status->explanation != NULL || !isnan (status->time_s));
  sb_image_show_check_state (self->mark, status->state);
  sb_label_show_text (self->verdict, summary);
  sb_label_show_text (self->explanation, status->explanation);
}

static void
add_fact (SbStepPane *self, int *n_rows, const char *label, const char *text)
{
  sb_fact_grid_set_row (self->facts, (*n_rows)++,
                        (const char *const[]){ label, *text != '\0' ? text : _ ("Not set"), NULL });
}

static void
add_profile (SbStepPane *self, int *n_rows, const SbMotor *motor)
{
  const SbSeries *series = sb_motor_get_series (motor);
  g_autofree char *ratio = g_strdup_printf ("%g:1", sb_motor_get_gear_ratio (motor));

  add_fact (self, n_rows, _ ("Name"), motor->profile.name);
  add_fact (self, n_rows, _ ("Series"), series != NULL ? series->label : "");
  add_fact (self, n_rows, _ ("Gear ratio"), motor->profile.ratio > 0 ? ratio : "");
  add_fact (self, n_rows, _ ("Serial number"), sb_motor_get_serial (motor));
}

/* The report's are what it will say of this motor. */
static void
show_facts (SbStepPane *self, SbConnection *connection, const SbMotor *motor, SbCommissionStep step)
{
  int n_rows = 0;

  if (step == SB_COMMISSION_PROFILE && sb_motor_check_profile (motor, NULL))
    add_profile (self, &n_rows, motor);
  for (SbCommissionStep other = SB_COMMISSION_ADDRESS;
       step == SB_COMMISSION_REPORT && other < SB_COMMISSION_REPORT; other++)
    {
      SbCommissionStatus status = sb_commission_get_status (connection, motor, other);
      g_autofree char *summary = sb_commission_status_summarize (&status, connection);

      if (status.state != SB_CHECK_UNAVAILABLE)
        add_fact (self, &n_rows, sb_commission_step_get_title (other),
                  status.state == SB_CHECK_OPTIONAL ? _ ("Not done") : summary);
    }
  sb_fact_grid_truncate (self->facts, n_rows);
}

static const char *
describe_hindrance (SbManualControl *control)
{
  if (sb_manual_control_is_ready (control))
    return NULL;
  if (sb_manual_control_get_motor (control)->presence != SB_PRESENCE_ANSWERING)
    return _ ("The motor is not answering. Check its power and wiring.");
  return _ ("This step can start once the bus is free.");
}

static void
show_button (SbStepPane *self,
             SbManualControl *control,
             SbCommissionStep step,
             gboolean is_possible)
{
  gboolean has_wizard = is_possible && g_str_equal (steps[step].action, "step.start");

  sb_button_update_label (self->start, _ (steps[step].button));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->start), steps[step].action);
  gtk_widget_set_visible (GTK_WIDGET (self->start), is_possible);
  gtk_widget_set_visible (self->add_note, step == SB_COMMISSION_REPORT);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "step.start",
                                 has_wizard && sb_manual_control_is_ready (control));
  sb_remark_show (self->hindrance, SB_TONE_NEUTRAL,
                  has_wizard ? describe_hindrance (control) : NULL);
}

void
sb_step_pane_show (SbStepPane *self, SbManualControl *control, SbCommissionStep step)
{
  SbConnection *connection = sb_manual_control_get_connection (control);
  SbMotorItem *item = sb_manual_control_get_item (control);
  const SbMotor *motor = sb_motor_item_get_motor (item);
  SbCommissionStatus status = sb_commission_get_status (connection, motor, step);
  gboolean is_possible = status.state != SB_CHECK_UNAVAILABLE;

  if (item != self->item)
    sb_wizard_form_set_motor (self->options, connection, item);
  self->item = item;
  sb_wizard_form_set_step (self->options, step);
  sb_label_show_text (self->purpose, _ (steps[step].purpose));
  gtk_widget_set_visible (self->preparation, is_possible && steps[step].needs != NULL);
  if (steps[step].needs != NULL)
    sb_label_show_text (self->needs, _ (steps[step].needs));
  show_result (self, &status, connection);
  show_facts (self, connection, motor, step);
  show_button (self, control, step, is_possible);
}

void
sb_step_pane_clear (SbStepPane *self)
{
  self->item = NULL;
  sb_wizard_form_set_motor (self->options, NULL, NULL);
}

void
sb_step_pane_focus (SbStepPane *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->start));
}

SbWizard *
sb_step_pane_make_wizard (SbStepPane *self)
{
  return sb_wizard_form_make_wizard (self->options);
}
