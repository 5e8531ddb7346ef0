/* Compares a motor's values with a backup's, or with another motor's. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/parameters/backup.h"

G_BEGIN_DECLS

#define SB_TYPE_COMPARE_OPERATION (sb_compare_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbCompareOperation, sb_compare_operation, SB, COMPARE_OPERATION, SbOperation)

typedef struct
{
  SbBackup *other;
  GArray *differences; /* SbDifference */
  guint n_differing;   /* those that count */
  gboolean has_gaps;   /* not every value was compared */
  char *warning;       /* translated: why equal numbers may not mean the same; or NULL */
} SbComparison;

/* Takes `backup`. */
SbCompareOperation *
sb_compare_operation_new (guint handle, SbBackup *backup, SbBackupExtras extras);
SbCompareOperation *
sb_compare_operation_new_for_motor (guint handle, guint other_handle, SbBackupExtras extras);
/* Once it has succeeded. */
const SbComparison *sb_compare_operation_get_result (SbCompareOperation *self);

G_END_DECLS
