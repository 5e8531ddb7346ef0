/* Keys such as "limit.angle-max" and "max-speed", as the present SbNaming has them shown. */
#pragma once

#include "app/core/model/envelope.h"
#include "proto/parameter-label.h"

/* Its key, or "maximum speed", translated for the middle of a sentence. */
const char *sb_bound_get_display_name (SbBound bound);

/* For our own text, never a user's: gives each key of a parameter or a bound its label. */
char *sb_naming_apply (const char *text);
