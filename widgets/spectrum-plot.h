#pragma once

#include "widgets/chart.h"

G_BEGIN_DECLS

/* Amplitude over frequency, with labelled peaks. The wheel, + and - zoom; dragging, Left and Right
 * pan; and 0 shows all again.
 *
 * Properties:
 *   logarithmic  of the amplitudes */
#define SB_TYPE_SPECTRUM_PLOT (sb_spectrum_plot_get_type ())
G_DECLARE_FINAL_TYPE (SbSpectrumPlot, sb_spectrum_plot, SB, SPECTRUM_PLOT, SbChart)

typedef struct
{
  GArray *amplitudes; /* at least two doubles, from 0 Hz */
  double step_hz;
  const char *unit;
  guint style;
  double turns_per_s; /* NAN if frequencies are not to be given in cycles a turn too */
} SbSpectrumCurve;

/* Keeps a reference to the amplitudes, and drops the peaks. */
void sb_spectrum_plot_set_curve (SbSpectrumPlot *self, const SbSpectrumCurve *curve);
/* Where there is no room for all, the first are labelled. */
void sb_spectrum_plot_add_peak (SbSpectrumPlot *self, double hz, double amplitude);
/* Forgets the zoom and the range, for a curve that has nothing to do with the last. */
void sb_spectrum_plot_reset_view (SbSpectrumPlot *self);

G_END_DECLS
