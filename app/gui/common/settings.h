/* What the window remembers between runs. */
#pragma once

#include "app/core/model/motor.h"

#include <gio/gio.h>

typedef struct
{
  const char *name; /* NULL where the core's own unit is shown */
  double factor;    /* from the core's unit */
  int more_decimals;
} SbPlotUnit;

/* Owned by the program. NULL if no schema can be found. */
GSettings *sb_settings_get (void);
/* The same, for what changes often: writes reach the disk only when the window closes. */
GSettings *sb_settings_get_layout (void);

SbPlotUnit sb_settings_get_plot_unit (SbChannel channel);
