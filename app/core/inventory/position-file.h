/* A joint's position record, kept from run to run. */
#pragma once

#include "app/core/base/write-cache.h"
#include "app/core/model/motor.h"
#include "app/core/model/position-record.h"

char *sb_position_file_get_path (const char *motor_key);

/* With no file there is no angle. With a damaged one, or in a joint that another unit had last, the
 * position is lost. */
SbPositionRecord sb_position_file_load (SbWriteCache *cache, const SbMotor *motor);
/* Does not wait for the disk. */
void
sb_position_file_save (SbWriteCache *cache, const SbPositionRecord *record, const SbMotor *motor);
/* See sb_write_cache_check(). */
gboolean sb_position_file_check (SbWriteCache *cache, const SbMotor *motor, GError **error);
