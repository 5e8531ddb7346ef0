#include "app/core/procedures/sweep.h"

#include "app/core/bus/offload.h"
#include "app/core/procedures/restart-check.h"
#include "app/core/procedures/tone-record.h"
#include "proto/error.h"

#include <complex.h>
#include <glib/gi18n.h>

#define POINTS_PER_DECADE 10
#define MIN_WINDOW_S 0.25
#define MIN_SHIFT_S 0.12
/* The time for tones that are slow to become steady, or noisy. With it, a usual sweep takes 27 s
 * at most. */
#define SPARE_S 9.0
#define MAX_SPARE_PER_TONE_S 2.0
#define MAX_WINDOW_DOUBLINGS 2
/* A change of tone that is later than this would shift the shaft's swing. */
#define MAX_LATE_CYCLES 0.01
/* Of the lowest tone, with its lead-in, before its first fit. */
#define LONGEST_CYCLES 2.25
#define LOST_DB (-15)
#define MAX_LOST_TONES 2

/* As shares of the response. */
#define STEADY_CHANGE 0.015
#define UNSTEADY_CHANGE 0.08
#define GOOD_ERROR 0.012
#define MAX_DISTORTION 0.1
#define MAX_RAMP_LAG_RAD 0.05

#define USUAL_TRAVEL_DEG 180
/* Of the rotor. Sines of speed shrink to fit any more than this. */
#define MIN_TRAVEL_DEG 1
/* A resonance, a load or a late command takes the motor further than the sine itself. */
#define TRAVEL_PER_SWING 2.0
#define USUAL_TRAVEL_PER_SIZE 4.0
/* Of the envelope's speed and current. */
#define MAX_STRAIN 0.8
#define LIMIT_SHARE 0.95
#define SIZE_REGROWTH 1.3

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  SbSweepOptions options;
  SbRun *run;
  SbLoopLimits limits;
  double origin_deg;
  double spare_s;

  /* The present tone: size × sin (2π × (turns + hz × the time since start_s)). */
  double hz;
  double size;
  double turns;
  double start_s;
  SbToneRecord record;
  SbTonePeaks peaks; /* as of the last fit */
} Sweep;

static gboolean
is_speed (const Sweep *self)
{
  return self->options.loop == SB_LOOP_SPEED;
}

double
sb_sweep_get_usual_travel_deg (SbLoop loop, double size)
{
  return loop == SB_LOOP_SPEED ? USUAL_TRAVEL_DEG : USUAL_TRAVEL_PER_SIZE * size;
}

static gboolean
check_options (const SbSweepOptions *options, GError **error)
{
  if (!sb_loop_check_slower_than_bus (options->loop, error))
    return FALSE;
  if (!isfinite (options->size) || options->size == 0)
    return SB_REFUSE (error, _ ("The test needs a size other than 0."));
  if (!(options->travel_deg >= 0))
    return SB_REFUSE (error, _ ("The travel window must be more than 0°."));
  if (!(options->from_hz >= SB_SWEEP_MIN_HZ && options->from_hz < options->to_hz &&
        options->to_hz <= SB_SWEEP_MAX_HZ))
    return SB_REFUSE (error, _ ("A sweep must run upwards, between %g and %d Hz."), SB_SWEEP_MIN_HZ,
                      SB_SWEEP_MAX_HZ);
  return TRUE;
}

/* Settles the options for where the motor stands. */
static gboolean
plan (Sweep *self, const SbSweepOptions *asked, GError **error)
{
  SbSweepOptions *options = &self->options;
  SbMotion motion;
  SbMove move;

  *options = (SbSweepOptions){ asked->loop, fabs (asked->size), asked->travel_deg,
                               asked->from_hz != 0 ? asked->from_hz : SB_SWEEP_USUAL_FROM_HZ,
                               asked->to_hz != 0 ? asked->to_hz : SB_SWEEP_MAX_HZ };
  if (!check_options (options, error) || !sb_motor_check_loop (self->motor, options->loop, error) ||
      !sb_loop_read_angle_deg (self->bus, self->motor->handle, &self->origin_deg, error))
    return FALSE;
  if (options->travel_deg == 0)
    options->travel_deg = sb_sweep_get_usual_travel_deg (options->loop, options->size);

  for (int sign = 1; sign >= -1; sign -= 2)
    {
      motion = sb_loop_get_motion (options->loop, self->motor,
                                   (is_speed (self) ? 0 : self->origin_deg) + sign * options->size);
      motion.window_deg = options->travel_deg;
      if (!sb_control_preview (self->bus, self->motor->handle, &motion, &move, error))
        return FALSE;
    }
  /* The previews have read the drive's own limits. */
  options->travel_deg =
      fmin (options->travel_deg, sb_motor_get_room_deg (self->motor, self->origin_deg));
  return sb_loop_check_travel (is_speed (self) ? MIN_TRAVEL_DEG / sb_motor_get_ratio (self->motor)
                                               : options->size * TRAVEL_PER_SWING,
                               options->travel_deg, error);
}

char *
sb_sweep_preview (SbBus *bus, guint handle, const SbSweepOptions *options, GError **error)
{
  Sweep self = { bus, sb_bus_get_motor (bus, handle) };

  if (!plan (&self, options, error))
    return NULL;
  return g_strdup_printf (
      _ ("The motor follows sine waves of up to ±%.6g %s, rising from %g Hz. It "
         "is stopped if it gets further than %.4g° from %.1f°."),
      self.options.size, sb_loop_get_unit (options->loop), self.options.from_hz,
      self.options.travel_deg, self.origin_deg);
}

static double
to_run_s (const Sweep *self, gint64 time_us)
{
  return (double) (time_us - self->run->time_us) / G_USEC_PER_SEC;
}

static double
get_now_s (const Sweep *self)
{
  return to_run_s (self, sb_bus_now_us (self->bus));
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Sweep *self = data;

  if (sample->motor == self->motor->handle)
    sb_tone_record_add_sample (&self->record, sample, to_run_s (self, sample->time_us));
}

static double
get_strain (const Sweep *self)
{
  return fmax (fmax (self->peaks.speed_dps / sb_motor_get_bound (self->motor, SB_BOUND_SPEED),
                     self->peaks.current_a / sb_motor_get_bound (self->motor, SB_BOUND_CURRENT)),
               self->peaks.travel_deg / self->options.travel_deg);
}

static double
aim (gint64 time_us, gpointer data)
{
  const Sweep *self = data;
  double turns = self->turns + self->hz * (to_run_s (self, time_us) - self->start_s);

  return self->run->from + self->size * sin (2 * G_PI * turns);
}

static gboolean
send_command (Sweep *self, GError **error)
{
  guint64 n_misses = sb_bus_count_misses (self->bus, self->motor->handle);
  SbMove sent;

  if (!sb_control_steer (self->bus, self->motor->handle, aim, self, &sent, error))
    return FALSE;
  /* Its reply takes the same way back as the samples do, so the adapter's delay cancels out. */
  sb_tone_record_add_command (
      &self->record,
      (SbStepPoint){ to_run_s (self, sent.time_us), sent.motion.target - self->run->from },
      sb_bus_count_misses (self->bus, self->motor->handle) == n_misses);
  return TRUE;
}

static gboolean
play_until (Sweep *self, double end_s, GError **error)
{
  while (get_now_s (self) < end_s)
    if (!send_command (self, error))
      return FALSE;
  return TRUE;
}

/* The tone goes on meanwhile, for under its last speed the motor would run away. */
static gboolean
fit_tone (Sweep *self, SbToneAnalysis *analysis, GError **error)
{
  gboolean plays = TRUE;

  sb_tone_record_begin_fit (&self->record, self->bus, analysis);
  while (plays && sb_bus_is_offloading (self->bus))
    plays = send_command (self, error);
  if (!plays)
    sb_control_release (self->bus, self->motor->handle);
  sb_bus_await_offload (self->bus);
  self->peaks = analysis->peaks;
  self->run->peak_current_a = fmax (self->run->peak_current_a, self->peaks.current_a);
  return plays;
}

/* The next tone carries on from this one's phase. */
static void
end_tone (Sweep *self, double end_s)
{
  self->turns += self->hz * (end_s - self->start_s);
  self->start_s = end_s;
}

/* As large as was asked, unless the travel window or the envelope would not hold it. What the last
 * tone took of them tells how much this one will. */
static double
choose_size (const Sweep *self, double hz)
{
  double rad_per_s = 2 * G_PI * hz;
  double size = self->options.size;

  if (is_speed (self))
    size = fmin (size, self->options.travel_deg / TRAVEL_PER_SWING * rad_per_s);
  else if (self->size == 0)
    size = fmin (size, MAX_STRAIN * sb_motor_get_bound (self->motor, SB_BOUND_SPEED) / rad_per_s);
  if (self->size == 0)
    return is_speed (self)
               ? fmin (size, MAX_STRAIN * sb_motor_get_bound (self->motor, SB_BOUND_SPEED))
               : size;
  return fmin (size, self->size *
                         fmin (SIZE_REGROWTH, MAX_STRAIN / get_strain (self) *
                                                  pow (self->hz / hz, is_speed (self) ? 0.5 : 1)));
}

/* Half a swing of half the size takes the shaft to one end of its travel, so that it then swings
 * about where it stood. Tones of speed meet at their peaks, where the shaft passes that angle. */
static gboolean
lead_in (Sweep *self, GError **error)
{
  self->size = choose_size (self, self->options.from_hz);
  self->hz = self->options.from_hz;
  if (!is_speed (self))
    return TRUE;
  self->size /= 2;
  if (!play_until (self, 0.5 / self->hz, error))
    return FALSE;
  self->size *= 2;
  if (!play_until (self, 0.75 / self->hz, error))
    return FALSE;
  end_tone (self, 0.75 / self->hz);
  return TRUE;
}

/* What a position loop asks of its speed loop: its error times its gain, which the lowest tone
 * tells. */
static double
estimate_demand_dps (const Sweep *self, const SbToneFit *tone)
{
  const SbFrequencyPoint *lowest = &self->run->response.points[0];
  double complex closed =
      pow (10, lowest->gain_db / 20) * cexp (I * lowest->phase_deg * G_PI / 180);

  if (self->run->response.n_points == 0)
    return 0;
  return cabs (closed / (1 - closed)) * 2 * G_PI * lowest->hz * self->size *
         cabs (1 - tone->gain * cexp (I * tone->phase_rad));
}

/* The sine reaches the drive as a staircase. A ramp delays each stair by half the time that it
 * takes to climb it, long before the sine itself is too steep. */
static gboolean
meets_ramp (const Sweep *self, double speed_dps)
{
  double rad_per_s = 2 * G_PI * self->hz;
  double steepness = speed_dps * rad_per_s / self->limits.ramp_dps_per_s;
  double stair_s = (get_now_s (self) - self->start_s) / self->record.n_commands;

  return steepness > 1 || rad_per_s * steepness * stair_s / 2 > MAX_RAMP_LAG_RAD;
}

static SbPointDoubts
find_doubts (const Sweep *self, const SbToneFit *tone, double change)
{
  const SbLoopLimits *limits = &self->limits;
  double rad_per_s = 2 * G_PI * self->hz;
  /* Of the speed that the speed loop is asked for, which is at least the one that it gives. */
  double speed_dps = is_speed (self) ? self->size : tone->amplitude * rad_per_s;
  SbPointDoubts doubts = 0;

  if (tone->error > SB_TONE_NOISY_ERROR || change > UNSTEADY_CHANGE + 3 * tone->error)
    doubts |= SB_POINT_DOUBT_NOISY;
  if (meets_ramp (self, fmax (speed_dps, is_speed (self) ? 0 : estimate_demand_dps (self, tone))) ||
      fmax (speed_dps, is_speed (self) ? 0 : self->peaks.speed_dps) >=
          LIMIT_SHARE * limits->speed_dps ||
      self->peaks.current_a >= LIMIT_SHARE * limits->current_a)
    doubts |= SB_POINT_DOUBT_LIMITED;
  if (tone->distortion > MAX_DISTORTION)
    doubts |= SB_POINT_DOUBT_DISTORTED;
  return doubts;
}

/* For how much longer the tone is worth playing, or 0. Doubles the cycles to average noise. */
static double
choose_more_s (const Sweep *self, SbToneAnalysis *analysis, guint most_cycles, double last_s)
{
  double error = analysis->tone.error;
  guint n_cycles = analysis->n_cycles;
  gboolean unsteady = analysis->change > STEADY_CHANGE + 2 * error;
  gboolean averages = !unsteady && error > GOOD_ERROR && n_cycles < most_cycles &&
                      error < SB_TONE_NOISY_ERROR * sqrt ((double) most_cycles / n_cycles);
  double more_s = averages ? n_cycles / self->hz : analysis->shift_s;

  if (!((unsteady || averages) && analysis->end_s + more_s <= last_s && get_strain (self) < 1))
    return 0;
  analysis->n_cycles *= averages ? 2 : 1;
  return more_s;
}

/* Plays on until the latest cycles agree with those a little before them. */
static gboolean
measure_tone (Sweep *self, GError **error)
{
  double shift_s = ceil (2 * MIN_SHIFT_S * self->hz) / 2 / self->hz;
  guint n_cycles = (guint) ceil (MIN_WINDOW_S * self->hz);
  SbToneAnalysis analysis = { .motor = *self->motor,
                              .run = self->run,
                              .origin_deg = self->origin_deg,
                              .hz = self->hz,
                              .size = self->size,
                              .end_s = self->start_s + shift_s + n_cycles / self->hz,
                              .n_cycles = n_cycles,
                              .shift_s = shift_s };
  const SbToneFit *tone = &analysis.tone;
  double last_s = analysis.end_s + fmin (self->spare_s, MAX_SPARE_PER_TONE_S);
  double fit_began_s;
  double more_s;
  double end_s;

  do
    {
      if (!play_until (self, analysis.end_s, error))
        return FALSE;
      fit_began_s = get_now_s (self);
      if (!fit_tone (self, &analysis, error))
        return FALSE;
      more_s = choose_more_s (self, &analysis, n_cycles << MAX_WINDOW_DOUBLINGS, last_s);
      analysis.end_s += more_s;
      self->spare_s -= more_s;
    }
  while (more_s > 0);
  sb_frequency_response_add (&self->run->response,
                             (SbFrequencyPoint){ self->hz, 20 * log10 (tone->gain),
                                                 tone->phase_rad * 180 / G_PI, self->size,
                                                 find_doubts (self, tone, analysis.change) });

  /* After a slow fit, the tones meet half a cycle later, or several. */
  end_s = analysis.end_s;
  if (get_now_s (self) > fit_began_s)
    end_s += ceil (2 * ((get_now_s (self) - end_s) * self->hz - MAX_LATE_CYCLES)) / 2 / self->hz;
  if (!play_until (self, end_s, error))
    return FALSE;
  end_tone (self, end_s);
  return TRUE;
}

/* On a slow bus, the bandwidth is worth a little accuracy. */
static double
get_top_hz (const SbRun *run)
{
  const SbFrequencyResponse *response = &run->response;
  gboolean lacks_bandwidth =
      response->n_points > 0 && response->points[response->n_points - 1].gain_db > SB_BANDWIDTH_DB;

  return run->figures.sample_rate_hz /
         (lacks_bandwidth ? SB_TONE_MIN_COMMANDS_PER_CYCLE : SB_TONE_GOOD_COMMANDS_PER_CYCLE);
}

/* Whether the response to that tone was lost in the noise, as that to higher ones will be. */
static gboolean
is_lost (const SbFrequencyResponse *response, double hz)
{
  const SbFrequencyPoint *last = &response->points[MAX (response->n_points, 1) - 1];

  return last->hz != hz || (last->doubts & SB_POINT_DOUBT_NOISY && last->gain_db < LOST_DB);
}

static gboolean
play_tones (Sweep *self, SbSweepFunc progress, gpointer data, GError **error)
{
  SbRun *run = self->run;
  guint n_commands = 0;
  guint n_lost = 0;
  double top_hz = self->options.to_hz;

  for (guint i = 0; i < SB_RESPONSE_MAX_POINTS; i++)
    {
      double hz = self->options.from_hz * pow (10, (double) i / POINTS_PER_DECADE);

      if (hz > top_hz || n_lost == MAX_LOST_TONES)
        break;
      if (i > 0)
        self->size = choose_size (self, hz);
      self->hz = hz;
      if (!measure_tone (self, error))
        return FALSE;
      n_lost = is_lost (&run->response, hz) ? n_lost + 1 : 0;
      n_commands += self->record.n_commands;
      sb_tone_record_begin (&self->record, self->start_s);

      run->duration_s = self->start_s;
      run->figures.sample_rate_hz = n_commands / run->duration_s;
      run->round_trip_s = sb_bus_get_stats (self->bus).round_trip_us / G_USEC_PER_SEC;
      top_hz = fmin (self->options.to_hz, get_top_hz (run));
      run->is_partial = TRUE;
      sb_bus_report_run (self->bus, run, NULL);
      if (progress != NULL)
        progress (run, data);
    }
  if (run->response.n_points > 0)
    return TRUE;
  g_set_error_literal (
      error, SB_ERROR, SB_ERROR_FAILED,
      _ ("The motor did not follow the test. Check its brake, its load and its gains, or choose a "
         "larger size."));
  return FALSE;
}

static gboolean
begin (Sweep *self, const SbSweepOptions *options, GError **error)
{
  guint handle = self->motor->handle;
  SbRun *run = self->run;
  SbMotion motion;
  SbMove move;

  if (!sb_control_wait (self->bus, handle, 0, error) || !plan (self, options, error) ||
      !sb_loop_begin_run (self->bus, handle, options->loop, run, &self->limits, error) ||
      !sb_loop_bring_to_rest (self->bus, handle, error) || !plan (self, options, error))
    return FALSE;
  run->is_sweep = TRUE;
  run->from = is_speed (self) ? 0 : self->origin_deg;
  run->to = run->from + self->options.size;
  motion = sb_loop_get_motion (options->loop, self->motor, run->from);
  motion.window_deg = self->options.travel_deg;
  if (!sb_control_command (self->bus, handle, &motion, &move, error))
    return FALSE;
  run->time_us = move.time_us;
  sb_loop_limits_add_move (&self->limits, self->motor, &move);
  return TRUE;
}

gboolean
sb_sweep_run (SbBus *bus,
              guint handle,
              const SbSweepOptions *options,
              SbSweepFunc progress,
              gpointer data,
              SbRun *run,
              GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  Sweep self = { bus, sb_bus_get_motor (bus, handle), .run = run, .spare_s = SPARE_S };
  guint n_restarts = self.motor->device.n_restarts;
  GError *cause = NULL;
  gboolean is_suspect = FALSE;

  *run = (SbRun){ 0 };
  sb_control_set_focus (bus, handle);
  if (begin (&self, options, &cause))
    {
      sb_tone_record_init (&self.record, bus, LONGEST_CYCLES / self.options.from_hz);
      sb_bus_add_observer (bus, &observer, &self);
      if (lead_in (&self, &cause) && play_tones (&self, progress, data, &cause))
        sb_loop_end_run (bus, handle, &cause);
      sb_bus_remove_observer (bus, &self);
      is_suspect = cause != NULL && cause->code != SB_ERROR_CANCELLED &&
                   sb_tone_record_has_silence (&self.record, get_now_s (&self));
      sb_tone_record_clear (&self.record);
    }
  sb_control_release (bus, handle);
  sb_control_set_focus (bus, 0);
  if (cause != NULL && run->is_sweep &&
      (sb_test_spans_restart (bus, handle, n_restarts, &cause) || is_suspect))
    run->response.n_points = 0;
  run->is_partial = run->response.n_points == 0;
  if (run->number != 0 || !run->is_partial)
    sb_bus_report_run (bus, run, NULL);
  if (cause != NULL)
    g_propagate_error (error, cause);
  return cause == NULL;
}

double
sb_sweep_get_progress (const SbSweepOptions *options, const SbRun *run)
{
  const SbFrequencyResponse *response = &run->response;
  double top_hz = fmin (options->to_hz != 0 ? options->to_hz : SB_SWEEP_MAX_HZ, get_top_hz (run));
  double left_s = 0;

  for (guint i = 1; response->n_points > 0 && i < SB_RESPONSE_MAX_POINTS; i++)
    {
      double hz =
          response->points[response->n_points - 1].hz * pow (10, (double) i / POINTS_PER_DECADE);

      if (hz <= top_hz)
        left_s += fmax (1.5 / hz, MIN_WINDOW_S + MIN_SHIFT_S);
    }
  return run->duration_s > 0 ? run->duration_s / (run->duration_s + left_s) : 0;
}
