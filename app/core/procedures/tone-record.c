#include "app/core/procedures/tone-record.h"

#include "app/core/procedures/response.h"

#define SILENCE_S 0.07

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
