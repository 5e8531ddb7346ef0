/* The sweep: one loop's response to sines of rising frequency. */
#pragma once

#include "app/core/procedures/loop.h"

#define SB_SWEEP_MIN_HZ 0.1
#define SB_SWEEP_MAX_HZ 500
#define SB_SWEEP_USUAL_FROM_HZ 0.8

/* In the output shaft's units. What is 0 takes its usual value. */
typedef struct
{
  SbLoop loop;       /* speed or position */
  double size;       /* the sines' amplitude */
  double travel_deg; /* how far the motor may get from where it starts, either way */
  double from_hz;
  double to_hz; /* the rate of commands may end it sooner */
} SbSweepOptions;

/* After each point, with the run so far. */
typedef void (*SbSweepFunc) (const SbRun *run, gpointer data);

double sb_sweep_get_usual_travel_deg (SbLoop loop, double size);

/* Only reads. Says in translated sentences what will happen, or fails as sb_sweep_run() would
 * before it moves anything. */
char *sb_sweep_preview (SbBus *bus, guint handle, const SbSweepOptions *options, GError **error);

/* For an armed motor, which it stops at the end. The run goes into the session, also when a
 * failure has cut it short, if it has any points. A restart of the drive, or a silence that may
 * hide one, leaves it none. `progress` may be NULL. */
gboolean sb_sweep_run (SbBus *bus,
                       guint handle,
                       const SbSweepOptions *options,
                       SbSweepFunc progress,
                       gpointer data,
                       SbRun *run,
                       GError **error);
/* Roughly how much of its time a sweep has behind it, from 0 to 1. */
double sb_sweep_get_progress (const SbSweepOptions *options, const SbRun *run);
