/* One motor's values, read again whenever something may have changed them.
 *
 * Signals:
 *   replacing (const SbValues *)  these, which may be NULL, are about to give way to newer ones
 *   changed ()                    the values, the unsaved changes, the motor or the trouble
 *   interrupted ()                the motor has restarted, or is out of reach
 *   lost (const char *labels)     a restart has undone these unsaved changes
 *
 * With each "changed" the motor's item emits "values-changed", which can be connected to sooner. */
#pragma once

#include "app/core/parameters/drive-limits.h"
#include "app/core/service/connection.h"
#include "app/core/service/unsaved-changes.h"

G_BEGIN_DECLS

#define SB_TYPE_VALUE_CACHE (sb_value_cache_get_type ())
G_DECLARE_FINAL_TYPE (SbValueCache, sb_value_cache, SB, VALUE_CACHE, GObject)

/* The first call for an item begins to read the motor's values. The item owns the result. */
SbValueCache *sb_value_cache_get (SbConnection *connection, SbMotorItem *item);
/* Reads nothing. NULL for a motor whose values nobody has asked for. */
SbValueCache *sb_value_cache_peek (SbMotorItem *item);
/* From now on each motor that is written to has one, so that no unsaved change is missed. */
void sb_value_cache_follow_writes (SbConnection *connection);

/* NULL once it is closed. */
SbConnection *sb_value_cache_get_connection (SbValueCache *self);
const SbMotor *sb_value_cache_get_motor (SbValueCache *self);
/* NULL until the first read has ended. Lasts until the next "changed". */
const SbValues *sb_value_cache_get_values (SbValueCache *self);
/* Why the values are unknown or may be out of date, translated; NULL when all is well. */
const char *sb_value_cache_get_trouble (SbValueCache *self);

SbDriveLimits sb_value_cache_get_limits (SbValueCache *self);
/* They stay as they were last known while the motor is out of reach. */
const SbUnsavedChanges *sb_value_cache_get_unsaved (SbValueCache *self);

void sb_value_cache_invalidate (SbValueCache *self);
/* While it is held, it reads only when it is told to. */
void sb_value_cache_set_held (SbValueCache *self, gboolean is_held);
/* Calls back once values that were read from now on have been taken in, or have failed to be. */
void sb_value_cache_read_async (SbValueCache *self, GAsyncReadyCallback callback, gpointer data);

G_END_DECLS
