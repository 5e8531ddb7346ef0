#include "app/core/procedures/tone-record.h"

#include "app/core/bus/offload.h"
#include "app/core/procedures/response.h"

#define SILENCE_S 0.07

static SbToneLog
make_log (const SbBus *bus, double duration_s)
{
  return (SbToneLog){ g_array_new (FALSE, FALSE, sizeof (SbStepPoint)),
                      g_array_new (FALSE, FALSE, sizeof (SbStepPoint)),
                      sb_loop_new_record (bus, duration_s) };
}

static void
free_log (const SbToneLog *log)
{
  g_array_unref (log->commands);
  g_array_unref (log->leeways);
  g_array_unref (log->samples);
}

static void
empty_log (const SbToneLog *log)
{
  g_array_set_size (log->commands, 0);
  g_array_set_size (log->leeways, 0);
  g_array_set_size (log->samples, 0);
}

static void
extend_log (const SbToneLog *log, const SbToneLog *more)
{
  g_array_append_vals (log->commands, more->commands->data, more->commands->len);
  g_array_append_vals (log->leeways, more->leeways->data, more->leeways->len);
  g_array_append_vals (log->samples, more->samples->data, more->samples->len);
}

void
sb_tone_record_init (SbToneRecord *self, const SbBus *bus, double longest_s)
{
  *self = (SbToneRecord){ make_log (bus, longest_s), make_log (bus, longest_s), make_log (bus, 0) };
}

void
sb_tone_record_clear (SbToneRecord *self)
{
  free_log (&self->latest);
  free_log (&self->spare);
  free_log (&self->whole);
}

void
sb_tone_record_begin (SbToneRecord *self, double start_s)
{
  empty_log (&self->latest);
  empty_log (&self->whole);
  self->n_commands = 0;
  self->read_s = start_s;
  self->had_silence = FALSE;
}

void
sb_tone_record_add_command (SbToneRecord *self, SbStepPoint command, gboolean was_answered)
{
  SbStepPoint leeway = { command.time_s, 0 };

  /* With no reply, it is as likely that the drive kept the one before. */
  if (!was_answered && self->n_commands > 0)
    leeway.value = (command.value - self->last_command) / 2;
  command.value -= leeway.value;
  g_array_append_val (self->latest.commands, command);
  g_array_append_val (self->latest.leeways, leeway);
  self->last_command = command.value;
  self->n_commands++;
}

gboolean
sb_tone_record_has_silence (const SbToneRecord *self, double now_s)
{
  return self->had_silence || now_s - self->read_s > SILENCE_S;
}

void
sb_tone_record_add_sample (SbToneRecord *self, const SbSample *sample, double time_s)
{
  g_array_append_vals (self->latest.samples, sample, 1);
  self->had_silence = sb_tone_record_has_silence (self, time_s);
  self->read_s = time_s;
}

static void
fit (SbToneAnalysis *self, const SbToneLog *log)
{
  gboolean *is_rough = &self->record->is_rough;
  gboolean is_speed = self->run->loop == SB_LOOP_SPEED;
  double ratio = sb_motor_get_ratio (&self->motor);
  g_autoptr (GArray) motion = sb_samples_get_motion (log->samples, self->run);
  g_autoptr (GArray) currents = sb_samples_get_currents (log->samples, self->run, &self->motor);
  g_autoptr (GArray) speeds = sb_points_gear_down (sb_motion_get_speeds (motion, 0), ratio);
  g_autoptr (GArray) travels = sb_points_gear_down (sb_motion_get_angles (motion, 0), ratio);
  const GArray *readings = is_speed ? speeds : travels;
  double hz = self->hz;
  double end_s = self->end_s;
  guint n_cycles = self->n_cycles;
  SbToneFit earlier;
  SbToneFit tone;

  for (guint i = 0; i < travels->len; i++)
    g_array_index (travels, SbStepPoint, i).value -= self->origin_deg;
  self->peaks = (SbTonePeaks){ sb_points_find_peak (speeds, 0), sb_points_find_peak (currents, 0),
                               sb_points_find_peak (travels, 0) };
  /* Higher up, a sine's own curve, or a filter in the drive, would pass for roughness. */
  if (is_speed && self->run->response.n_points == 0)
    *is_rough = sb_motion_is_rough (motion, self->size * ratio);
  if (*is_rough)
    {
      tone = sb_tone_analyse_rate (log->commands, travels, hz, end_s, n_cycles);
      earlier = sb_tone_analyse_rate (log->commands, travels, hz, end_s - self->shift_s, n_cycles);
    }
  /* A swing may be too small for the encoder. */
  if (!*is_rough || !(tone.error < SB_TONE_NOISY_ERROR))
    {
      tone = sb_tone_analyse (log->commands, readings, hz, end_s, n_cycles);
      earlier = sb_tone_analyse (log->commands, readings, hz, end_s - self->shift_s, n_cycles);
    }
  /* The leeway is a bound, so it counts as two standard deviations. */
  tone.error = hypot (tone.error,
                      sb_tone_get_amplitude (log->leeways, hz, end_s, n_cycles) / self->size / 2);
  self->change = sb_tone_compare (&tone, &earlier);
  self->tone = tone;
}

static void
analyse (gpointer data)
{
  SbToneAnalysis *self = data;
  SbToneRecord *record = self->record;

  extend_log (&record->whole, &record->spare);
  empty_log (&record->spare);
  fit (self, &record->whole);
}

void
sb_tone_record_begin_fit (SbToneRecord *self, SbBus *bus, SbToneAnalysis *analysis)
{
  SbToneLog latest = self->latest;

  self->latest = self->spare;
  self->spare = latest;
  analysis->record = self;
  sb_bus_begin_offload (bus, analyse, analysis);
}
