/* A rig on the real clock, and one of each kind of job that needs the disk or an analysis. */
#pragma once

#include "tests/core/rig.h"

typedef struct
{
  const char *name;
  RigFunc run; /* asserts that it succeeds, unless it is stopped */
} RealJob;

/* Ends with one that has no name. Each begins with motor 1 armed. */
extern const RealJob real_jobs[];

/* Two motors of that kind, on a wire that gives so many samples a second. Nothing has been sent. */
Rig *real_rig_new (const char *kind, guint rate_hz);
/* Finds them, arms the first and polls as fast as can be. */
void real_rig_arm (Rig *self);
