#include "app/core/operations/compare.h"

#include "app/core/operations/define.h"

#include <glib/gi18n.h>

struct _SbCompareOperation
{
  SbOperation parent_instance;

  guint other_handle; /* 0 for a backup */
  SbBackupExtras extras;
  SbComparison result;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbCompareOperation *self = SB_COMPARE_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  SbComparison *result = &self->result;

  sb_operation_report (operation, NAN, _ ("Comparing…"));
  if (self->other_handle != 0 &&
      (result->other = sb_backup_take (bus, self->other_handle, error)) == NULL)
    return FALSE;
  result->differences = sb_backup_compare (result->other, bus, handle, self->extras, error);
  if (result->differences == NULL)
    return FALSE;
  for (guint i = 0; i < result->differences->len; i++)
    {
      const SbDifference *difference = &g_array_index (result->differences, SbDifference, i);

      result->n_differing += difference->counts;
      result->has_gaps |= sb_difference_is_gap (difference);
    }
  result->warning = sb_backup_warn (result->other, sb_bus_get_motor (bus, handle));
  if (result->warning != NULL && self->other_handle != 0)
    {
      g_free (result->warning);
      result->warning = g_strdup (_ ("Warning: the series, model or gear ratio differs, so equal "
                                     "numbers may mean different things."));
    }
  return TRUE;
}

static void
clear (SbCompareOperation *self)
{
  SbComparison *result = &self->result;

  g_clear_pointer (&result->other, sb_backup_free);
  g_clear_pointer (&result->differences, g_array_unref);
  g_free (result->warning);
}

SB_DEFINE_OPERATION (SbCompareOperation, sb_compare_operation, NULL, run, clear)

SbCompareOperation *
sb_compare_operation_new (guint handle, SbBackup *backup, SbBackupExtras extras)
{
  SbCompareOperation *self = sb_operation_new (SB_TYPE_COMPARE_OPERATION, handle, 0);

  self->result.other = backup;
  self->extras = extras;
  return self;
}

SbCompareOperation *
sb_compare_operation_new_for_motor (guint handle, guint other_handle, SbBackupExtras extras)
{
  SbCompareOperation *self = sb_compare_operation_new (handle, NULL, extras);

  self->other_handle = other_handle;
  return self;
}

const SbComparison *
sb_compare_operation_get_result (SbCompareOperation *self)
{
  return &self->result;
}
