#include "app/core/safety/estimator.h"

#include <math.h>

#define REGISTER_US 9000
#define REGISTERS_NEEDED 3
/* A resting motor was logged with blips of 9 °/s. */
#define BLIP_DPS 10
#define RESTING_RMS_DPS 50
#define NOISE_MIN_DPS 5
#define NOISE_MAX_DPS 80
#define NOISE_DEVIATIONS 2.5
#define SCATTER_READINGS 16
/* The mean size of the second difference of white noise, in standard deviations. */
#define BEND_DEVIATIONS 1.95
/* Every width of encoder that these motors have wraps at a multiple of this. */
#define COMMON_COUNTS 4096
/* No rotor turns round from this speed between two readings; one protocol's wraps at 19,660 °/s. */
#define WRAP_MIN_DPS 12000
#define WRAP_MEMORY_US 200000
#define STRETCH_US 90000
/* Time stamps are those of arrival, which a busy computer shifts. */
#define STRETCH_TRUST 0.5

static const SbRegisterReadings *
get_register (const SbEstimator *self, guint age)
{
  return &self->registers[(self->n_registers - 1 - age) % SB_ESTIMATOR_REGISTERS];
}

static void
on_angle (SbEstimator *self, double angle_deg, gint64 time_us)
{
  gint64 elapsed_us = time_us - self->angle_us;

  if (self->angle_us != 0 && elapsed_us < STRETCH_US)
    return;
  self->angle_dps[1] = self->angle_dps[0];
  self->angle_dps[0] = self->angle_us != 0
                           ? (angle_deg - self->angle_deg) * G_USEC_PER_SEC / (double) elapsed_us
                           : 0;
  self->angle_us = time_us;
  self->angle_deg = angle_deg;
}

/* By second differences, which a ramp does not have. A kink counts for little. */
static void
on_speed (SbEstimator *self, double speed_dps, gint64 time_us)
{
  double change_dps = speed_dps - self->speed_dps;
  double bend_dps = fmin (fabs (change_dps - self->change_dps) / BEND_DEVIATIONS,
                          3 * self->scatter_dps + BLIP_DPS);

  if (self->n_readings >= 2 && !isnan (change_dps))
    self->scatter_dps +=
        (bend_dps - self->scatter_dps) / MIN (self->n_readings - 1, SCATTER_READINGS);
  if (speed_dps * self->speed_dps < 0 &&
      MIN (fabs (speed_dps), fabs (self->speed_dps)) > WRAP_MIN_DPS)
    self->wrapped_us = time_us;
  self->change_dps = change_dps;
  self->speed_dps = speed_dps;
}

static void
on_encoder (SbEstimator *self, const SbMotor *motor, double encoder)
{
  SbScales scales = sb_motor_get_scales (motor);
  double counts = exp2 (scales.encoder_bits);
  /* Then it is the speed that tells rest from a multiple of the shorter wrap. */
  gboolean may_be_narrower = scales.encoder_assumed && !isnan (self->speed_dps);

  if (self->n_readings > 0)
    self->path_deg += 360 / counts *
                      remainder (encoder - self->encoder, may_be_narrower ? COMMON_COUNTS : counts);
  self->encoder = encoder;
}

static gboolean
is_reading (const SbMotor *motor, const SbMessage *reply)
{
  gboolean has_speed = sb_message_has (reply, SB_FIELD_SPEED_DPS);

  if (sb_message_has (reply, SB_FIELD_ENCODER))
    return has_speed || sb_motor_get_motion_read (motor) == SB_OP_READ_ENCODER;
  return has_speed && sb_message_has (reply, SB_FIELD_ANGLE_DEG);
}

/* Rest is the rotor's, as far as the readings can resolve it. */
static double
get_rest_deg (const SbMotor *motor)
{
  return MAX (SB_REST_DEG * sb_motor_get_turn_deg (motor) / 360,
              1.5 * 360 / exp2 (sb_motor_get_scales (motor).encoder_bits));
}

void
sb_estimator_on_reply (SbEstimator *self,
                       const SbMotor *motor,
                       const SbMessage *reply,
                       gint64 time_us)
{
  SbRegisterReadings *reg;

  if (sb_message_has (reply, SB_FIELD_ANGLE_DEG))
    on_angle (self, reply->values[SB_FIELD_ANGLE_DEG], time_us);
  if (!is_reading (motor, reply))
    return;

  on_speed (self, sb_message_get (reply, SB_FIELD_SPEED_DPS), time_us);
  if (sb_message_has (reply, SB_FIELD_ENCODER))
    on_encoder (self, motor, reply->values[SB_FIELD_ENCODER]);
  else
    self->path_deg = reply->values[SB_FIELD_ANGLE_DEG];
  self->rest_deg = get_rest_deg (motor);
  self->n_readings++;
  self->time_us = time_us;

  if (self->n_registers == 0 || time_us - get_register (self, 0)->time_us >= REGISTER_US)
    self->registers[self->n_registers++ % SB_ESTIMATOR_REGISTERS] =
        (SbRegisterReadings){ time_us, 0, INFINITY, -INFINITY };
  reg = &self->registers[(self->n_registers - 1) % SB_ESTIMATOR_REGISTERS];
  reg->n_readings++;
  reg->min_deg = MIN (reg->min_deg, self->path_deg);
  reg->max_deg = MAX (reg->max_deg, self->path_deg);
  reg->sum_dps += self->speed_dps;
  reg->sum_dps2 += self->speed_dps * self->speed_dps;
}

/* The latest registers as one, back to where they are enough. */
static SbRegisterReadings
gather (const SbEstimator *self, gint64 since_us, gint64 span_us, guint n_registers)
{
  SbRegisterReadings all = { self->time_us, 0, INFINITY, -INFINITY };

  for (guint age = 0; age < MIN (self->n_registers, SB_ESTIMATOR_REGISTERS); age++)
    {
      const SbRegisterReadings *reg = get_register (self, age);

      if (reg->time_us < since_us || (self->time_us - all.time_us >= span_us && age >= n_registers))
        break;
      all = (SbRegisterReadings){ reg->time_us,
                                  all.n_readings + reg->n_readings,
                                  MIN (all.min_deg, reg->min_deg),
                                  MAX (all.max_deg, reg->max_deg),
                                  all.sum_dps + reg->sum_dps,
                                  all.sum_dps2 + reg->sum_dps2 };
    }
  return all;
}

SbRest
sb_estimator_classify_rest (const SbEstimator *self, gint64 since_us, gint64 span_us)
{
  SbRegisterReadings all = gather (self, since_us, span_us, REGISTERS_NEEDED);
  double mean_dps;
  double deviation_dps;

  if (all.max_deg - all.min_deg > self->rest_deg)
    return SB_REST_TURNING;
  /* A swinging load is at the same place twice, on its way up and down. */
  if (self->n_registers < REGISTERS_NEEDED ||
      get_register (self, REGISTERS_NEEDED - 1)->time_us < since_us ||
      self->time_us - all.time_us < span_us)
    return SB_REST_UNKNOWN;

  /* An encoder can stick, or come round to the same count. */
  mean_dps = all.sum_dps / all.n_readings;
  deviation_dps =
      fmax (sqrt (all.sum_dps2 / all.n_readings - mean_dps * mean_dps), self->scatter_dps);
  if (fabs (mean_dps) > NOISE_MAX_DPS)
    return SB_REST_TURNING;
  if (all.sum_dps2 / all.n_readings > RESTING_RMS_DPS * RESTING_RMS_DPS)
    return SB_REST_UNKNOWN;
  return fabs (mean_dps) > BLIP_DPS + 3 * deviation_dps / sqrt (all.n_readings) ? SB_REST_UNKNOWN
                                                                                : SB_REST_STILL;
}

double
sb_estimator_get_mean_dps (const SbEstimator *self)
{
  SbRegisterReadings all = gather (self, self->time_us - SB_REST_US, SB_REST_US, 1);

  return all.n_readings > 0 ? all.sum_dps / all.n_readings : NAN;
}

double
sb_estimator_get_creep_dps (const SbEstimator *self)
{
  SbRegisterReadings all = gather (self, 0, SB_REST_US, REGISTERS_NEEDED);

  return (all.max_deg - all.min_deg) * G_USEC_PER_SEC /
         (double) MAX (self->time_us - all.time_us, 1);
}

double
sb_estimator_get_noise_dps (const SbEstimator *self)
{
  return CLAMP (NOISE_DEVIATIONS * self->scatter_dps, NOISE_MIN_DPS, NOISE_MAX_DPS);
}

double
sb_estimator_get_acceleration_dps2 (const SbEstimator *self)
{
  const SbRegisterReadings *last = get_register (self, 0);
  const SbRegisterReadings *before = get_register (self, 1);
  double change_dps;

  if (self->n_registers < 2)
    return 0;
  change_dps = last->sum_dps / last->n_readings - before->sum_dps / before->n_readings;
  return fabs (change_dps) > sb_estimator_get_noise_dps (self)
             ? change_dps * G_USEC_PER_SEC / (double) (last->time_us - before->time_us)
             : 0;
}

double
sb_estimator_get_least_dps (const SbEstimator *self)
{
  if (self->wrapped_us != 0 && self->time_us - self->wrapped_us < WRAP_MEMORY_US)
    return INFINITY;
  /* Two stretches, since one may hold a jump of the count. */
  if (self->angle_dps[0] * self->angle_dps[1] <= 0 || self->time_us - self->angle_us > STRETCH_US)
    return 0;
  return STRETCH_TRUST * MIN (fabs (self->angle_dps[0]), fabs (self->angle_dps[1]));
}
