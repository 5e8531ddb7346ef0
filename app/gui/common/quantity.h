/* How a motor's channel is plotted, in the unit that the user has chosen. */
#pragma once

#include "app/core/model/motor.h"

#include <glib-object.h>

/* The texts are static, and all but the key are translated. */
typedef struct
{
  const char *key; /* only traces with the same one can share an axis */
  const char *label;
  const char *unit;
  const char *note;    /* a doubt, or why it is not in the chosen unit; or NULL */
  double factor;       /* from a raw value */
  double unit_factor;  /* from A, °/s or °, in which limits and figures are given */
  double range_factor; /* the same, but 1 for a torque, whose range is not one of current */
  double min_span;     /* keeps a sensor's last digit from filling its lane */
  int decimals;
} SbQuantity;

/* FALSE when the motor has no such channel. */
gboolean sb_quantity_init (SbQuantity *self, const SbMotor *motor, SbChannel channel);
/* Turns that of the speed or the angle into that of its following error. */
void sb_quantity_make_error (SbQuantity *self, SbChannel channel);

/* Calls `callback` with `object` whenever another unit is chosen, for as long as that lives. */
void sb_quantity_watch_units (GCallback callback, gpointer object);
