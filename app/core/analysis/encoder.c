#include "app/core/analysis/encoder.h"

#include <math.h>

#define MIN_BITS 8
#define MAX_BITS 16
/* A wrap goes from the top of the range to its bottom, within this share of it. */
#define WRAP_SHARE 0.1
/* Of the readings, which a glitch may put beyond the range. */
#define STRAY_SHARE 0.02
#define N_NEIGHBOURS 5
#define SPEED_MARGIN 2.5
#define MIN_RATIO_TRAVEL_DEG 90
/* A step this much below the usual is a standstill. */
#define STILL_SHARE 0.1
#define SAME_PLACE_DEG 2

typedef struct
{
  const SbEncoderReading *readings;
  gssize n_readings;
  double turn; /* in counts */
} Record;

static gboolean
fits_width (const Record *self, double turn, gboolean *wraps)
{
  double n_strays = 0;

  *wraps = FALSE;
  for (gssize i = 0; i < self->n_readings; i++)
    {
      double count = self->readings[i].count;
      double before = self->readings[MAX (i - 1, 0)].count;

      n_strays += count >= turn;
      *wraps |= MAX (count, before) < turn && fabs (count - before) > (1 - WRAP_SHARE) * turn;
    }
  return n_strays <= STRAY_SHARE * (double) self->n_readings;
}

static void
find_width (const Record *self, guint likely_bits, SbEncoderFindings *findings)
{
  findings->bits = MIN_BITS;
  while (!fits_width (self, exp2 (findings->bits), &findings->has_wrapped) &&
         findings->bits < MAX_BITS)
    findings->bits++;
  if (!findings->has_wrapped)
    findings->bits = MAX (findings->bits, likely_bits);
}

static double
get_angle_deg (const Record *self, gssize i)
{
  return fmod (self->readings[i].count, self->turn) * 360 / self->turn;
}

/* From the reading before. */
static double
get_step_deg (const Record *self, gssize i)
{
  return remainder (get_angle_deg (self, i) - get_angle_deg (self, i - 1), 360);
}

static double
get_interval_s (const Record *self, gssize i)
{
  return fmax (self->readings[i].time_s - self->readings[i - 1].time_s, 1e-6);
}

/* The median over the steps from `first` on, so that a second flaw among them does not count. */
static double
get_usual_dps (const Record *self, gssize first)
{
  double speeds_dps[N_NEIGHBOURS] = { 0 };

  for (gssize k = 0; k < N_NEIGHBOURS; k++)
    {
      gssize i = CLAMP (first + k, 1, self->n_readings - 1);
      double speed_dps = fabs (get_step_deg (self, i)) / get_interval_s (self, i);
      gssize place = k;

      for (; place > 0 && speeds_dps[place - 1] > speed_dps; place--)
        speeds_dps[place] = speeds_dps[place - 1];
      speeds_dps[place] = speed_dps;
    }
  return speeds_dps[N_NEIGHBOURS / 2];
}

static void
add_flaw (SbEncoderFindings *findings, SbEncoderFlaw flaw)
{
  for (guint i = 0; i < findings->n_flaws; i++)
    {
      SbEncoderFlaw *known = &findings->flaws[i];

      if (fabs (remainder (known->at_deg - flaw.at_deg, 360)) <=
          SAME_PLACE_DEG + 2 * findings->mean_step_deg)
        {
          known->n_passes++;
          known->is_dead |= flaw.is_dead;
          return;
        }
    }
  if (findings->n_flaws < SB_ENCODER_MAX_FLAWS)
    findings->flaws[findings->n_flaws++] = flaw;
}

/* A dead spot shows as a standstill beside the jump with which the count catches up. */
static void
judge_step (const Record *self, gssize i, double tolerance_deg, SbEncoderFindings *findings)
{
  double step_deg = get_step_deg (self, i);
  double before_dps = get_usual_dps (self, i - N_NEIGHBOURS);
  double after_dps = get_usual_dps (self, i + 1);
  double usual_dps = MAX (before_dps, after_dps);

  if (fabs (step_deg) > tolerance_deg + SPEED_MARGIN * usual_dps * get_interval_s (self, i))
    add_flaw (findings,
              (SbEncoderFlaw){ get_angle_deg (self, step_deg > 0 ? i - 1 : i), fabs (step_deg),
                               MIN (before_dps, after_dps) < STILL_SHARE * usual_dps, 1 });
}

/* By least squares, which no single flaw bends much. */
static double
find_ratio (const Record *self)
{
  double n = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
  double travel_deg = 0;
  double furthest_deg = 0;

  for (gssize i = 1; i < self->n_readings; i++)
    {
      double rotor_deg = self->readings[i].rotor_deg;

      travel_deg += get_step_deg (self, i);
      if (isnan (rotor_deg))
        continue;
      furthest_deg = MAX (furthest_deg, fabs (travel_deg));
      n++;
      sum_x += travel_deg;
      sum_y += rotor_deg;
      sum_xx += travel_deg * travel_deg;
      sum_xy += travel_deg * rotor_deg;
    }
  if (furthest_deg < MIN_RATIO_TRAVEL_DEG || n < 2)
    return NAN;
  return fabs ((n * sum_xy - sum_x * sum_y) / (n * sum_xx - sum_x * sum_x));
}

SbEncoderFindings
sb_encoder_analyse (const SbEncoderReading *readings,
                    gsize n_readings,
                    guint likely_bits,
                    double tolerance_deg)
{
  Record self = { readings, (gssize) n_readings };
  SbEncoderFindings findings = { .angle_deg = NAN };
  double n_moves = 0;
  double path_deg = 0;

  find_width (&self, likely_bits, &findings);
  self.turn = exp2 (findings.bits);
  for (gssize i = 0; i < self.n_readings; i++)
    {
      double step_deg = i > 0 ? get_step_deg (&self, i) : 0;
      double sector_deg = 360.0 / SB_ENCODER_SECTORS;

      findings.angle_deg = get_angle_deg (&self, i);
      findings.travel_deg += step_deg;
      path_deg += fabs (step_deg);
      n_moves += step_deg != 0;
      for (int k = 0; k <= (int) (fabs (step_deg) / sector_deg); k++)
        findings.passed[(int) ((findings.angle_deg + 360 - copysign (k * sector_deg, step_deg)) /
                               sector_deg) %
                        SB_ENCODER_SECTORS] = TRUE;
    }
  findings.mean_step_deg = path_deg / MAX (n_moves, 1);
  findings.ratio = findings.has_wrapped ? find_ratio (&self) : NAN;
  for (gssize i = 1; isfinite (tolerance_deg) && i < self.n_readings; i++)
    if (fabs (get_step_deg (&self, i)) > tolerance_deg)
      judge_step (&self, i, tolerance_deg, &findings);
  return findings;
}
