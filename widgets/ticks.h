#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Round positions on an axis: whole multiples of a step of 1, 2 or 5 times a power of ten. */
typedef struct
{
  double first; /* in steps */
  double step;
  int count;
  int decimals; /* enough to tell them apart */
} SbTicks;

/* The smallest round step that is not below @min_step. */
double sb_ticks_round_step (double min_step);

/* The ticks from @low to @high inclusive, at least @min_step apart. */
SbTicks sb_ticks_make (double low, double high, double min_step);

/* The same for times in seconds, whose longer steps divide minutes and hours. */
SbTicks sb_ticks_make_clock (double low_s, double high_s, double min_step_s);

/* Ticks for an axis of @length_px: @roomy_px apart, or as close as @tight_px if that is what it
 * takes to show a scale. */
SbTicks sb_ticks_fit (double low, double high, double length_px, double roomy_px, double tight_px);

static inline double
sb_ticks_get (const SbTicks *self, int index)
{
  return (self->first + index) * self->step;
}

/* The decimals needed to show a difference of @step. */
int sb_ticks_count_decimals (double step);

/* In the user's locale, with a true minus sign that zero never gets; a dash for NAN.
 * @unit may be NULL. */
char *sb_ticks_format (double value, int decimals, const char *unit);

G_END_DECLS
