/* Key files that are written behind their user's back, and read from memory until they have been.
 * Of several saves of one file, only the latest need reach the disk. For any thread. */
#pragma once

#include "app/core/base/work-queue.h"

typedef struct SbWriteCache SbWriteCache;

/* With no queue to write them on, its files exist in memory alone. */
SbWriteCache *sb_write_cache_new (SbWorkQueue *queue);
/* Finishes the writes. */
void sb_write_cache_free (SbWriteCache *self);

/* These leave the disk to the queue. */

void sb_write_cache_save (SbWriteCache *self, GKeyFile *file, const char *path);
/* Fails if the latest write of that file did. Its contents are kept, and the next save tries anew.
 */
gboolean sb_write_cache_check (SbWriteCache *self, const char *path, GError **error);
/* Goes back to what the disk has. */
void sb_write_cache_discard (SbWriteCache *self, const char *path);

/* These touch the disk, but never wait for a sync. */

gboolean sb_write_cache_exists (SbWriteCache *self, const char *path);
/* A missing file gives an empty one. */
GKeyFile *sb_write_cache_load (SbWriteCache *self, const char *path, GError **error);
/* See sb_storage_check_writable(). */
gboolean sb_write_cache_check_writable (SbWriteCache *self,
                                        GKeyFile *file,
                                        const char *path,
                                        GError **error);
