/* What people see of a parameter. Scripts, files and the command line know it by its key. */
#pragma once

#include "proto/parameter.h"

typedef enum
{
  SB_NAMING_KEYS,   /* "limit.angle-max", and every value as a number */
  SB_NAMING_LABELS, /* "Highest angle", and "None" for no limit */
} SbNaming;

/* How this program's messages name parameters: at first by their keys. Like the locale, it is set
 * before any thread starts. */
void sb_naming_set_default (SbNaming naming);
SbNaming sb_naming_get_default (void);

/* "Speed Kp" or "Highest angle", translated. */
const char *sb_parameter_get_label (const SbParameter *self);
/* Its key or its label, by the default naming. */
const char *sb_parameter_get_display_name (const SbParameter *self);
/* The first of that key among all protocols; NULL for none. */
const SbParameter *sb_parameter_find_any (const char *key);

/* The word for one raw value of a parameter whose numbers stand for words, translated; or NULL. */
const char *sb_parameter_get_word (const SbParameter *self, double raw);

/* Whether both are known, and would make the motor behave differently. */
gboolean sb_parameter_values_differ (const SbParameter *self, double raw, double other_raw);
/* The raw value that lifts the limit; NAN for a parameter that has none. */
double sb_parameter_get_unlimited (const SbParameter *self);
/* Drives have no switch for their angle limits, but leave the factory with them out of reach. */
gboolean sb_parameter_is_unlimited (const SbParameter *self, double raw);
