#include "app/core/procedures/calibrate.h"

#include "app/core/procedures/wizard-private.h"
#include "app/core/safety/calibrator.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define LOOK_PERIOD_US 50000
#define SECOND ((gint64) G_USEC_PER_SEC)
/* A blank reply this soon only acknowledges the command. */
#define PROMPT_US SECOND
#define MUTE_US (2 * SECOND)
#define SETTLE_US SECOND
/* Long enough to tell the end from a pause between two swings. */
#define LONG_REST_US (4 * SECOND)
#define MOVEMENT_DEG 0.5
/* Of the best ratio. No manual gives a tolerance, so this one is ours. */
#define RATIO_TOLERANCE 0.1

typedef struct
{
  SbWizard wizard;
  SbCalibration calibration;
  gint64 received_us;
  gint64 active_us; /* when it was last seen to move, or to be mute; 0 for never */
  gboolean was_mute;
  double angle_deg;
} Calibrate;

static gboolean
reports_result (const SbMotor *motor)
{
  return sb_dialect_reports (&motor->dialect, SB_OP_CALIBRATE, SB_FIELD_SUCCEEDED);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Calibrate *self = data;
  double angle_deg = sample->values[SB_CHANNEL_ANGLE];

  if (sample->motor != self->wizard.motor->handle)
    return;
  if (sample->time_us - self->received_us > MUTE_US)
    {
      self->was_mute = TRUE;
      self->active_us = sample->time_us;
    }
  if (fabs (angle_deg - self->angle_deg) > MOVEMENT_DEG)
    {
      self->angle_deg = angle_deg;
      self->active_us = sample->time_us;
    }
  self->received_us = sample->time_us;
}

static gboolean
has_final_reply (const Calibrate *self)
{
  const SbCalibration *calibration = &self->calibration;

  return calibration->replied_us - calibration->sent_us > PROMPT_US ||
         sb_message_get (&calibration->reply, SB_FIELD_ALIGN_RATIO) > 0 ||
         sb_message_get (&calibration->reply, SB_FIELD_SUCCEEDED) > 0;
}

static gboolean
has_rested (const Calibrate *self, gint64 duration_us)
{
  return self->received_us - MAX (self->active_us, self->calibration.sent_us) >= duration_us;
}

static gboolean
is_over (const Calibrate *self, const SbCalibrationFacts *facts, gint64 elapsed_us)
{
  const SbMotor *motor = self->wizard.motor;

  if (has_final_reply (self) || motor->faults != 0)
    return has_rested (self, SETTLE_US);
  /* With no word from the drive, only a rest that follows its work tells the end. */
  if (reports_result (motor) || !has_rested (self, LONG_REST_US))
    return FALSE;
  return elapsed_us >= facts->longest_us || self->was_mute ||
         (elapsed_us >= facts->shortest_us && self->active_us != 0 && motor->state != SB_STATE_ON);
}

static gboolean
follow (Calibrate *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  const SbCalibrationFacts *facts = &wizard->motor->dialect.protocol->calibration;

  while (sb_bus_run (wizard->bus, LOOK_PERIOD_US, error))
    {
      gint64 elapsed_us = sb_bus_now_us (wizard->bus) - self->calibration.sent_us;

      if (!wizard->motor->device.calibrating)
        g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
      else if (!sb_bus_get_stats (wizard->bus).linked)
        sb_set_error (error, SB_ERROR_LINK_LOST, SB_REASONS ("calibration-link-lost"));
      else if (is_over (self, facts, elapsed_us))
        return TRUE;
      else if (elapsed_us >= facts->patience_us)
        sb_set_error (error, SB_ERROR_NO_REPLY,
                      SB_REASONS ("calibration-overdue", { (double) facts->patience_us / SECOND }));
      else
        {
          sb_wizard_set_progress (wizard,
                                  MIN ((double) elapsed_us / (double) facts->longest_us, 0.95));
          continue;
        }
      break;
    }
  return FALSE;
}

static void
advise (SbWizard *self)
{
  sb_wizard_note (self, _ ("Remove any load, release the brake and check the supply. If the "
                           "drive’s board was removed, make sure that it sits flat and is centred "
                           "on the magnet. Then calibrate again."));
}

static gboolean
classify_result (SbWizard *self, const SbMessage *reply)
{
  double ratio = sb_message_get (reply, SB_FIELD_ALIGN_RATIO);
  double best = self->motor->dialect.protocol->calibration.best_ratio;
  gboolean succeeded = sb_message_get (reply, SB_FIELD_SUCCEEDED) == 1;

  sb_wizard_add_fact (self, "align-ratio", ratio, NULL);
  sb_wizard_add_fact (self, "phase-order", NAN,
                      sb_message_get (reply, SB_FIELD_PHASES_REVERSED) == 1 ? N_ ("reversed")
                                                                            : N_ ("forward"));
  sb_wizard_add_fact (self, "align-value", sb_message_get (reply, SB_FIELD_ALIGN_VALUE), NULL);
  sb_wizard_note (self,
                  _ ("The closer the ratio is to %g, the better the calibration. Either phase "
                     "order is fine: it only shows how the windings are wired."),
                  best);
  if (succeeded && self->motor->faults == 0 && fabs (ratio - best) <= best * RATIO_TOLERANCE)
    return sb_wizard_conclude (self, SB_CONCLUSION_VERIFIED, SB_REASONS ("calibrated"));
  advise (self);
  if (!succeeded)
    return sb_wizard_conclude (self, SB_CONCLUSION_FAILED, SB_REASONS ("calibration-failed"));
  return sb_wizard_conclude (self, SB_CONCLUSION_UNVERIFIED,
                             self->motor->faults != 0 ? SB_REASONS ("calibrated-with-fault")
                                                      : SB_REASONS ("calibration-poor", { best }));
}

static gboolean
classify (Calibrate *self)
{
  SbWizard *wizard = &self->wizard;

  if (reports_result (wizard->motor) && has_final_reply (self))
    return classify_result (wizard, &self->calibration.reply);
  if (wizard->motor->faults != 0)
    {
      advise (wizard);
      return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED,
                                 SB_REASONS ("calibration-fault", { wizard->motor->faults }));
    }
  if (self->active_us == 0 && self->calibration.replied_us == 0)
    return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED, SB_REASONS ("calibration-ignored"));
  sb_wizard_note (wizard,
                  _ ("Run the encoder check under power to see that the motor turns smoothly."));
  return sb_wizard_conclude (wizard, SB_CONCLUSION_UNVERIFIED,
                             SB_REASONS (self->active_us != 0 || has_final_reply (self)
                                             ? "calibration-ended"
                                             : "calibration-unseen"));
}

static gboolean
run (SbWizard *wizard, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  Calibrate *self = (Calibrate *) wizard;
  guint handle = wizard->motor->handle;
  gboolean ended;
  SbSample sample;

  /* A drive that is switched off ignores whatever would move it. */
  if (!sb_wizard_check_rest (wizard, &sample, error) ||
      !sb_motor_check_faultless (wizard->motor, error) ||
      (wizard->motor->state == SB_STATE_OFF &&
       sb_motor_has_switch (wizard->motor, SB_SWITCH_ENABLE) &&
       !sb_control_switch (wizard->bus, handle, SB_SWITCH_ENABLE, error)) ||
      !sb_control_check_not_stopped (wizard->bus, wizard->n_stops, error) ||
      !sb_calibration_begin (&self->calibration, wizard->bus, handle, error))
    return FALSE;
  self->angle_deg = sample.values[SB_CHANNEL_ANGLE];
  self->received_us = self->calibration.sent_us;
  wizard->aftermath = "calibration-stopped";
  sb_bus_log (wizard->bus, SB_EVENT_CALIBRATION, handle, SB_REASONS ("calibration-sent"));
  sb_wizard_show (wizard, SB_MANUAL_NONE,
                  _ ("Calibrating. Do not touch the shaft, and leave the power on."));

  sb_bus_add_observer (wizard->bus, &observer, self);
  ended = follow (self, error);
  sb_bus_remove_observer (wizard->bus, self);
  if (!sb_calibration_end (&self->calibration, wizard->bus, ended))
    {
      wizard->aftermath = "calibration-not-stopped";
      wizard->if_left = SB_CONCLUSION_FAILED;
    }
  return ended && classify (self);
}

static gboolean
prepare (SbWizard *self, GError **error)
{
  const SbCalibrationFacts *facts = &self->motor->dialect.protocol->calibration;
  SbSample sample;

  if (!sb_motor_can_calibrate (self->motor))
    return SB_REFUSE (
        error, _ ("%s has no calibration command, so nothing was sent. Use the vendor’s tool."),
        self->motor->dialect.protocol->name);
  if (!sb_motor_check_profile (self->motor, error) ||
      !sb_wizard_check_rest (self, &sample, error) ||
      !sb_motor_check_faultless (self->motor, error))
    return FALSE;
  sb_wizard_note (
      self,
      _ ("The drive chooses the speed and the travel, so the safety envelope does not apply."));
  sb_wizard_note (
      self,
      _ ("Motors are calibrated at the factory. Calibrate again only if the drive’s board was "
         "removed or the motor runs roughly: each calibration wears the flash a little."));
  self->view.promise = _ ("The shaft is free to turn, with no load on it.");
  self->view.is_grave = TRUE;
  if (facts->shortest_us == 0)
    return sb_wizard_ask (
        self, run, _ ("Calibrate"),
        _ ("The motor will turn back and forth for a few seconds, and store the result in ROM."));
  return sb_wizard_ask (
      self, run, _ ("Calibrate"),
      _ ("The motor will turn for %d to %d seconds, and store the result in ROM."),
      (int) (facts->shortest_us / SECOND), (int) (facts->longest_us / SECOND));
}

SbWizard *
sb_calibrate_wizard_new (guint handle)
{
  return sb_wizard_new (sizeof (Calibrate), SB_EVENT_CALIBRATION, handle, prepare);
}
