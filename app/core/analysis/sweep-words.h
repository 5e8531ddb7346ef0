/* A sweep's results in translated words. */
#pragma once

#include "app/core/analysis/frequency-figures.h"
#include "app/core/model/run.h"

typedef enum
{
  SB_SWEEP_BANDWIDTH,
  SB_SWEEP_PEAK,
  SB_SWEEP_GAIN_MARGIN,
  SB_SWEEP_PHASE_MARGIN,
  SB_SWEEP_N_FIGURES,
} SbSweepFigure;

const char *sb_sweep_figure_get_label (SbSweepFigure figure);
/* With its unit, or a few words on why the data do not give it. */
char *sb_sweep_describe_figure (const SbRun *run, SbSweepFigure figure);
/* The bus's delay, and how it was treated. */
char *sb_sweep_describe_delay (const SbRun *run);
/* Why some of its points are grey; NULL if none is. */
char *sb_sweep_describe_doubts (const SbRun *run);
