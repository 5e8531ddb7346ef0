/* A motor's values, apart from the motor: to keep, to compare and to restore. */
#pragma once

#include "app/core/parameters/plan.h"

typedef struct
{
  const char *name; /* static */
  SbStore store;
  double raw;
  gboolean remembered; /* not read, so it is only noted, and never compared or restored */
} SbBackupValue;

typedef struct
{
  /* Its protocol, ID, identity and profile give the values their units. */
  SbMotor motor;
  GArray *values; /* SbBackupValue */
} SbBackup;

/* What belongs to one motor's place in a machine, and is left alone unless it is asked for. */
typedef enum
{
  SB_WITH_BUS = 1 << 0,
  SB_WITH_ZERO = 1 << 1,
} SbBackupExtras;

typedef struct
{
  const SbParameter *parameter;
  SbStore store;
  double raw;       /* the motor's; NAN when it cannot be read, and so was not compared */
  double other_raw; /* the backup's; NAN when it has none, and so was not compared */
  gboolean counts;  /* FALSE for what was not compared, and for extras that were not asked for */
} SbDifference;

/* Whether one side has no value to compare. */
gboolean sb_difference_is_gap (const SbDifference *self);

/* Among the parameters of that motor's firmware, and its zero. NULL for none. */
const SbParameter *sb_backup_find_parameter (const SbMotor *motor, const char *name);

SbBackup *sb_backup_new (const SbMotor *motor);
void sb_backup_free (SbBackup *self);
/* NULL for none, and for one that is only remembered. */
const SbBackupValue *
sb_backup_find_value (const SbBackup *self, const SbParameter *parameter, SbStore store);
void sb_backup_set_value (SbBackup *self, const SbEdit *edit, SbStore store);

/* Fails rather than leave out a value that the motor should have given. */
SbBackup *sb_backup_take (SbBus *bus, guint handle, GError **error);

/* A translated warning when the backup is of another series or model, or else NULL. */
char *sb_backup_warn (const SbBackup *self, const SbMotor *motor);

/* These two refuse a backup of another protocol. */

/* Returns an array of SbDifference. To compare two motors, take a backup of one. */
GArray *sb_backup_compare (const SbBackup *self,
                           SbBus *bus,
                           guint handle,
                           SbBackupExtras extras,
                           GError **error);
/* The plan's notes hold any warning, and what was left out. */
SbPlan *sb_backup_plan_restore (const SbBackup *self,
                                SbBus *bus,
                                guint handle,
                                SbStore store,
                                SbBackupExtras extras,
                                GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbBackup, sb_backup_free)
