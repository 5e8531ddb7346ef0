/* The truth about a simulated motor's gains, straight from its physics: no bus, no noise and none
 * of the product's analysis. */
#pragma once

#include "app/core/procedures/autotune.h"
#include "tests/core/rig.h"

#include <complex.h>

/* What the product lets pass for a moment. */
#define ENVELOPE_TOLERANCE 1.1

typedef struct
{
  SbGainPair gains;
  double overshoot_pct; /* beyond the target */
  double settling_s;    /* to within 5 % of the target; infinite if never, or if it would trip */
  double reach;         /* as a share of the step */
  gboolean in_envelope; /* the usual one */
} Measure;

#define SPIKE_A 32

/* "ripple" (13 % in the reported speed), "cogging" (as much in the true speed, at 360 °/s),
 * "spikes", "noise" (30 °/s), "stale" (7 % of angles), "jitter" (of the replies' times), "replies"
 * or "requests" (5 % are lost); several are joined by "+". */
void yardstick_add_flaws (Rig *rig, const char *flaws);

SbGainPair yardstick_get_gains (Rig *rig, SbLoop loop);
/* In RAM and ROM. */
void yardstick_set_gains (Rig *rig, SbLoop loop, SbGainPair gains);

/* A step from rest on the gains in RAM. Cogging is left out, and the motor stays as it is. */
Measure yardstick_measure (Rig *rig, SbLoop loop, double size);
/* Of Measure, for a grid over all of the loop's gains, with 12 % between its kp and 25 % between
 * its ki. */
GArray *yardstick_scan (Rig *rig, SbLoop loop, double size);
/* The one that settles soonest, under 10 % of overshoot and inside the envelope. */
Measure yardstick_find_best (const GArray *pass);

/* The closed loop's response by algebra, for a motor without friction, backlash or limits. */
double complex yardstick_get_response (Rig *rig, SbLoop loop, double hz);
