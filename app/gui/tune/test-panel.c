#include "app/gui/tune/test-panel.h"

#include "app/gui/common/arm-button.h"
#include "app/gui/common/page.h"
#include "app/gui/common/question.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/choice-bar.h"
#include "app/gui/tune/drive-page.h"
#include "app/gui/tune/run-key.h"
#include "app/gui/tune/test-form.h"
#include "app/gui/tune/test-report.h"

#include <glib/gi18n.h>

/* The tabs are the kinds of test, and then this. */
#define TAB_MOVE SB_N_TEST_KINDS

struct _SbTestPanel
{
  GtkBox parent_instance;

  SbTestRunner *runner;
  GSignalGroup *source_signals;

  SbChoiceBar *tabs;
  SbTestForm *form;
  SbDrivePage *drive_page;
  SbArmButton *arm;
  GtkButton *run;
  GtkWidget *end;
  GtkWidget *discard;
  GtkWidget *keep;
  GtkWidget *report_scroller;
  SbTestReport *report;
};

static void page_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbTestPanel,
                               sb_test_panel,
                               GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, page_init))

static gboolean
is_waving (SbTestPanel *self)
{
  return sb_manual_control_get_activity (sb_test_panel_get_control (self)) == SB_ACTIVITY_WAVE;
}

static const char *
get_run_label (SbTestPanel *self, SbTestKind kind)
{
  gboolean has_edits = sb_test_runner_has_edits (self->runner);

  if (kind == SB_TEST_STEP)
    return has_edits ? _ ("Apply and Run (F8)") : _ ("Run (F8)");
  return has_edits ? _ ("Apply and Run… (F8)") : _ ("Run… (F8)");
}

static void
show_buttons (SbTestPanel *self, SbTestKind kind)
{
  SbTestState state = sb_test_runner_get_state (self->runner);
  /* One step is over too soon for its button to change under the pointer. */
  gboolean can_end =
      state == SB_TEST_RUNNING &&
      sb_manual_control_get_activity (sb_test_panel_get_control (self)) != SB_ACTIVITY_STEP;
  const char *label = get_run_label (self, kind);

  gtk_widget_set_visible (GTK_WIDGET (self->run),
                          kind != TAB_MOVE && !can_end && state != SB_TEST_OFFERING);
  gtk_widget_set_visible (self->end, can_end);
  gtk_widget_set_visible (self->discard, state == SB_TEST_OFFERING);
  gtk_widget_set_visible (self->keep, state == SB_TEST_OFFERING);
  gtk_widget_set_hexpand (GTK_WIDGET (self->arm), kind == TAB_MOVE);
  gtk_widget_set_sensitive (GTK_WIDGET (self->tabs), !can_end && state != SB_TEST_OFFERING);
  gtk_widget_set_sensitive (GTK_WIDGET (self->form), !can_end && state != SB_TEST_OFFERING);
  sb_button_update_label (self->run, label);
}

static void
update (SbTestPanel *self)
{
  SbMotorItem *item = sb_manual_control_get_item (sb_test_panel_get_control (self));
  SbTestKind kind = sb_choice_bar_get_choice (self->tabs);
  g_autoptr (GError) mistake = NULL;
  gboolean is_sound = FALSE;
  SbTest test;

  if (self->runner == NULL)
    return;
  if (kind != TAB_MOVE)
    {
      sb_test_form_set_up (self->form, item, kind);
      is_sound = item != NULL && sb_test_form_read (self->form, &test, &mistake);
    }
  gtk_widget_set_sensitive (GTK_WIDGET (self), item != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->form), kind != TAB_MOVE);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->drive_page)), kind == TAB_MOVE);
  show_buttons (self, kind);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "test.run",
                                 is_sound && sb_test_runner_can_run (self->runner));
  gtk_widget_set_visible (self->report_scroller,
                          sb_test_report_show (self->report, self->runner, kind, mistake) ||
                              kind != TAB_MOVE);
}

static void
on_tick (SbTestPanel *self)
{
  if (sb_test_runner_get_state (self->runner) == SB_TEST_RUNNING)
    update (self);
}

static void
on_tab_chosen (SbTestPanel *self)
{
  g_settings_set_enum (sb_settings_get_layout (), "test",
                       (int) sb_choice_bar_get_choice (self->tabs));
  update (self);
}

static void
on_run (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbTestPanel *self = SB_TEST_PANEL (widget);
  SbTest test;

  if (sb_test_form_read (self->form, &test, NULL))
    sb_test_runner_run (self->runner, &test);
}

/* The reason why it was disarmed must still be read first. */
static void
ask_to_arm (SbManualControl *control)
{
  SbTone tone;

  if (sb_manual_control_get_status (control, &tone) == NULL || tone != SB_TONE_FAILURE)
    sb_manual_control_set_status (control, SB_TONE_NEUTRAL, _ ("Arm the motor to run a test."));
}

static void
on_run_key (GtkWidget *widget)
{
  SbTestPanel *self = SB_TEST_PANEL (widget);
  SbManualControl *control = sb_test_panel_get_control (self);

  if (sb_choice_bar_get_choice (self->tabs) == TAB_MOVE ||
      sb_manual_control_get_item (control) == NULL)
    return;
  if (is_waving (self))
    sb_test_runner_apply_edits (self->runner);
  else if (sb_manual_control_is_ready (control) && !sb_manual_control_is_armed (control))
    ask_to_arm (control);
  else
    gtk_widget_activate_action (widget, "test.run", NULL);
}

static void
on_end (SbTestPanel *self)
{
  sb_test_runner_end (self->runner);
}

static void
on_answer (SbTestPanel *self, GtkWidget *button)
{
  sb_test_runner_answer_offer (self->runner, button == self->keep);
}

/* A tuning has no run to show until it ends. */
static void
on_test_changed (SbTestPanel *self, GParamSpec *pspec, SbOperation *test)
{
  if (sb_operation_get_state (test) != SB_OPERATION_WORKING)
    return;
  g_signal_handlers_disconnect_by_func (test, on_test_changed, self);
  gtk_widget_activate_action (GTK_WIDGET (self), "workspace.show-live", NULL);
}

static void
on_asked (SbTestPanel *self, SbOperation *test)
{
  const SbMotor *motor = sb_operation_get_motor (test);
  g_autofree char *label = sb_motor_get_label (motor);
  g_autofree char *heading = g_strdup_printf (
      SB_IS_SWEEP_OPERATION (test) ? _ ("Run a Sweep on %s?") : _ ("Autotune %s?"), label);
  SbQuestion question = { heading,
                          sb_motion_operation_get_plan (SB_MOTION_OPERATION (test)),
                          .dismiss = _ ("_Cancel"),
                          .accept = _ ("_Start"),
                          .destructive = TRUE,
                          .motor = motor };

  g_signal_connect_object (test, "notify::state", G_CALLBACK (on_test_changed), self,
                           G_CONNECT_SWAPPED);
  sb_question_ask_operation (&question, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), test);
}

static void
set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbTestPanel *self = SB_TEST_PANEL (page);

  g_signal_group_set_target (self->source_signals, source);
  sb_page_set_motor (SB_PAGE (self->drive_page), source, item);
}

static void
page_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_CONNECTION;
  iface->set_motor = set_motor;
}

static void
sb_test_panel_dispose (GObject *object)
{
  SbTestPanel *self = SB_TEST_PANEL (object);

  if (self->runner != NULL)
    g_signal_handlers_disconnect_by_data (self->runner, self);
  g_clear_object (&self->source_signals);
  g_clear_object (&self->runner);

  G_OBJECT_CLASS (sb_test_panel_parent_class)->dispose (object);
}

static void
sb_test_panel_class_init (SbTestPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_test_panel_dispose;
  gtk_widget_class_install_action (widget_class, "test.run", NULL, on_run);

  g_type_ensure (SB_TYPE_ARM_BUTTON);
  g_type_ensure (SB_TYPE_CHOICE_BAR);
  g_type_ensure (SB_TYPE_DRIVE_PAGE);
  g_type_ensure (SB_TYPE_TEST_FORM);
  g_type_ensure (SB_TYPE_TEST_REPORT);
  sb_load_style (SB_RESOURCE_PATH "/tune/tests.css");

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/test-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, tabs);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, form);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, drive_page);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, arm);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, run);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, end);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, discard);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, keep);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, report_scroller);
  gtk_widget_class_bind_template_child (widget_class, SbTestPanel, report);
  gtk_widget_class_bind_template_callback (widget_class, on_answer);
  gtk_widget_class_bind_template_callback (widget_class, on_end);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_chosen);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_test_panel_init (SbTestPanel *self)
{
  SbManualControl *control;

  gtk_widget_init_template (GTK_WIDGET (self));
  sb_choice_bar_add (self->tabs, C_ ("test", "Step"), _ ("Measure a Step Response"));
  sb_choice_bar_add (self->tabs, C_ ("test", "Sweep"), _ ("Measure the Frequency Response"));
  sb_choice_bar_add (self->tabs, C_ ("test", "Auto"), _ ("Find Better Gains Automatically"));
  sb_choice_bar_add (self->tabs, C_ ("test", "Move"), _ ("Jog or Move the Motor"));
  sb_choice_bar_set_choice (self->tabs, g_settings_get_enum (sb_settings_get_layout (), "test"));

  control = sb_test_panel_get_control (self);
  self->runner = sb_test_runner_new (control);
  self->source_signals = g_signal_group_new (SB_TYPE_SOURCE);
  g_signal_group_connect_swapped (self->source_signals, "tick", G_CALLBACK (on_tick), self);
  g_signal_group_connect_data (self->source_signals, "run", G_CALLBACK (update), self, NULL,
                               G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_swapped (self->runner, "changed", G_CALLBACK (update), self);
  g_signal_connect_object (control, "asked", G_CALLBACK (on_asked), self, G_CONNECT_SWAPPED);
  sb_arm_button_set_control (self->arm, control);
  sb_run_key_attach (GTK_WIDGET (self), on_run_key);
  update (self);
}

SbManualControl *
sb_test_panel_get_control (SbTestPanel *self)
{
  return sb_drive_page_get_control (self->drive_page);
}
