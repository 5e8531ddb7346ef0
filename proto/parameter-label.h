/* What people see of a parameter. Scripts, files and the command line know it by its key. */
#pragma once

#include "proto/parameter.h"

/* Of the protocol's shaft. An angle limit that far out is taken for none. */
#define SB_NO_LIMIT_DEG 1e6

typedef enum
{
  SB_NAMING_KEYS,   /* "limit.angle-max", and every value as a number */
  SB_NAMING_LABELS, /* "Highest angle", and "None" for no limit */
} SbNaming;

/* How this program's messages name parameters: at first by their keys. Like the locale, it is set
 * before any thread starts. */
void sb_naming_set_default (SbNaming naming);
/* For this thread alone, as uselocale() is, until sb_naming_pop(). The two do not nest. */
void sb_naming_push (SbNaming naming);
void sb_naming_pop (void);
SbNaming sb_naming_get (void);

/* "Speed Kp" or "Highest angle", translated. */
const char *sb_parameter_get_label (const SbParameter *self);
/* Its key or its label, by the present naming. */
const char *sb_parameter_get_display_name (const SbParameter *self);
/* The first of that key among all protocols; NULL for none. */
const SbParameterInfo *sb_parameter_info_find (const char *key);
/* Whether it takes one of a few values: those of the raw numbers from its `min` to its `max`. */
gboolean sb_parameter_is_choice (const SbParameter *self);

/* Whether it is a Kp, a Ki or a Kd. */
gboolean sb_parameter_is_gain (const SbParameter *self);

/* The word for one raw value of a parameter whose numbers stand for words, translated; or NULL. */
const char *sb_parameter_get_word (const SbParameter *self, double raw);

/* Whether both are known, and would make the motor behave differently. */
gboolean sb_parameter_values_differ (const SbParameter *self, double raw, double other_raw);
/* The raw value that lifts the limit; NAN for a parameter that has none. */
double sb_parameter_get_unlimited (const SbParameter *self);
/* Drives have no switch for their angle limits, but leave the factory with them out of reach. */
gboolean sb_parameter_is_unlimited (const SbParameter *self, double raw);
/* Whether a user has typed "None", in English or their own language, and in any case. */
gboolean sb_parameter_says_none (const char *text);
