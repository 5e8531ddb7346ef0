#include "app/core/procedures/tone-record.h"

#include "app/core/procedures/response.h"

#define SILENCE_S 0.07

void
sb_tone_record_add_command (SbToneRecord *self, SbStepPoint command, gboolean was_answered)
{
  SbStepPoint leeway = { command.time_s, 0 };
  guint n = self->commands->len;

  /* With no reply, it is as likely that the drive kept the one before. */
  if (!was_answered && n > 0)
    leeway.value = (command.value - g_array_index (self->commands, SbStepPoint, n - 1).value) / 2;
  command.value -= leeway.value;
  g_array_append_val (self->commands, command);
  g_array_append_val (self->leeways, leeway);
}

static void
note_peaks (SbToneRecord *self, const GArray *speeds, const GArray *travels)
{
  g_autoptr (GArray) currents = sb_samples_get_currents (self->samples, self->run, self->motor);

  self->peaks = (SbTonePeaks){ sb_points_find_peak (speeds, 0), sb_points_find_peak (currents, 0),
                               sb_points_find_peak (travels, 0) };
  self->run->peak_current_a = fmax (self->run->peak_current_a, self->peaks.current_a);
}

SbToneFit
sb_tone_record_fit (SbToneRecord *self,
                    double hz,
                    double size,
                    double end_s,
                    double shift_s,
                    guint n_cycles,
                    double *change)
{
  gboolean is_speed = self->run->loop == SB_LOOP_SPEED;
  double ratio = sb_motor_get_ratio (self->motor);
  g_autoptr (GArray) motion = sb_samples_get_motion (self->samples, self->run);
  g_autoptr (GArray) speeds = sb_points_gear_down (sb_motion_get_speeds (motion, 0), ratio);
  g_autoptr (GArray) travels = sb_points_gear_down (sb_motion_get_angles (motion, 0), ratio);
  const GArray *readings = is_speed ? speeds : travels;
  SbToneFit earlier;
  SbToneFit tone;

  for (guint i = 0; i < travels->len; i++)
    g_array_index (travels, SbStepPoint, i).value -= self->origin_deg;
  note_peaks (self, speeds, travels);
  /* Higher up, a sine's own curve, or a filter in the drive, would pass for roughness. */
  if (is_speed && self->run->response.n_points == 0)
    self->is_rough = sb_motion_is_rough (motion, size * ratio);
  if (self->is_rough)
    {
      tone = sb_tone_analyse_rate (self->commands, travels, hz, end_s, n_cycles);
      earlier = sb_tone_analyse_rate (self->commands, travels, hz, end_s - shift_s, n_cycles);
    }
  /* A swing may be too small for the encoder. */
  if (!self->is_rough || !(tone.error < SB_TONE_NOISY_ERROR))
    {
      tone = sb_tone_analyse (self->commands, readings, hz, end_s, n_cycles);
      earlier = sb_tone_analyse (self->commands, readings, hz, end_s - shift_s, n_cycles);
    }
  /* The leeway is a bound, so it counts as two standard deviations. */
  tone.error =
      hypot (tone.error, sb_tone_get_amplitude (self->leeways, hz, end_s, n_cycles) / size / 2);
  *change = sb_tone_compare (&tone, &earlier);
  return tone;
}

gboolean
sb_tone_record_has_silence (const SbToneRecord *self, double from_s, double to_s)
{
  for (guint i = 0; i < self->samples->len; i++)
    {
      gint64 time_us = g_array_index (self->samples, SbSample, i).time_us;
      double time_s = (double) (time_us - self->run->time_us) / G_USEC_PER_SEC;

      if (time_s - from_s > SILENCE_S)
        return TRUE;
      from_s = time_s;
    }
  return to_s - from_s > SILENCE_S;
}
