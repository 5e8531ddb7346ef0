#include "app/gui/scope/analysis-words.h"

#include "app/core/service/connection.h"
#include "widgets/chart.h"

#include <glib/gi18n.h>

/* Of the selection; a spectrum that covers less says so. */
#define WHOLE_SHARE 0.8

static char *
describe_stretch (const SbAnalysis *analysis,
                  const SbAnalysisRequest *request,
                  SbSource *source,
                  gboolean is_between_cursors)
{
  const SbSpectrum *spectrum = analysis->spectrum;
  g_autofree char *motor = sb_motor_get_label (&request->motor);
  g_autofree char *from = NULL;
  g_autofree char *to = NULL;

  if (analysis->is_cut)
    return g_strdup_printf (_ ("%s, only the last %d samples of the selection."), motor,
                            SB_EXCERPT_MAX_SAMPLES);
  if (spectrum == NULL ||
      spectrum->to_s - spectrum->from_s >= WHOLE_SHARE * (request->to_s - request->from_s))
    return g_strdup_printf (is_between_cursors ? _ ("%s, between the cursors.")
                                               : _ ("%s, over the time in view."),
                            motor);
  from = sb_source_format_time (source, spectrum->from_s);
  to = sb_source_format_time (source, spectrum->to_s);
  return g_strdup_printf (_ ("%s, only from %s to %s, as samples are missing."), motor, from, to);
}

static char *
describe_rotation (const SbAnalysis *analysis)
{
  g_autofree char *rate = sb_chart_format (analysis->rotation.turns_per_s, NULL);

  switch (analysis->rotation.kind)
    {
    case SB_ROTATION_STEADY:
      return g_strdup_printf (analysis->is_output
                                  ? _ ("Turns are of the output shaft (%s a second).")
                                  : _ ("Turns are of the rotor (%s a second)."),
                              rate);
    case SB_ROTATION_RESTS:
      return g_strdup (_ ("No cycles per turn: the shaft is at rest."));
    case SB_ROTATION_REVERSES:
      return g_strdup (_ ("The shaft reverses: for cycles per turn, select a steady stretch."));
    case SB_ROTATION_VARIES:
      return g_strdup (_ ("The speed varies: for cycles per turn, select a steady stretch."));
    case SB_ROTATION_UNKNOWN:
    default:
      return g_strdup (_ ("No cycles per turn: the speed is unknown."));
    }
}

char *
sb_analysis_describe (const SbAnalysis *analysis,
                      const SbAnalysisRequest *request,
                      SbSource *source,
                      gboolean is_between_cursors)
{
  g_autofree char *stretch = describe_stretch (analysis, request, source, is_between_cursors);
  g_autofree char *top = NULL;
  g_autofree char *folding = NULL;
  g_autofree char *peaks = NULL;

  if (analysis->spectrum == NULL)
    return g_steal_pointer (&stretch);
  peaks = analysis->spectrum->n_peaks > 0
              ? describe_rotation (analysis)
              : g_strdup (_ ("No peak of four cycles or more stands out."));
  top = sb_chart_format (sb_spectrum_get_top_hz (analysis->spectrum), "Hz");
  folding = g_strdup_printf (_ ("Anything above %s shows as a lower frequency."), top);
  return g_strjoin (" ", stretch, peaks, folding, NULL);
}

static gboolean
is_phase (SbAnalysisInput input)
{
  return input.track >= SB_CHANNEL_PHASE_A && input.track <= SB_CHANNEL_PHASE_C;
}

const char *
sb_analysis_advise (const SbAnalysisRequest *request, SbSource *source)
{
  if (SB_IS_CONNECTION (source) && (is_phase (request->x) || is_phase (request->y)))
    return _ ("Phase currents are read only while they are plotted. Turn them on under Channels.");
  return _ ("Zoom out, move the cursors further apart, or choose another channel.");
}
