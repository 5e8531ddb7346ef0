#include "app/core/model/step-words.h"

#include <glib/gi18n.h>

SbStepLine
sb_step_get_line (const SbRun *run, const SbMotor *motor, SbStepFigure figure)
{
  const SbStepFigures *figures = &run->figures;
  gboolean has_iq = sb_motor_get_scales (motor).effort == SB_EFFORT_IQ;
  const SbStepLine lines[SB_STEP_N_FIGURES] = {
    { _ ("Rise time (10-90 %)"), 1000 * figures->rise_time_s, 1, "ms" },
    { _ ("Overshoot"), figures->overshoot_pct, 1, "%" },
    { _ ("Settling time (5 %)"), 1000 * figures->settling_time_s, 1, "ms" },
    { _ ("Steady-state error"), figures->steady_error, 2, sb_loop_get_unit (run->loop) },
    { has_iq ? _ ("Peak iq") : _ ("Peak supply current"), run->peak_current_a, 2, "A" },
    { _ ("Sample rate"), figures->sample_rate_hz, 0, "Hz" },
  };

  return lines[figure];
}
