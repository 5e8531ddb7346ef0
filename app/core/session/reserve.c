#include "app/core/session/reserve.h"

#include "app/core/model/wording.h"
#include "proto/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

/* A page with its header, as the log holds it. */
#define PAGE_BYTES (4096 + 24)
#define CHECKPOINT_PAGES 1000 /* SQLite's own choice */
#define TOUCHED_PAGES 8       /* the last of each table, however few rows it gains */
#define RESERVED_PAGES 6      /* for each connection */

struct SbReserve
{
  sqlite3 *db;
  int fd;
  off_t n_used_pages;
};

/* SQLite keeps its locks on other files, so closing this one drops none. */
static int
open_log (const char *path, int flags)
{
  /* The log lies beside the file itself, not beside a link to it. */
  g_autofree char *real_path = realpath (path, NULL);
  g_autofree char *log = g_strconcat (real_path != NULL ? real_path : path, "-wal", NULL);

  return open (log, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
}

static int
on_commit (void *data, sqlite3 *db, const char *name, int n_pages)
{
  SbReserve *self = data;

  self->n_used_pages = n_pages;
  if (n_pages >= CHECKPOINT_PAGES)
    sqlite3_wal_checkpoint (db, name);
  return SQLITE_OK;
}

SbReserve *
sb_reserve_new (sqlite3 *db)
{
  /* The log is made by the first read. */
  int fd = sb_schema_execute (db, "PRAGMA user_version", NULL)
               ? open_log (sqlite3_db_filename (db, "main"), O_RDWR)
               : -1;
  SbReserve *self;

  if (fd < 0)
    return NULL;
  flock (fd, LOCK_EX);
  self = g_new (SbReserve, 1);
  *self = (SbReserve){ db, fd };
  sqlite3_wal_hook (db, on_commit, self);
  return self;
}

void
sb_reserve_free (SbReserve *self)
{
  sqlite3_wal_autocheckpoint (self->db, CHECKPOINT_PAGES);
  close (self->fd);
  g_free (self);
}

gboolean
sb_reserve_make_room (SbReserve *self, gsize n_bytes, guint n_connections, GError **error)
{
  off_t end =
      (self->n_used_pages + TOUCHED_PAGES + (off_t) RESERVED_PAGES * n_connections) * PAGE_BYTES +
      (off_t) n_bytes;
  g_autofree char *name = g_filename_display_name (sqlite3_db_filename (self->db, "main"));

  /* A file system that cannot set room aside is used without. */
  if (fallocate (self->fd, 0, 0, end) == 0 ||
      (errno != ENOSPC && errno != EFBIG && errno != EDQUOT))
    return TRUE;
  return sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("session-failed", { errno }, { name }));
}

gboolean
sb_reserve_is_held (const char *path)
{
  int fd = open_log (path, O_RDONLY);
  gboolean is_held = fd >= 0 && flock (fd, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;

  if (fd >= 0)
    close (fd);
  return is_held;
}
