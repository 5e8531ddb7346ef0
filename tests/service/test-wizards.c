/* Wizards as operations, in simulated time. */
#include "app/core/operations/wizard.h"
#include "app/core/procedures/calibrate.h"
#include "app/core/procedures/encoder-check.h"
#include "app/core/procedures/readdress.h"
#include "app/core/procedures/zero.h"
#include "app/core/service/commissioning.h"
#include "tests/service/rig.h"

#include <string.h>

static SbSimState
get_truth (const ServiceRig *self)
{
  return sb_sim_motor_get_state (self->rig->motor);
}

static SbConclusion
get_conclusion (SbWizardOperation *operation)
{
  g_assert_cmpint (sb_wizard_operation_get_view (operation)->stage, ==, SB_STAGE_ENDED);
  return sb_wizard_operation_get_view (operation)->conclusion;
}

static void
answer (gpointer operation, gboolean accept)
{
  sb_operation_answer (operation, sb_operation_get_question (operation), accept);
}

/* It is then at its first question. */
static SbWizardOperation *
begin (ServiceRig *self, SbWizard *wizard)
{
  SbWizardOperation *operation = sb_wizard_operation_new (wizard);

  service_rig_start (self, operation);
  g_assert_cmpuint (service_rig_await (self, operation), ==, 1);
  g_assert_cmpint (sb_wizard_operation_get_view (operation)->stage, ==, SB_STAGE_ASKING);
  return operation;
}

static void
cycle_power (SbWizardOperation *operation, ServiceRig *self)
{
  if (sb_wizard_operation_get_view (operation)->manual_step != SB_MANUAL_CYCLE_POWER)
    return;
  sb_sim_motor_cut_power (self->rig->motor, SECOND);
  g_signal_handlers_disconnect_by_func (operation, cycle_power, self);
}

static void
test_no_and_yes (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbWizardOperation) declined = begin (self, sb_calibrate_wizard_new (1));
  g_autoptr (SbWizardOperation) accepted = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_true (sb_connection_is_free (self->connection));
  answer (declined, FALSE);
  service_rig_finish (self, declined, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_cmpint (get_conclusion (declined), ==, SB_CONCLUSION_CANCELLED);
  g_assert_cmpuint (get_truth (self).commands, ==, 0);

  accepted = begin (self, sb_calibrate_wizard_new (1));
  answer (accepted, TRUE);
  service_rig_run (self, SECOND);
  g_assert_true (get_truth (self).calibrating);
  g_assert_false (sb_connection_is_free (self->connection));
  g_assert_true (service_rig_finish (self, accepted, NULL));
  g_assert_cmpint (get_conclusion (accepted), <=, SB_CONCLUSION_UNVERIFIED);
  g_assert_false (get_truth (self).driven);
  g_assert_true (sb_connection_is_free (self->connection));
}

static void
test_refusal_is_a_verdict (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:rmd-can");
  g_autoptr (SbWizardOperation) operation = sb_wizard_operation_new (sb_calibrate_wizard_new (1));

  g_assert_true (service_rig_finish (self, operation, NULL));
  g_assert_cmpint (get_conclusion (operation), ==, SB_CONCLUSION_REFUSED);
  g_assert_cmpuint (get_truth (self).commands, ==, 0);
}

static void
stop (ServiceRig *self, gpointer operation)
{
  sb_workbench_stop (self->workbench);
}

static void
cancel (ServiceRig *self, gpointer operation)
{
  sb_operation_cancel (operation);
}

static void
close_bus (ServiceRig *self, gpointer operation)
{
  sb_source_close (self->source);
}

static void
test_interruptions (void)
{
  void (*const interruptions[]) (ServiceRig *, gpointer) = { stop, cancel, close_bus };

  for (guint i = 0; i < G_N_ELEMENTS (interruptions); i++)
    {
      g_autoptr (ServiceRig) self = service_rig_new ("1:rmd-can");
      g_autoptr (SbWizardOperation) operation = begin (self, sb_encoder_wizard_new (1, TRUE));

      answer (operation, TRUE);
      service_rig_run (self, 2 * SECOND);
      g_assert_cmpfloat (fabs (get_truth (self).speed_dps), >, 10);
      g_assert_cmpfloat (sb_wizard_operation_get_view (operation)->progress, >, 0);
      interruptions[i](self, operation);
      g_assert_cmpuint (service_rig_await (self, operation), ==, 0);
      g_assert_cmpint (get_conclusion (operation), >=, SB_CONCLUSION_FAILED);
      g_assert_false (get_truth (self).driven);
      g_assert_cmpfloat (fabs (get_truth (self).speed_dps), <, 1);
    }
}

static void
test_cancelled_before_its_turn (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbWizardOperation) operation = sb_wizard_operation_new (sb_calibrate_wizard_new (1));

  service_rig_start (self, operation);
  sb_workbench_stop (self->workbench);
  g_assert_cmpuint (service_rig_await (self, operation), ==, 0);
  g_assert_cmpint (get_conclusion (operation), ==, SB_CONCLUSION_CANCELLED);
}

/* Its yes comes while another wizard has the bus. */
static void
test_motion_is_not_queued (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can 2:lk-can");
  g_autoptr (SbWizardOperation) late = begin (self, sb_calibrate_wizard_new (1));
  g_autoptr (SbWizardOperation) first = begin (self, sb_calibrate_wizard_new (2));
  g_autoptr (GError) error = NULL;

  answer (first, TRUE);
  service_rig_run (self, 100 * MS);
  service_rig_finish (self, late, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_BUSY);
  g_assert_cmpint (get_conclusion (late), ==, SB_CONCLUSION_CANCELLED);
  g_assert_cmpuint (get_truth (self).commands, ==, 0);
}

static void
test_offer (void)
{
  for (guint accepts = FALSE; accepts <= TRUE; accepts++)
    {
      g_autoptr (ServiceRig) self = service_rig_new ("1:rmd-can");
      g_autoptr (SbWizardOperation) operation = NULL;

      sb_sim_motor_set_encoder_bits (self->rig->motor, 16);
      operation = begin (self, sb_encoder_wizard_new (1, TRUE));
      answer (operation, TRUE);
      g_assert_cmpuint (service_rig_await (self, operation), ==, 2);
      g_assert_true (sb_wizard_operation_get_view (operation)->is_offer);
      answer (operation, (gboolean) accepts);
      g_assert_true (service_rig_finish (self, operation, NULL));
      g_assert_cmpint (get_conclusion (operation), ==, SB_CONCLUSION_VERIFIED);
      g_assert_cmpuint (service_rig_get_motor (self, 1)->profile.encoder_bits, ==,
                        accepts ? 16 : 0);
    }
}

static void
test_zero (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbWizardOperation) operation =
      begin (self, sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_ROM, 0, TRUE, 20 * SECOND }));

  g_assert_cmpint (sb_wizard_operation_get_view (operation)->manual_step, ==, SB_MANUAL_REACH_MARK);
  sb_sim_motor_turn (self->rig->motor, 100);
  service_rig_run (self, 2 * SECOND);
  g_signal_connect (operation, "progressed", G_CALLBACK (cycle_power), self);
  g_assert_true (service_rig_finish (self, operation, NULL));
  g_assert_cmpint (get_conclusion (operation), ==, SB_CONCLUSION_VERIFIED);
  g_assert_cmpfloat_with_epsilon (get_truth (self).angle_deg, 0, 0.1);
  g_assert_cmpuint (get_truth (self).rom_writes, ==, 1);
}

static void
test_new_id (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbWizardOperation) operation =
      begin (self, sb_readdress_wizard_new (1, &(SbReaddressOptions){ 5, 0, 20 * SECOND }));

  g_signal_connect (operation, "progressed", G_CALLBACK (cycle_power), self);
  g_assert_true (service_rig_finish (self, operation, NULL));
  g_assert_cmpint (get_conclusion (operation), ==, SB_CONCLUSION_VERIFIED);
  g_assert_true (sb_sim_bench_get_motor (self->rig->bench, 5) == self->rig->motor);
  g_assert_cmpuint (sb_operation_get_motor (SB_OPERATION (operation))->id, ==, 5);
}

/* Nothing polls on the command line, so nothing sees the swap. */
static void
test_swap (void)
{
  SbWizard *const wizards[] = {
    sb_calibrate_wizard_new (1),
    sb_encoder_wizard_new (1, TRUE),
    sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_ROM }),
    sb_readdress_wizard_new (1, &(SbReaddressOptions){ 5, 0, 20 * SECOND }),
  };

  for (guint i = 0; i < G_N_ELEMENTS (wizards); i++)
    {
      g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
      g_autoptr (SbWizardOperation) operation = NULL;

      sb_connection_set_polling (self->connection, &(SbPolling){ 0 });
      operation = begin (self, wizards[i]);
      sb_sim_motor_unplug (self->rig->motor);
      self->rig->motor = sb_sim_bench_add (self->rig->bench, 1, "lk-can", NULL);
      sb_sim_motor_make_unique (self->rig->motor);
      service_rig_run (self, SECOND);
      service_rig_finish (self, operation, NULL);
      g_assert_cmpuint (get_truth (self).commands, ==, 0);
      g_assert_cmpint (get_conclusion (operation), >=, SB_CONCLUSION_FAILED);
    }
}

static SbCheckState
get_state (const ServiceRig *self, guint handle, SbCommissionStep step)
{
  return sb_commission_get_status (self->connection, service_rig_get_motor (self, handle), step)
      .state;
}

static void
test_checklist (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can 2:rmd-can");
  const SbMotor *motor = service_rig_get_motor (self, 1);
  SbCommissionStatus zero;

  g_assert_cmpint (get_state (self, 1, SB_COMMISSION_CALIBRATION), ==, SB_CHECK_OPTIONAL);
  g_assert_cmpint (get_state (self, 2, SB_COMMISSION_CALIBRATION), ==, SB_CHECK_UNAVAILABLE);
  g_assert_cmpint (sb_commission_find_next (self->connection, motor, 0), ==, SB_COMMISSION_PROFILE);
  g_assert_cmpint (sb_commission_find_next (self->connection, motor, 1), ==, SB_COMMISSION_ENCODER);
  sb_connection_set_reported_s (self->connection, sb_source_get_elapsed_s (self->source));
  g_assert_cmpint (get_state (self, 1, SB_COMMISSION_REPORT), ==, SB_CHECK_DONE);

  sb_sim_motor_turn (self->rig->motor, 40);
  service_rig_run (self, SECOND);
  service_rig_do (
      self, sb_wizard_operation_new (sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_RAM })));
  zero = sb_commission_get_status (self->connection, motor, SB_COMMISSION_ZERO);
  g_assert_cmpint (zero.state, ==, SB_CHECK_DOUBTFUL);
  g_assert_cmpstr (zero.verdict, ==, "Until power-off");
  g_assert_cmpfloat_with_epsilon (zero.time_s, sb_source_get_elapsed_s (self->source), 0.5);
  g_assert_cmpint (get_state (self, 1, SB_COMMISSION_REPORT), ==, SB_CHECK_DOUBTFUL);
  g_assert_cmpint (get_state (self, 2, SB_COMMISSION_ZERO), ==, SB_CHECK_TO_DO);

  sb_sim_motor_cut_power (self->rig->motor, SECOND);
  service_rig_run (self, 3 * SECOND);
  zero = sb_commission_get_status (self->connection, motor, SB_COMMISSION_ZERO);
  g_assert_cmpstr (zero.verdict, ==, "Not verified");
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/wizard/no-and-yes", test_no_and_yes);
  g_test_add_func ("/wizard/refusal", test_refusal_is_a_verdict);
  g_test_add_func ("/wizard/interruptions", test_interruptions);
  g_test_add_func ("/wizard/cancelled-early", test_cancelled_before_its_turn);
  g_test_add_func ("/wizard/not-queued", test_motion_is_not_queued);
  g_test_add_func ("/wizard/offer", test_offer);
  g_test_add_func ("/wizard/zero", test_zero);
  g_test_add_func ("/wizard/new-id", test_new_id);
  g_test_add_func ("/wizard/checklist", test_checklist);
  g_test_add_func ("/wizard/swap", test_swap);
  return g_test_run ();
}
