/* Writes a session file: one recording, of any number of connections at once. */

#pragma once

#include "app/core/session/connection-writer.h"

typedef enum
{
  SB_FILE_NEW,       /* an existing file is SB_ERROR_REFUSED */
  SB_FILE_AUTOMATIC, /* the same, for a session that the library may prune */
  SB_FILE_REPLACE,   /* an existing file is lost */
  SB_FILE_APPEND,    /* an existing session gains the connections */
} SbFileMode;

/* Where the traffic comes from. */
typedef struct
{
  gint64 now_us;         /* on the clock that stamps what will be written, for every bus */
  gint64 unix_us;        /* the same moment on the wall clock; 0 when unknown */
  gboolean timed;        /* otherwise a second stands for one sample */
  gboolean is_log;       /* nothing is lost by a crash, so the file is not kept sound meanwhile */
  gboolean is_automatic; /* the library may prune it */
} SbOrigin;

typedef struct
{
  const char *address;
  const char *name; /* may be NULL */
  SbMedium medium;
  gint64 start_us; /* on that clock */
} SbConnectionInfo;

/* One connection's share of a transaction. */
typedef struct
{
  SbConnectionWriter *connection;
  SbBatch *batch;    /* may be reordered */
  guint64 n_dropped; /* its lost samples so far */
  gboolean closes;   /* until that is written, the connection reads as cut short */
} SbShare;

typedef struct SbWriter SbWriter;

/* Migrates a session that it appends to. */
SbWriter *
sb_writer_open (const char *path, SbFileMode mode, const SbOrigin *origin, GError **error);
/* Leaves one file, with no journal beside it. */
void sb_writer_close (SbWriter *self);

/* The highest number that a run had when the file was opened; 0 for none. */
guint sb_writer_get_last_run (const SbWriter *self);

/* It gets its row with its first share, and lasts until it is removed or the writer closed. */
SbConnectionWriter *
sb_writer_add_connection (SbWriter *self, const SbConnectionInfo *info, GError **error);
/* Its bus is gone, so the next connection may have its number. What is left can still be written.
 */
void sb_writer_end_connection (SbWriter *self, SbConnectionWriter *connection);
void sb_writer_remove_connection (SbWriter *self, SbConnectionWriter *connection);

/* All of the shares or none. */
gboolean sb_writer_write (SbWriter *self, const SbShare *shares, guint n_shares, GError **error);
/* The same, but it may use the room that is kept for a full disk. */
gboolean
sb_writer_write_to_reserve (SbWriter *self, const SbShare *shares, guint n_shares, GError **error);
