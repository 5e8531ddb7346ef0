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
/* The share of the angle's variance that the count must explain. */
#define MIN_EXPLAINED 0.98
/* A step this much below the usual is a standstill. */
#define STILL_SHARE 0.1
#define SAME_PLACE_DEG 2
/* Drives answer so many requests in a row with one count; more is a standstill. */
#define MAX_REPEATS 3
/* How old a reply can be that came too late for its own request, and answered another. */
#define MAX_STALE_S 0.25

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
get_time_s (const Record *self, gssize i)
{
  return (self->readings[i].asked_s + self->readings[i].answered_s) / 2;
}

static double
get_interval_s (const Record *self, gssize i)
{
  return fmax (get_time_s (self, i) - get_time_s (self, i - 1), 1e-6);
}

/* The most time that a step can have had. */
static double
get_longest_s (const Record *self, gssize i)
{
  return self->readings[i].answered_s - self->readings[i - 1].asked_s;
}

static gssize
count_equal (const Record *self, gssize first)
{
  gssize n = 1;

  while (first + n < self->n_readings &&
         self->readings[first + n].count == self->readings[first].count)
    n++;
  return n;
}

/* One reading that lies back along the way that the shaft has just come, while the next goes on. */
static gboolean
is_out_of_date (const Record *self, gssize i)
{
  double back_deg;
  double come_deg = 0;

  if (i < 2 || i + 1 >= self->n_readings)
    return FALSE;
  back_deg = get_step_deg (self, i);
  for (gssize k = i - 1; k > 0 && get_time_s (self, i) - get_time_s (self, k) < MAX_STALE_S; k--)
    come_deg += get_step_deg (self, k);
  return back_deg * come_deg < 0 && fabs (back_deg) <= fabs (come_deg) &&
         get_step_deg (self, i + 1) / -back_deg >= 1;
}

/* Without the readings that tell of an earlier moment than their own. */
static GArray *
drop_stale (const Record *self)
{
  GArray *fresh = g_array_new (FALSE, FALSE, sizeof (SbEncoderReading));

  for (gssize i = 0, n = 0; i < self->n_readings; i += n)
    {
      n = count_equal (self, i);
      if (n > 1 || !is_out_of_date (self, i))
        g_array_append_vals (fresh, &self->readings[i], n <= 1 + MAX_REPEATS ? 1 : n);
    }
  return fresh;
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
classify_step (const Record *self, gssize i, double tolerance_deg, SbEncoderFindings *findings)
{
  double step_deg = get_step_deg (self, i);
  double before_dps = get_usual_dps (self, i - N_NEIGHBOURS);
  double after_dps = get_usual_dps (self, i + 1);
  double usual_dps = MAX (before_dps, after_dps);

  if (fabs (step_deg) > tolerance_deg + SPEED_MARGIN * usual_dps * get_longest_s (self, i))
    add_flaw (findings,
              (SbEncoderFlaw){ get_angle_deg (self, step_deg > 0 ? i - 1 : i), fabs (step_deg),
                               MIN (before_dps, after_dps) < STILL_SHARE * usual_dps, 1 });
}

static void
find_flaws (const Record *all, double tolerance_deg, SbEncoderFindings *findings)
{
  g_autoptr (GArray) fresh = drop_stale (all);
  Record self = { (gconstpointer) fresh->data, fresh->len, all->turn };

  for (gssize i = 1; i < self.n_readings; i++)
    if (fabs (get_step_deg (&self, i)) > tolerance_deg)
      classify_step (&self, i, tolerance_deg, findings);
}

/* By least squares, which no single flaw bends much. */
static double
find_ratio (const Record *self, gboolean *strays)
{
  double n = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0, sum_yy = 0;
  double travel_deg = 0;
  double furthest_deg = 0;
  double ratio;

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
      sum_yy += rotor_deg * rotor_deg;
    }
  if (furthest_deg < MIN_RATIO_TRAVEL_DEG || n < 2)
    return NAN;
  ratio = (n * sum_xy - sum_x * sum_y) / (n * sum_xx - sum_x * sum_x);
  *strays = ratio * (n * sum_xy - sum_x * sum_y) < MIN_EXPLAINED * (n * sum_yy - sum_y * sum_y);
  return *strays ? NAN : fabs (ratio);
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
  findings.ratio = findings.has_wrapped ? find_ratio (&self, &findings.angle_strays) : NAN;
  if (isfinite (tolerance_deg))
    find_flaws (&self, tolerance_deg, &findings);
  return findings;
}
