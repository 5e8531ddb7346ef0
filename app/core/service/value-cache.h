/* One motor's values, read again whenever something may have changed them.
 *
 * Signals:
 *   replacing (const SbValues *)  these, which may be NULL, are about to give way to newer ones
 *   changed ()                    the values, the motor or the trouble
 *   interrupted ()                the motor has restarted, or is out of reach */
#pragma once

#include "app/core/parameters/values.h"
#include "app/core/service/connection.h"

G_BEGIN_DECLS

#define SB_TYPE_VALUE_CACHE (sb_value_cache_get_type ())
G_DECLARE_FINAL_TYPE (SbValueCache, sb_value_cache, SB, VALUE_CACHE, GObject)

/* Begins the first read. It keeps neither argument alive. */
SbValueCache *sb_value_cache_new (SbConnection *connection, SbMotorItem *item);

/* NULL once it is closed. */
SbConnection *sb_value_cache_get_connection (SbValueCache *self);
const SbMotor *sb_value_cache_get_motor (SbValueCache *self);
/* NULL until the first read has ended. Lasts until the next "changed". */
const SbValues *sb_value_cache_get_values (SbValueCache *self);
/* Why the values are unknown or may be out of date, translated; NULL when all is well. */
const char *sb_value_cache_get_trouble (SbValueCache *self);

void sb_value_cache_invalidate (SbValueCache *self);
/* While it is held, it reads only when it is told to. */
void sb_value_cache_set_held (SbValueCache *self, gboolean is_held);
/* Calls back once values that were read from now on have been taken in, or have failed to be. */
void sb_value_cache_read_async (SbValueCache *self, GAsyncReadyCallback callback, gpointer data);

G_END_DECLS
