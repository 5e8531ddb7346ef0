/* What came of an operation on a motor's values, in a line or two. Text is plain and translated. */
#pragma once

#include "app/core/operations/write.h"
#include "app/core/service/tone.h"

/* For one that has ended with `error`, which may be NULL. NULL when there is nothing to say. */
char *sb_parameter_status_describe (SbOperation *operation, const GError *error, SbTone *tone);

/* These two are for a plan that took: what RAM has now, and a title such as "Saved to ROM". */
char *sb_parameter_status_describe_ram (const SbPlan *plan);
const char *sb_parameter_status_get_heading (const SbPlan *plan);
