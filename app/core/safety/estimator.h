/* Alone decides whether a motor is at rest, and how fast it turns. The speed that a drive
 * reports is noisy and can wrap, so its encoder is read as well. Pure; in raw units. */
#pragma once

#include "app/core/model/motor.h"

#define SB_ESTIMATOR_REGISTERS 32
/* A shaft that stays within this much is at rest. */
#define SB_REST_DEG 0.25
/* For that long, unless there is time to watch for longer. */
#define SB_REST_US 100000

typedef enum
{
  SB_REST_UNKNOWN, /* too few readings, or they disagree */
  SB_REST_STILL,
  SB_REST_TURNING,
} SbRest;

/* The readings of a few milliseconds. */
typedef struct
{
  gint64 time_us; /* of the first */
  guint n_readings;
  double min_deg;
  double max_deg;
  double sum_dps; /* NAN for a motor that reports no speed */
  double sum_dps2;
} SbRegisterReadings;

typedef struct
{
  SbRegisterReadings registers[SB_ESTIMATOR_REGISTERS];
  guint n_registers; /* ever; they go round */
  guint n_readings;
  gint64 time_us; /* of the latest */
  double encoder;
  double rest_deg; /* what a shaft at rest stays within */
  double path_deg; /* by the encoder; true only at low speeds */
  double speed_dps;
  double change_dps;  /* since the reading before */
  double scatter_dps; /* the standard deviation of the reported speed */
  gint64 wrapped_us;  /* when the reported speed last wrapped; 0 for never */

  gint64 angle_us;
  double angle_deg;
  double angle_dps[2]; /* over the last two stretches between angles */
} SbEstimator;         /* starts zeroed */

/* Takes any reply of the motor. */
void sb_estimator_on_reply (SbEstimator *self,
                            const SbMotor *motor,
                            const SbMessage *reply,
                            gint64 time_us);

/* By the latest readings that span `span_us`, of those since `since_us`. */
SbRest sb_estimator_classify_rest (const SbEstimator *self, gint64 since_us, gint64 span_us);

/* The mean of the reported speed over the last SB_REST_US; NAN without one. */
double sb_estimator_get_mean_dps (const SbEstimator *self);
/* The speed over that time by the encoder alone, without its sign. True only when it is low. */
double sb_estimator_get_creep_dps (const SbEstimator *self);
/* How far one reading of the speed may be off. */
double sb_estimator_get_noise_dps (const SbEstimator *self);
/* 0 until it can be told. */
double sb_estimator_get_acceleration_dps2 (const SbEstimator *self);
/* A speed that the motor surely has, in either direction, whatever it reports. */
double sb_estimator_get_least_dps (const SbEstimator *self);
