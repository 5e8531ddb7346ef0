#include "app/core/procedures/encoder-check.h"

#include "app/core/motor/recognition.h"
#include "app/core/procedures/wizard-private.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define READ_PERIOD_US 8000
#define REVIEW_PERIOD_US 100000
#define SECOND ((gint64) G_USEC_PER_SEC)
#define LEG_PATIENCE_US (180 * SECOND)
#define HAND_PATIENCE_US (60 * SECOND)
#define POWER_PATIENCE_US (4 * SECOND)
/* A little over a turn, so that the count wraps and every place is passed twice. */
#define LEG_DEG 375
#define HEADWAY_DEG 1
#define SPEED_DPS 60
/* Only a gearbox, and no wrong guess at the width, makes the count this much slower. */
#define SURELY_GEARED 4.5
#define GEARING_JUDGED_DEG 60
#define POWER_TOLERANCE_DEG 1.5
#define HAND_TOLERANCE_DEG 3
#define COARSE_STEP_DEG 6
#define ROTOR_RATIO_TOLERANCE 0.03

typedef struct
{
  SbWizard wizard;
  gboolean under_power;
  GArray *readings;
  double speed_dps;  /* the rotor's */
  double forth_sign; /* of the count's travel on the first leg */
  SbProfile offered;
} Check;

gboolean
sb_motor_can_check_under_power (const SbMotor *motor)
{
  return sb_motor_get_motion_read (motor) != SB_OP_READ_ENCODER &&
         sb_motor_has_mode (motor, SB_MODE_SPEED);
}

static const SbEncoderFindings *
analyse (Check *self, double tolerance_deg)
{
  SbWizardView *view = &self->wizard.view;

  view->has_encoder = TRUE;
  view->encoder =
      sb_encoder_analyse ((SbEncoderReading *) self->readings->data, self->readings->len,
                          sb_motor_get_scales (self->wizard.motor).encoder_bits, tolerance_deg);
  return &view->encoder;
}

static gboolean
take_reading (Check *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  const SbMotor *motor = wizard->motor;
  SbEncoderReading reading;
  SbMessage reply;

  if (!(self->under_power ? sb_drive_wait (wizard->bus, motor->handle, READ_PERIOD_US, error)
                          : sb_bus_run (wizard->bus, READ_PERIOD_US, error)) ||
      !sb_bus_ask (wizard->bus, motor->handle, &(SbMessage){ sb_motor_get_motion_read (motor) },
                   &reply, error))
    return FALSE;
  reading = (SbEncoderReading){ (double) sb_bus_now_us (wizard->bus) / SECOND,
                                sb_message_get (&reply, SB_FIELD_ENCODER),
                                sb_message_get (&reply, SB_FIELD_ANGLE_DEG) };
  if (sb_dialect_can (&motor->dialect, SB_OP_READ_ANGLE, 0))
    {
      if (!sb_bus_ask (wizard->bus, motor->handle, &(SbMessage){ SB_OP_READ_ANGLE }, &reply, error))
        return FALSE;
      reading.rotor_deg = sb_message_get (&reply, SB_FIELD_ANGLE_DEG);
    }
  g_array_append_val (self->readings, reading);
  return TRUE;
}

static gboolean
drive (Check *self, double sign, GError **error)
{
  const SbMotor *motor = self->wizard.motor;

  return !self->under_power ||
         sb_drive_command (
             self->wizard.bus, motor->handle,
             &(SbMotion){ SB_MODE_SPEED, sign * self->speed_dps / sb_motor_get_ratio (motor) },
             NULL, error);
}

static double
get_top_speed_dps (const SbMotor *motor)
{
  return motor->envelope.bounds[SB_BOUND_SPEED] / 2;
}

/* An encoder behind a gearbox would otherwise take minutes for its turn. */
static gboolean
suit_speed (Check *self, double travel_deg, GError **error)
{
  const SbEncoderReading *readings = (SbEncoderReading *) self->readings->data;
  double rotor_deg = fabs (readings[self->readings->len - 1].rotor_deg - readings[0].rotor_deg);
  double speed_dps =
      MIN (SPEED_DPS * rotor_deg / fabs (travel_deg), get_top_speed_dps (self->wizard.motor));

  if (!(rotor_deg >= GEARING_JUDGED_DEG && rotor_deg > SURELY_GEARED * fabs (travel_deg) &&
        fabs (travel_deg) >= HEADWAY_DEG) ||
      self->speed_dps > SPEED_DPS || speed_dps <= self->speed_dps)
    return TRUE;
  self->speed_dps = speed_dps;
  return drive (self, 1, error);
}

static gboolean
turn_leg (Check *self, gboolean is_back, GError **error)
{
  SbWizard *wizard = &self->wizard;
  gint64 start_us = sb_bus_now_us (wizard->bus);
  gint64 headway_us = start_us;
  double start_deg = wizard->view.encoder.travel_deg;
  double headway_deg = start_deg;

  for (;;)
    {
      gint64 review_us = sb_bus_now_us (wizard->bus) + REVIEW_PERIOD_US;
      double travel_deg;
      double done_deg;

      while (sb_bus_now_us (wizard->bus) < review_us)
        if (!take_reading (self, error))
          return FALSE;
      travel_deg = analyse (self, INFINITY)->travel_deg;
      done_deg = is_back ? self->forth_sign * (start_deg - travel_deg) : fabs (travel_deg);
      sb_wizard_set_progress (wizard, (is_back + done_deg / LEG_DEG) / 2);
      if (done_deg >= LEG_DEG)
        return TRUE;
      if (!is_back && !suit_speed (self, travel_deg, error))
        return FALSE;
      if (fabs (travel_deg - headway_deg) >= HEADWAY_DEG)
        {
          headway_deg = travel_deg;
          headway_us = review_us;
        }
      if (review_us - headway_us > (self->under_power ? POWER_PATIENCE_US : HAND_PATIENCE_US) ||
          review_us - start_us > LEG_PATIENCE_US)
        break;
    }
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The count did not go round in time. Either the shaft did not turn, or "
                          "the encoder is dead."));
  return FALSE;
}

static gboolean
store (SbWizard *wizard, GError **error)
{
  const Check *self = (Check *) wizard;
  SbMotor changed = *wizard->motor;

  changed.profile = self->offered;
  /* The check's verdict is in the session already. */
  wizard->aftermath = NULL;
  if (!sb_motor_save_profile (wizard->motor, &changed, error))
    return FALSE;
  sb_bus_set_profile (wizard->bus, wizard->motor->handle, &self->offered);
  return sb_wizard_conclude (wizard, wizard->view.conclusion,
                             _ ("What was found is now in the motor’s profile."));
}

static gboolean
offer (Check *self, double ratio)
{
  SbWizard *wizard = &self->wizard;
  const SbProfile *profile = &wizard->motor->profile;
  g_autofree char *verdict = g_strdup (wizard->view.text);
  SbScales scales;

  sb_dialect_get_scales (&wizard->motor->dialect, SB_SERIES_UNKNOWN, &scales);
  self->offered = *profile;
  /* A reply carries no more than 16 bits of a wider encoder. */
  if (scales.encoder_assumed && MIN (profile->encoder_bits, 16) != wizard->view.encoder.bits)
    {
      self->offered.encoder_bits = wizard->view.encoder.bits;
      sb_wizard_note (wizard, _ ("The profile can remember the width, %u bits."),
                      self->offered.encoder_bits);
    }
  if (!isnan (ratio) && ratio != profile->ratio)
    {
      self->offered.ratio = ratio;
      sb_wizard_note (wizard,
                      _ ("The profile can remember the gear ratio, %g. Angles and speeds are then "
                         "the output shaft’s."),
                      ratio);
    }
  wizard->view.is_offer = wizard->notes->len > 0;
  return !wizard->view.is_offer ||
         sb_wizard_ask (wizard, store, _ ("Put It in the Profile"), "%s", verdict);
}

/* Gearboxes mostly have whole ratios, and the measurement is good to about a part in 200. */
static double
round_ratio (double ratio)
{
  return fabs (ratio - round (ratio)) <= ratio / 200 ? round (ratio) : round (ratio * 100) / 100;
}

static gboolean
judge (SbWizard *wizard, GError **error)
{
  Check *self = (Check *) wizard;
  const SbEncoderFindings *found =
      analyse (self, self->under_power ? POWER_TOLERANCE_DEG : HAND_TOLERANCE_DEG);
  gboolean on_rotor = fabs (found->ratio - 1) <= ROTOR_RATIO_TOLERANCE;
  double ratio = found->ratio > 1 && !on_rotor ? round_ratio (found->ratio) : NAN;
  guint n_dead = 0;
  gboolean repeats = FALSE;

  for (guint i = 0; i < found->n_flaws; i++)
    {
      const SbEncoderFlaw *flaw = &found->flaws[i];

      n_dead += flaw->is_dead;
      repeats |= flaw->n_passes > 1;
      sb_wizard_note (wizard,
                      flaw->is_dead ? _ ("A dead spot at %.0f°, %.1f° wide.")
                                    : _ ("A jump at %.0f°, of %.1f°."),
                      flaw->at_deg, flaw->width_deg);
    }
  sb_wizard_add_fact (wizard, "measured_bits", _ ("Width (bits)"), found->bits, NULL);
  sb_wizard_add_fact (wizard, "direction",
                      self->under_power ? _ ("Count, driven forwards")
                                        : _ ("Count, turned clockwise"),
                      NAN, self->forth_sign > 0 ? N_ ("rises") : N_ ("falls"));
  sb_wizard_add_fact (wizard, "mounting", _ ("The encoder is on the"), NAN,
                      on_rotor        ? N_ ("rotor")
                      : isnan (ratio) ? NULL
                                      : N_ ("output"));
  sb_wizard_add_fact (wizard, "measured_ratio", _ ("Gear ratio"), ratio, NULL);
  sb_wizard_add_fact (wizard, "jumps", _ ("Jumps"), found->n_flaws - n_dead, NULL);
  sb_wizard_add_fact (wizard, "dead_spots", _ ("Dead spots"), n_dead, NULL);

  if (found->n_flaws > 0 && (repeats || self->under_power))
    {
      sb_wizard_note (wizard,
                      _ ("Check that the drive’s board sits flat and centred on the magnet, with "
                         "no swarf between them, and that the shaft turns freely."));
      return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED,
                                 _ ("The count does not follow the shaft evenly."));
    }
  if (on_rotor)
    sb_wizard_note (wizard, _ ("An encoder on the rotor cannot show a gear ratio."));
  if (found->n_flaws > 0)
    sb_wizard_conclude (
        wizard, SB_CONCLUSION_UNVERIFIED,
        _ ("The count jumped on one pass only, which a slip of the hand can cause. Check again."));
  else if (found->mean_step_deg > COARSE_STEP_DEG)
    sb_wizard_conclude (
        wizard, SB_CONCLUSION_UNVERIFIED,
        _ ("The shaft turned too fast for small flaws to show. Check again, more slowly."));
  else
    sb_wizard_conclude (wizard, SB_CONCLUSION_VERIFIED,
                        _ ("The count went round both ways with no jump or dead spot, in steps of "
                           "%.2f° on average."),
                        found->mean_step_deg);
  return offer (self, ratio);
}

static gboolean
turn_both_ways (Check *self, GError **error)
{
  SbWizard *wizard = &self->wizard;

  if (self->under_power)
    sb_wizard_show (wizard, SB_CHORE_NONE, _ ("Turning forwards."));
  else
    sb_wizard_show (
        wizard, SB_CHORE_TURN_FORTH,
        _ ("Facing the shaft, turn it clockwise, slowly and evenly, until the ring is full."));
  if (!drive (self, 1, error) || !turn_leg (self, FALSE, error))
    return FALSE;
  self->forth_sign = copysign (1, wizard->view.encoder.travel_deg);
  if (self->under_power)
    sb_wizard_show (wizard, SB_CHORE_NONE, _ ("Turning back."));
  else
    sb_wizard_show (wizard, SB_CHORE_TURN_BACK, _ ("Now turn it back, as far again."));
  return drive (self, -1, error) && turn_leg (self, TRUE, error);
}

static gboolean
run (SbWizard *wizard, GError **error)
{
  Check *self = (Check *) wizard;
  gboolean turned;

  if (self->under_power && !sb_drive_arm (wizard->bus, wizard->motor->handle, error))
    return FALSE;
  wizard->aftermath = self->under_power
                          ? _ ("The motor was stopped, and the encoder is not checked.")
                          : _ ("The encoder is not checked.");
  turned = turn_both_ways (self, error);
  wizard->next = judge;
  if (sb_drive_finish (wizard->bus))
    return turned;
  g_clear_error (error);
  wizard->aftermath = _ ("The encoder is not checked.");
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The stop is not confirmed. Cut the motor’s power."));
  return FALSE;
}

static gboolean
prepare (SbWizard *wizard, GError **error)
{
  Check *self = (Check *) wizard;
  const SbMotor *motor = wizard->motor;
  double ratio = sb_motor_get_ratio (motor);
  SbSample sample;
  SbMove move;

  if (!sb_wizard_check_rest (wizard, &sample, error))
    return FALSE;
  if (!self->under_power)
    {
      sb_wizard_note (
          wizard, _ ("Only reads are sent. If the drive holds the shaft, switch it off first."));
      return sb_wizard_ask (
          wizard, run, _ ("Start"),
          _ ("You will turn the shaft by hand, until the encoder has gone round once each way."));
    }
  self->speed_dps = MIN (SPEED_DPS, get_top_speed_dps (motor));
  if (!sb_drive_preview (wizard->bus, motor->handle,
                         &(SbMotion){ SB_MODE_SPEED, self->speed_dps / ratio }, &move, error))
    return FALSE;
  if (sample.values[SB_CHANNEL_ANGLE] + LEG_DEG > motor->envelope.bounds[SB_BOUND_TRAVEL_MAX])
    return SB_REFUSE (error, _ ("The safety envelope’s travel leaves no room for a whole "
                                "turn forwards. Check by hand, or change the envelope."));
  sb_wizard_note (wizard,
                  _ ("An encoder behind a gearbox needs a whole turn of the output, for which the "
                     "speed rises to at most %.4g °/s."),
                  get_top_speed_dps (motor) / ratio);
  wizard->view.promise = _ ("The output shaft is free to make a whole turn.");
  wizard->view.is_grave = TRUE;
  return sb_wizard_ask (
      wizard, run, _ ("Turn the Motor"),
      _ ("The motor will turn at %.4g °/s until its encoder has gone round once, and then back."),
      self->speed_dps / ratio);
}

static void
clear (SbWizard *wizard)
{
  g_array_unref (((Check *) wizard)->readings);
}

SbWizard *
sb_encoder_wizard_new (guint handle, gboolean under_power)
{
  Check *self = sb_wizard_new (sizeof (Check), SB_EVENT_ENCODER_CHECK, handle, prepare);

  self->wizard.clear = clear;
  self->under_power = under_power;
  self->readings = g_array_new (FALSE, FALSE, sizeof (SbEncoderReading));
  return &self->wizard;
}
