#include "app/core/bus/sampler.h"

#include "proto/codec.h"

#include <math.h>

#define ANCHOR_PERIOD_US 200000
/* Over a longer time, or a wider angle, whole turns could go unseen. */
#define TRACKING_MAX_US 25000
#define TRACKING_MAX_DEG 120
#define REST_MAX_COUNTS 3
#define REST_MAX_DPS 10
#define DOUBT_MIN_DEG 0.05
/* How far apart a count and the angle after it can be taken, on a busy computer. */
#define READS_APART_S 0.1
#define AGREEMENTS_NEEDED 3
/* With less travel, 16 bits behind a 10:1 gearbox would pass for 13 on the rotor. */
#define TRIAL_DOUBTS 8
/* Less than any wrap of the narrowest encoder that these motors have. */
#define PLAIN_STEP_COUNTS 6000
#define PATH_NEEDED_DEG 90
#define PATH_TOLERANCE 0.2

static void
begin_sample (SbSampler *self)
{
  self->waiting = FALSE;
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    self->next.values[i] = NAN;
}

void
sb_sampler_init (SbSampler *self, SbSampleFunc emit, gpointer data)
{
  *self = (SbSampler){
    emit,
    data,
    .encoder = NAN,
    .angle_deg = NAN,
    .anchor_deg = NAN,
    .trial_deg = NAN,
    .offset_deg = NAN,
  };
  begin_sample (self);
}

void
sb_sampler_rewind (SbSampler *self)
{
  SbSampler old = *self;

  sb_sampler_init (self, old.emit, old.data);
  self->targets = old.targets;
  self->is_passive = old.is_passive;
  self->is_timed = old.is_timed;
  self->highest_count = old.highest_count;
  self->bits = old.bits;
}

static void
emit_at (SbSampler *self, double angle_deg)
{
  self->angle_deg = angle_deg;
  self->next.values[SB_CHANNEL_ANGLE] = angle_deg;
  self->emit (&self->next, self->data);
  begin_sample (self);
}

gboolean
sb_sampler_wants_angle (const SbSampler *self)
{
  return self->waiting;
}

void
sb_sampler_flush (SbSampler *self)
{
  if (self->waiting)
    emit_at (self, self->is_passive ? self->next.values[SB_CHANNEL_ANGLE] : NAN);
}

static double
counts_to_deg (double counts, guint bits)
{
  return counts * 360 / (1U << bits);
}

/* The one width that explains how the count moved, or 0. An encoder on a gearbox's output fits
 * none, and its angle is then read for every sample. */
static guint
find_width (double moved_counts, double moved_deg, double doubt_deg, double highest_count)
{
  guint found = 0;

  for (guint bits = 12; bits <= 16; bits++)
    if (highest_count < (1U << bits) &&
        fabs (remainder (counts_to_deg (moved_counts, bits) - moved_deg, 360)) <= doubt_deg)
      {
        if (found != 0)
          return 0;
        found = bits;
      }
  return found;
}

static void
try_widths (SbSampler *self)
{
  double moved_deg = self->anchor_deg - self->trial_deg;
  double doubt_deg = self->anchor_doubt_deg + self->trial_doubt_deg + 0.3;

  if (!isnan (moved_deg))
    {
      guint bits;

      if (fabs (remainder (moved_deg, 360)) < TRIAL_DOUBTS * doubt_deg && fabs (moved_deg) < 360)
        return;
      bits = find_width (self->encoder - self->trial_encoder, moved_deg, doubt_deg,
                         MAX (self->encoder, self->trial_encoder));
      if (fabs (remainder (moved_deg, 360)) >= TRIAL_DOUBTS * doubt_deg)
        {
          self->n_agreements = bits == self->likely_bits ? self->n_agreements + 1 : 1;
          self->likely_bits = bits;
          if (self->n_agreements >= AGREEMENTS_NEEDED)
            self->bits = bits;
        }
    }
  self->trial_encoder = self->encoder;
  self->trial_deg = self->anchor_deg;
  self->trial_doubt_deg = self->anchor_doubt_deg;
}

/* The angle at the sample's own time, if the one before was read shortly before that. */
static double
interpolate (const SbSampler *self, double angle_deg, gint64 time_us)
{
  double share = (double) (time_us - self->encoder_us) / (double) (time_us - self->anchor_us);

  if (!(fabs (angle_deg - self->anchor_deg) > DOUBT_MIN_DEG) || !(share >= 0.2 && share < 1))
    return angle_deg;
  return angle_deg + share * (self->anchor_deg - angle_deg);
}

/* A late read would otherwise shift all the angles that are counted on from it. */
static double
fit_to_count (const SbSampler *self, double angle_deg)
{
  double miss_deg =
      remainder (angle_deg - counts_to_deg (self->encoder, self->bits) - self->offset_deg, 360);

  return fabs (miss_deg) <= fmin (fabs (self->speed_dps) * READS_APART_S, TRACKING_MAX_DEG)
             ? angle_deg - miss_deg
             : angle_deg;
}

static void
on_angle (SbSampler *self, double angle_deg, gint64 time_us)
{
  double lag_s = (double) (time_us - self->encoder_us) / G_USEC_PER_SEC;
  double tracked_deg = self->next.values[SB_CHANNEL_ANGLE];
  double read_deg = interpolate (self, angle_deg, time_us);

  if (!self->waiting)
    return;
  if (!isnan (sb_sample_get_target (&self->next, SB_CHANNEL_ANGLE)))
    self->next.target.kind = SB_TARGET_ANGLE;
  self->anchor_us = time_us;
  self->anchor_encoder = self->encoder;
  self->anchor_deg = angle_deg;
  self->anchor_doubt_deg = DOUBT_MIN_DEG + 1.5 * fabs (self->speed_dps) * lag_s;
  try_widths (self);
  /* The angle was read a moment after the count, so where they agree the count is the better. */
  if (!(fabs (tracked_deg - angle_deg) <= self->anchor_doubt_deg))
    tracked_deg = self->was_doubted ? read_deg : fit_to_count (self, read_deg);
  /* A read is late once; what it says twice running is so. */
  self->was_doubted = fabs (tracked_deg - angle_deg) > self->anchor_doubt_deg;
  if (self->bits > 0)
    self->offset_deg = tracked_deg - counts_to_deg (self->encoder, self->bits);
  emit_at (self, tracked_deg);
}

/* The angle that follows from the count alone, or NAN. */
static double
track (const SbSampler *self, double encoder, double speed_dps, gint64 elapsed_us)
{
  double fastest_dps = MAX (fabs (speed_dps), fabs (self->speed_dps));

  if (self->bits > 0 && elapsed_us <= TRACKING_MAX_US &&
      fastest_dps * (double) elapsed_us / G_USEC_PER_SEC <= TRACKING_MAX_DEG)
    return self->angle_deg + remainder (counts_to_deg (encoder - self->encoder, self->bits), 360);
  if (fastest_dps <= REST_MAX_DPS && fabs (encoder - self->anchor_encoder) <= REST_MAX_COUNTS &&
      self->angle_deg == self->anchor_deg)
    return self->anchor_deg;
  return NAN;
}

/* With no angle to compare it with, the speed has to show what a count is worth. */
static void
measure_by_speed (SbSampler *self, double encoder, double expected_deg)
{
  double counts = fabs (encoder - self->encoder);

  self->highest_count = fmax (self->highest_count, encoder);
  if (counts < PLAIN_STEP_COUNTS && expected_deg != 0 && fabs (expected_deg) < TRACKING_MAX_DEG)
    {
      self->path_counts += counts;
      self->path_deg += fabs (expected_deg);
    }
  if (self->highest_count >= 1U << 15)
    self->bits = 16;
  for (guint bits = 14; bits <= 16 && self->path_deg >= PATH_NEEDED_DEG; bits++)
    if (self->highest_count < 1U << bits &&
        fabs (counts_to_deg (self->path_counts, bits) / self->path_deg - 1) < PATH_TOLERANCE)
      self->bits = bits;
}

/* From the count alone: the turn that is nearest to where the speed would have taken it. */
static double
unwrap (const SbSampler *self, const SbMotor *motor, double encoder, double expected_deg)
{
  double turn_deg = counts_to_deg (encoder, sb_motor_get_scales (motor).encoder_bits);
  double near_deg = self->angle_deg + expected_deg;

  return isnan (near_deg) ? turn_deg : near_deg + remainder (turn_deg - near_deg, 360);
}

static double
count_passively (SbSampler *self,
                 const SbMotor *motor,
                 double encoder,
                 double speed_dps,
                 gint64 elapsed_us)
{
  /* A geared motor's encoder may be on its output, and after a pause the speed tells nothing. */
  gboolean follows_speed = self->is_timed && motor->identity.ratio == 0 &&
                           elapsed_us < G_USEC_PER_SEC && !isnan (speed_dps + self->encoder);
  double expected_deg =
      follows_speed ? (speed_dps + self->speed_dps) / 2 * (double) elapsed_us / G_USEC_PER_SEC : 0;

  measure_by_speed (self, encoder, expected_deg);
  return unwrap (self, motor, encoder, expected_deg);
}

/* An angle that is only counted is not the one in which the drive takes its targets. */
static void
add_target (SbSampler *self, const SbMotor *motor, const SbMessage *reply, gboolean is_counted)
{
  SbSample *next = &self->next;

  sb_target_tracker_on_reply (&self->targets, motor, reply,
                              is_counted ? NAN : next->values[SB_CHANNEL_ANGLE], next->time_us);
  sb_target_tracker_fill (&self->targets, motor, next);
  if (is_counted && next->target.kind == SB_TARGET_ANGLE)
    next->target.kind =
        motor->identity.ratio == 0 ? SB_TARGET_ANGLE_OTHER_TURN : SB_TARGET_ANGLE_OTHER_SHAFT;
}

static void
on_motion (SbSampler *self, const SbMotor *motor, const SbMessage *reply, gint64 time_us)
{
  double encoder = sb_message_get (reply, SB_FIELD_ENCODER);
  double speed_dps = sb_message_get (reply, SB_FIELD_SPEED_DPS);
  double angle_deg = sb_message_get (reply, SB_FIELD_ANGLE_DEG);
  gboolean is_counted = isnan (angle_deg);

  if (isnan (angle_deg) && !sb_dialect_can (&motor->dialect, SB_OP_READ_ANGLE, 0))
    angle_deg = unwrap (self, motor, encoder, 0);
  else if (isnan (angle_deg) && self->is_passive && isnan (self->anchor_deg))
    {
      angle_deg = count_passively (self, motor, encoder, speed_dps, time_us - self->encoder_us);
      self->waiting = TRUE;
    }
  else if (isnan (angle_deg))
    {
      is_counted = FALSE;
      angle_deg = track (self, encoder, speed_dps, time_us - self->encoder_us);
      self->waiting = isnan (angle_deg) || self->is_passive || self->was_doubted ||
                      time_us - self->anchor_us >= ANCHOR_PERIOD_US;
    }

  self->next.time_us = time_us;
  self->next.motor = motor->handle;
  self->next.values[SB_CHANNEL_ANGLE] = angle_deg;
  self->encoder = encoder;
  self->encoder_us = time_us;
  self->speed_dps = speed_dps;
  add_target (self, motor, reply, is_counted);
  if (!self->waiting)
    emit_at (self, angle_deg);
}

void
sb_sampler_on_reply (SbSampler *self, const SbMotor *motor, const SbMessage *reply, gint64 time_us)
{
  static const struct
  {
    SbField field;
    SbChannel channel;
  } sources[] = {
    { SB_FIELD_EFFORT, SB_CHANNEL_EFFORT },
    { SB_FIELD_SPEED_DPS, SB_CHANNEL_SPEED },
    { SB_FIELD_TEMPERATURE_C, SB_CHANNEL_TEMPERATURE },
    { SB_FIELD_VOLTAGE_V, SB_CHANNEL_VOLTAGE },
    { SB_FIELD_SUPPLY_CURRENT_A, SB_CHANNEL_SUPPLY_CURRENT },
    { SB_FIELD_PHASE_A, SB_CHANNEL_PHASE_A },
    { SB_FIELD_PHASE_B, SB_CHANNEL_PHASE_B },
    { SB_FIELD_PHASE_C, SB_CHANNEL_PHASE_C },
  };
  gboolean is_motion =
      sb_message_has (reply, SB_FIELD_SPEED_DPS) ||
      (sb_message_has (reply, SB_FIELD_ENCODER) && sb_motor_get_motion_read (motor) == reply->op);

  if (!is_motion)
    sb_target_tracker_on_reply (&self->targets, motor, reply, NAN, time_us);
  if (reply->op == SB_OP_READ_ANGLE)
    {
      on_angle (self, sb_message_get (reply, SB_FIELD_ANGLE_DEG), time_us);
      return;
    }
  /* The angle and the count may both have jumped. */
  if (reply->op == SB_OP_ZERO_RAM || reply->op == SB_OP_ZERO_ROM)
    self->angle_deg = self->anchor_deg = self->trial_deg = self->offset_deg = NAN;
  if (is_motion && self->waiting)
    emit_at (self, self->next.values[SB_CHANNEL_ANGLE]);
  for (guint i = 0; i < G_N_ELEMENTS (sources); i++)
    if (sb_message_has (reply, sources[i].field))
      self->next.values[sources[i].channel] = reply->values[sources[i].field];
  if (is_motion)
    on_motion (self, motor, reply, time_us);
}
