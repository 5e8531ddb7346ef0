/* A joint's position record, kept from run to run. */
#pragma once

#include "app/core/safety/position.h"

char *sb_position_file_get_path (const char *motor_key);

/* With no file there is no angle; with a damaged one, the position is lost. */
SbPositionRecord sb_position_file_load (const char *motor_key);
gboolean
sb_position_file_save (const SbPositionRecord *record, const char *motor_key, GError **error);
