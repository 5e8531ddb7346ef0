#include "app/core/inventory/position-file.h"

#include "app/core/base/storage.h"

#include <math.h>

#define GROUP "position"

char *
sb_position_file_get_path (const char *motor_key)
{
  return sb_storage_get_motor_path (g_get_user_state_dir (), "positions", motor_key);
}

static double
get_angle_deg (GKeyFile *file, const char *key)
{
  g_autoptr (GError) error = NULL;
  double angle_deg = g_key_file_get_double (file, GROUP, key, &error);

  return error == NULL && isfinite (angle_deg) ? angle_deg : NAN;
}

SbPositionRecord
sb_position_file_load (SbWriteCache *cache, const SbMotor *motor)
{
  g_autofree char *path = sb_position_file_get_path (motor->key);
  g_autoptr (GKeyFile) file = sb_write_cache_load (cache, path, NULL);
  g_autofree char *unit = file != NULL ? g_key_file_get_string (file, GROUP, "unit", NULL) : NULL;
  SbPositionRecord record = { NAN };

  if (!sb_write_cache_exists (cache, path))
    return (SbPositionRecord){ NAN, .lost = motor->unit.is_replacement };
  if (unit != NULL && *unit != '\0' && !motor->unit.is_doubtful &&
      !g_str_equal (unit, motor->unit.key))
    return (SbPositionRecord){ NAN, .lost = TRUE };
  /* The last key shows that the file is whole. */
  if (file != NULL && g_key_file_get_boolean (file, GROUP, "known", NULL))
    record = (SbPositionRecord){ get_angle_deg (file, "drive"),
                                 get_angle_deg (file, "carried"),
                                 FALSE,
                                 g_key_file_get_boolean (file, GROUP, "unsettled", NULL),
                                 g_key_file_get_boolean (file, GROUP, "awaits-zero", NULL),
                                 g_key_file_get_boolean (file, GROUP, "temporary-zero", NULL) };
  if (!isnan (record.drive_deg) && fmod (record.carried_deg, 360) == 0)
    return record;
  return (SbPositionRecord){
    file != NULL ? get_angle_deg (file, "drive") : NAN,
    .lost = TRUE,
    .awaits_zero = file != NULL && g_key_file_get_boolean (file, GROUP, "awaits-zero", NULL),
  };
}

void
sb_position_file_save (SbWriteCache *cache, const SbPositionRecord *record, const SbMotor *motor)
{
  g_autofree char *path = sb_position_file_get_path (motor->key);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_string (file, GROUP, "unit", motor->unit.is_doubtful ? "" : motor->unit.key);
  g_key_file_set_double (file, GROUP, "drive", record->drive_deg);
  g_key_file_set_double (file, GROUP, "carried", record->carried_deg);
  g_key_file_set_boolean (file, GROUP, "unsettled", record->unsettled);
  g_key_file_set_boolean (file, GROUP, "awaits-zero", record->awaits_zero);
  g_key_file_set_boolean (file, GROUP, "temporary-zero", record->temporary_zero);
  g_key_file_set_boolean (file, GROUP, "known", !record->lost);
  sb_write_cache_save (cache, file, path);
}

gboolean
sb_position_file_check (SbWriteCache *cache, const SbMotor *motor, GError **error)
{
  g_autofree char *path = sb_position_file_get_path (motor->key);

  return sb_write_cache_check (cache, path, error);
}
