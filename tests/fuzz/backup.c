/* Backups: one that loads can be saved, and then loads with the same values. */
#include "app/core/formats/backup-file.h"
#include "tests/fuzz/targets.h"

#include <math.h>

static double
find_raw (const SbBackup *backup, const SbBackupValue *wanted)
{
  for (guint i = 0; i < backup->values->len; i++)
    {
      const SbBackupValue *value = &g_array_index (backup->values, SbBackupValue, i);

      if (value->store == wanted->store && g_str_equal (value->name, wanted->name))
        return value->raw;
    }
  return NAN;
}

void
fuzz_backup (const guint8 *bytes, gsize length)
{
  g_autofree char *path = fuzz_write_input (bytes, length);
  g_autofree char *copy_path = fuzz_make_path ("copy.ini");
  g_autoptr (GError) error = NULL;
  g_autoptr (SbBackup) backup = sb_backup_load (path, &error);
  g_autoptr (SbBackup) copy = NULL;

  fuzz_assert_outcome (backup != NULL, error);
  if (backup == NULL)
    return;
  fuzz_assert_line (backup->motor.identity.model);
  g_assert_true (sb_backup_save (backup, copy_path, FALSE, NULL));
  copy = sb_backup_load (copy_path, &error);
  g_assert_no_error (error);
  g_assert_true (copy->motor.dialect.protocol == backup->motor.dialect.protocol);
  g_assert_cmpuint (copy->values->len, ==, backup->values->len);
  for (guint i = 0; i < backup->values->len; i++)
    {
      const SbBackupValue *value = &g_array_index (backup->values, SbBackupValue, i);

      g_assert_true (isfinite (value->raw));
      g_assert_cmpfloat (find_raw (copy, value), ==, value->raw);
    }
}
