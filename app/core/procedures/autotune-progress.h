/* How far an automatic tuning has got. A plain value. */
#pragma once

#include "app/core/analysis/gain-search.h"
#include "app/core/model/run.h"

typedef enum
{
  SB_AUTOTUNE_CHECKING, /* the speed loop under a position loop */
  SB_AUTOTUNE_MEASURING,
  SB_AUTOTUNE_SEARCHING,
  SB_AUTOTUNE_CONFIRMING,
  SB_AUTOTUNE_COMPARING,
} SbAutotunePhase;

/* The best gains so far of the loop that is being searched. Their figures are the search's own
 * estimates, from the target and over several steps. */
typedef struct
{
  SbLoop loop;
  SbGainPair gains; /* raw; kp is 0 until there are any, and ki is NAN for a loop without one */
  double overshoot_pct;
  double settling_s;
} SbAutotuneBest;

typedef struct
{
  SbAutotunePhase phase;
  double elapsed_s;
  double fraction; /* of the longest that it may take; it never falls */
  guint n_trials;
  SbLoop loop; /* of the latest trial, as are its gains */
  SbGainPair gains;
  SbAutotuneBest best;
} SbAutotuneProgress;

/* Before each trial and each other phase. */
typedef void (*SbAutotuneFunc) (const SbAutotuneProgress *progress, gpointer data);

/* What it is doing, translated, with the gains named as the command line takes them. */
char *sb_autotune_progress_describe (const SbAutotuneProgress *self);
/* The same without the trial's number and gains. */
const char *sb_autotune_phase_describe (SbAutotunePhase phase);
