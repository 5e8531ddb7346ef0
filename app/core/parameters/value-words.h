/* A parameter's values as the window and the report put them. All text is plain and translated. */
#pragma once

#include "app/core/parameters/values.h"

/* For a field: the number in users' units, "None" for no limit, or "" when it is unknown. */
char *sb_raw_to_field_text (double raw, const SbParameter *parameter, const SbMotor *motor);
/* For a value in users' units: the word that stands in its place, or NULL. */
const char *sb_shown_to_word (double value, const SbParameter *parameter, const SbMotor *motor);
/* Adds a reason if one of the two raw values is no limit, which its number does not tell. */
void sb_reasons_note_unlimited (SbReasons *reasons,
                                const SbParameter *parameter,
                                const SbMotor *motor,
                                double raw,
                                double other_raw);

/* Sentences on what ROM holds, and on all that is uncertain. With `is_edited`, when the field shows
 * another number, they begin with what RAM holds. */
char *sb_setting_describe (const SbSetting *self, const SbMotor *motor, gboolean is_edited);
/* Whether the drive runs on values that it cannot tell. */
gboolean sb_values_have_unreadable_ram (const SbValues *self);
/* What it is for, and its range. */
char *sb_parameter_explain (const SbParameter *self, const SbMotor *motor);
