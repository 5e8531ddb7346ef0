#include "app/core/procedures/encoder-check.h"

#include "app/core/bus/offload.h"
#include "app/core/procedures/encoder-verdict.h"
#include "app/core/procedures/restart-check.h"
#include "app/core/procedures/wizard-private.h"
#include "app/core/safety/device-checks.h"
#include "app/core/safety/travel.h"
#include "app/core/safety/watch.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define READ_PERIOD_US 8000
#define REVIEW_PERIOD_US 100000
#define SECOND ((gint64) G_USEC_PER_SEC)
#define SILENCE_PATIENCE_US SECOND
#define LEG_PATIENCE_US (180 * SECOND)
#define HAND_PATIENCE_US (60 * SECOND)
#define POWER_PATIENCE_US (4 * SECOND)
/* Less than the supervisor allows, which would blame the motor alone. */
#define STUCK_PATIENCE_US 1700000
/* A little over a turn, so that the count wraps and every place is passed twice. */
#define LEG_DEG 375
/* Under power it ends short of its start, which may be at the end of the travel. */
#define POWER_BACK_DEG 362
#define HEADWAY_DEG 1
#define SPEED_DPS 60
/* Only a gearbox, and no wrong guess at the width, makes the count this much slower. */
#define SURELY_GEARED 4.5
#define GEARING_MIN_DEG 60
#define POWER_TOLERANCE_DEG 1.5
#define HAND_TOLERANCE_DEG 3

typedef struct
{
  SbWizard wizard;
  gboolean under_power;
  GArray *readings;
  double speed_dps;  /* the rotor's */
  double origin_deg; /* likewise */
  double forth_sign; /* of the count's travel on the first leg */
} Check;

gboolean
sb_motor_can_check_under_power (const SbMotor *motor)
{
  return sb_motor_get_motion_read (motor) != SB_OP_READ_ENCODER &&
         sb_motor_has_mode (motor, SB_MODE_SPEED);
}

typedef struct
{
  const GArray *readings;
  guint bits;
  double tolerance_deg;
  SbEncoderFindings findings;
} Analysis;

static void
run_analysis (gpointer data)
{
  Analysis *self = data;

  self->findings = sb_encoder_analyse ((SbEncoderReading *) self->readings->data,
                                       self->readings->len, self->bits, self->tolerance_deg);
}

static const SbEncoderFindings *
analyse (Check *self, double tolerance_deg)
{
  SbWizardView *view = &self->wizard.view;
  Analysis analysis = { self->readings, sb_motor_get_scales (self->wizard.motor).encoder_bits,
                        tolerance_deg };

  sb_bus_offload (self->wizard.bus, run_analysis, &analysis);
  view->has_encoder = TRUE;
  view->encoder = analysis.findings;
  return &view->encoder;
}

static gboolean
pause_reading (const Check *self, GError **error)
{
  const SbWizard *wizard = &self->wizard;

  return self->under_power
             ? sb_control_wait (wizard->bus, wizard->motor->handle, READ_PERIOD_US, error)
             : sb_bus_run (wizard->bus, READ_PERIOD_US, error);
}

/* Under power, the supervisor says how long a silence may be. */
static gboolean
ask (const Check *self, SbOp op, SbMessage *reply, GError **error)
{
  SbBus *bus = self->wizard.bus;
  guint handle = self->wizard.motor->handle;
  gint64 end_us = sb_bus_now_us (bus) + SILENCE_PATIENCE_US;

  while (sb_bus_now_us (bus) < end_us)
    {
      if (sb_bus_ask (bus, handle, &(SbMessage){ op }, reply, NULL))
        return TRUE;
      if (!pause_reading (self, error))
        return FALSE;
    }
  return sb_bus_ask (bus, handle, &(SbMessage){ op }, reply, error);
}

static gboolean
take_reading (Check *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  const SbMotor *motor = wizard->motor;
  SbEncoderReading reading = { 0 };
  SbMessage reply;

  if (!pause_reading (self, error))
    return FALSE;
  reading.asked_s = (double) sb_bus_now_us (wizard->bus) / SECOND;
  if (!ask (self, sb_motor_get_motion_read (motor), &reply, error))
    return FALSE;
  reading.answered_s = (double) sb_bus_now_us (wizard->bus) / SECOND;
  reading.count = sb_message_get (&reply, SB_FIELD_ENCODER);
  reading.rotor_deg = sb_message_get (&reply, SB_FIELD_ANGLE_DEG);
  if (sb_dialect_can (&motor->dialect, SB_OP_READ_ANGLE, 0))
    {
      if (!ask (self, SB_OP_READ_ANGLE, &reply, error))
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
         sb_control_command (
             self->wizard.bus, motor->handle,
             &(SbMotion){ SB_MODE_SPEED, sign * self->speed_dps / sb_motor_get_ratio (motor) },
             NULL, error);
}

static double
get_top_speed_dps (const SbMotor *motor)
{
  return motor->envelope.bounds[SB_BOUND_SPEED] / 2;
}

/* For a leg forwards, with the rotor turning `gearing` times for the encoder's once. */
static gboolean
check_room (const Check *self, double gearing, GError **error)
{
  const SbMotor *motor = self->wizard.motor;
  double speed_dps = MIN (gearing * SPEED_DPS, get_top_speed_dps (motor));
  double reach_deg = gearing * LEG_DEG + speed_dps * REVIEW_PERIOD_US / SECOND +
                     sb_braking_distance_deg (motor, speed_dps);
  SbTravelEnd end = sb_motor_get_travel_end (motor, 1);

  return self->origin_deg + reach_deg <= end.angle_deg ||
         sb_set_error (error, SB_ERROR_REFUSED,
                       SB_REASONS (end.is_drives ? "no-room-in-limits" : "no-room-in-travel",
                                   { end.angle_deg / sb_motor_get_ratio (motor) }));
}

/* An encoder behind a gearbox would otherwise take minutes for its turn. */
static gboolean
suit_speed (Check *self, double travel_deg, GError **error)
{
  const SbEncoderReading *readings = (SbEncoderReading *) self->readings->data;
  double rotor_deg = fabs (readings[self->readings->len - 1].rotor_deg - readings[0].rotor_deg);
  double speed_dps =
      MIN (SPEED_DPS * rotor_deg / fabs (travel_deg), get_top_speed_dps (self->wizard.motor));

  if (!(rotor_deg >= GEARING_MIN_DEG && rotor_deg > SURELY_GEARED * fabs (travel_deg) &&
        fabs (travel_deg) >= HEADWAY_DEG) ||
      self->speed_dps > SPEED_DPS || speed_dps <= self->speed_dps)
    return TRUE;
  self->speed_dps = speed_dps;
  return !self->under_power ||
         (check_room (self, rotor_deg / fabs (travel_deg), error) && drive (self, 1, error));
}

static gboolean
turn_leg (Check *self, gboolean is_back, GError **error)
{
  SbWizard *wizard = &self->wizard;
  gint64 start_us = sb_bus_now_us (wizard->bus);
  gint64 headway_us = start_us;
  gint64 moved_us = start_us;
  double start_deg = wizard->view.encoder.travel_deg;
  double last_deg = start_deg;
  double headway_deg = start_deg;
  double leg_deg = is_back && self->under_power ? POWER_BACK_DEG : LEG_DEG;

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
      sb_wizard_set_progress (wizard, (is_back + done_deg / leg_deg) / 2);
      if (done_deg >= leg_deg)
        return TRUE;
      if (!is_back && !suit_speed (self, travel_deg, error))
        return FALSE;
      if (fabs (travel_deg - headway_deg) >= HEADWAY_DEG)
        {
          headway_deg = travel_deg;
          headway_us = review_us;
        }
      moved_us = travel_deg != last_deg ? review_us : moved_us;
      last_deg = travel_deg;
      if ((self->under_power && review_us - moved_us > STUCK_PATIENCE_US) ||
          review_us - headway_us > (self->under_power ? POWER_PATIENCE_US : HAND_PATIENCE_US) ||
          review_us - start_us > LEG_PATIENCE_US)
        break;
    }
  return sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("encoder-stuck"));
}

static gboolean
classify (SbWizard *wizard, GError **error)
{
  Check *self = (Check *) wizard;

  analyse (self, self->under_power ? POWER_TOLERANCE_DEG : HAND_TOLERANCE_DEG);
  return sb_encoder_conclude (wizard, self->under_power, self->forth_sign > 0, error);
}

static gboolean
turn_both_ways (Check *self, GError **error)
{
  SbWizard *wizard = &self->wizard;

  if (self->under_power)
    sb_wizard_show (wizard, SB_MANUAL_NONE, _ ("Turning forwards."));
  else
    sb_wizard_show (
        wizard, SB_MANUAL_TURN_FORTH,
        _ ("Facing the shaft, turn it clockwise, slowly and evenly, until the ring is full."));
  if (!drive (self, 1, error) || !turn_leg (self, FALSE, error))
    return FALSE;
  self->forth_sign = copysign (1, wizard->view.encoder.travel_deg);
  if (self->under_power)
    sb_wizard_show (wizard, SB_MANUAL_NONE, _ ("Turning back."));
  else
    sb_wizard_show (wizard, SB_MANUAL_TURN_BACK, _ ("Now turn it back by the same amount."));
  return drive (self, -1, error) && turn_leg (self, TRUE, error);
}

/* The readings of a second round stand alone, unless they confirm a flaw of the first. */
static gboolean
turn_until_sure (Check *self, GError **error)
{
  guint n_first;

  if (!turn_both_ways (self, error))
    return FALSE;
  if (!self->under_power || !sb_encoder_is_in_doubt (analyse (self, POWER_TOLERANCE_DEG)))
    return TRUE;
  n_first = self->readings->len;
  if (!turn_both_ways (self, error))
    return FALSE;
  if (sb_encoder_is_in_doubt (analyse (self, POWER_TOLERANCE_DEG)))
    g_array_remove_range (self->readings, 0, n_first);
  return TRUE;
}

static gboolean
run (SbWizard *wizard, GError **error)
{
  Check *self = (Check *) wizard;
  GError *cause = NULL;
  guint n_restarts;

  if (!sb_bus_look_for_restart (wizard->bus, wizard->motor->handle, error))
    return FALSE;
  n_restarts = wizard->motor->device.n_restarts;
  if (self->under_power && !sb_control_arm (wizard->bus, wizard->motor->handle, error))
    return FALSE;
  wizard->aftermath = self->under_power ? "encoder-stopped" : "encoder-unchecked";
  turn_until_sure (self, &cause);
  sb_control_disarm (wizard->bus, wizard->motor->handle);
  sb_test_spans_restart (wizard->bus, wizard->motor->handle, n_restarts, &cause);
  wizard->next = classify;
  if (sb_control_finish (wizard->bus))
    {
      if (cause != NULL)
        g_propagate_error (error, cause);
      return cause == NULL;
    }
  g_clear_error (&cause);
  wizard->aftermath = "encoder-unchecked";
  return sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("encoder-not-stopped"));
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
      sb_wizard_note (wizard, _ ("The motor is not driven. If the drive is holding the shaft, "
                                 "switch the drive off first."));
      return sb_wizard_ask (
          wizard, run, _ ("Start"),
          _ ("You will turn the shaft by hand, until the encoder has made a full turn each way."));
    }
  self->speed_dps = MIN (SPEED_DPS, get_top_speed_dps (motor));
  if (!sb_control_preview (wizard->bus, motor->handle,
                           &(SbMotion){ SB_MODE_SPEED, self->speed_dps / ratio }, &move, error))
    return FALSE;
  self->origin_deg = sample.values[SB_CHANNEL_ANGLE];
  if (!check_room (self, MAX (motor->identity.ratio, 1), error))
    return FALSE;
  sb_wizard_note (wizard,
                  _ ("An encoder behind a gearbox needs a full turn of the output, so the speed "
                     "may rise to %.4g °/s."),
                  get_top_speed_dps (motor) / ratio);
  sb_wizard_note (wizard, _ ("If a reading is unclear, both turns are repeated."));
  wizard->view.promise = _ ("The output shaft is free to make a full turn.");
  wizard->view.is_grave = TRUE;
  return sb_wizard_ask (wizard, run, _ ("Turn Motor"),
                        _ ("The motor will turn at %.4g °/s until its encoder has made a full "
                           "turn, and then turn back."),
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
