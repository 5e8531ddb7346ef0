/* Turns one motor's replies into samples.
 *
 * Most motors give speed and an encoder count in one reply, and the angle in another, and none
 * tells its encoder's width. So a sample waits for the angle that follows it, until the two have
 * shown what a count is worth. From then on the count carries the angle between checks. */
#pragma once

#include "app/core/bus/target-tracker.h"

typedef void (*SbSampleFunc) (const SbSample *sample, gpointer data);

typedef struct
{
  SbSampleFunc emit;
  gpointer data;

  SbTargetTracker targets; /* its owner gives it the requests */

  SbSample next; /* gathers the slower channels */
  gboolean waiting;
  gint64 encoder_us;
  double encoder; /* NAN before the first */
  double speed_dps;
  double angle_deg; /* NAN when unknown */

  gint64 anchor_us; /* the last angle that was read */
  double anchor_encoder;
  double anchor_deg;
  double anchor_doubt_deg;
  gboolean was_doubted;
  double offset_deg; /* of the angle from the count; NAN until the width is known */

  double trial_encoder; /* where the present trial of the widths began */
  double trial_deg;
  double trial_doubt_deg;
  guint likely_bits;
  guint n_agreements;
  guint bits; /* 0 until measured */

  /* For traffic that is only sniffed, where the angle may never be read. */
  gboolean is_passive;
  gboolean is_timed;
  double path_counts; /* these two cover the same steps */
  double path_deg;
  double highest_count;
} SbSampler;

void sb_sampler_init (SbSampler *self, SbSampleFunc emit, gpointer data);

/* Starts over, but keeps what it has measured, and its `targets`. */
void sb_sampler_rewind (SbSampler *self);
/* Takes any reply of the motor. */
void
sb_sampler_on_reply (SbSampler *self, const SbMotor *motor, const SbMessage *reply, gint64 time_us);

/* Whether a sample is held back until the angle has been read. */
gboolean sb_sampler_wants_angle (const SbSampler *self);
/* Lets such a sample go without its angle. */
void sb_sampler_flush (SbSampler *self);
