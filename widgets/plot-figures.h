#pragma once

#include "widgets/plot.h"

G_BEGIN_DECLS

/* What the measuring cursors tell of a trace. A narrow table drops these from the first. */
typedef enum
{
  SB_FIGURE_A,
  SB_FIGURE_B,
  SB_FIGURE_DIFFERENCE,
  SB_FIGURE_MIN,
  SB_FIGURE_MAX,
  SB_FIGURE_PEAK_TO_PEAK,
  SB_FIGURE_MEAN,
  SB_FIGURE_RMS,
  SB_N_FIGURES,
} SbFigure;

typedef struct
{
  double values[SB_N_FIGURES]; /* in the lane's unit; NAN for none */
  SbDetail detail;
} SbFigures;

SbFigures sb_figures_measure (const SbPlot *plot, const SbPlotTrace *trace);

/* A figure from an outline is marked "≈", and one that is still awaited is "…". */
char *
sb_figures_format (const SbFigures *self, SbFigure figure, int lane_decimals, const char *unit);

const char *sb_figure_get_heading (SbFigure figure);

/* "Δt 500.0 ms    1/Δt 2.000 Hz" */
char *sb_figures_describe_interval (const SbPlot *plot);

/* Appends all in words, a line for the times and one for each trace. */
void sb_figures_describe (const SbPlot *plot, GString *text);

G_END_DECLS
