/* What came of an operation on a motor's values, in a line or two. Text is plain and translated. */
#pragma once

#include "app/core/operations/write.h"
#include "app/core/service/tone.h"

/* For one that has ended with `error`, which may be NULL. NULL when there is nothing to say. */
char *sb_parameter_status_describe (SbOperation *operation, const GError *error, SbTone *tone);

/* For a plan that took: what RAM has now. */
char *sb_parameter_status_describe_ram (const SbPlan *plan);
