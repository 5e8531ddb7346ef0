#include "app/core/session/writer.h"

#include "app/core/session/migrations.h"
#include "app/core/session/reserve.h"
#include "proto/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SETTLE_TRIES 25
#define SETTLE_PAUSE_US 20000
/* More than a row of each usually takes. */
#define FRAME_ROW_BYTES 40
#define SAMPLE_ROW_BYTES 48
#define OTHER_ROW_BYTES 400
#define N_BUS_NUMBERS (G_MAXUINT8 + 1)

/* What frames are marked with. It stays with its name for the whole session. */
typedef struct
{
  char *name; /* "" for buses without one; NULL if it has never been used */
  SbConnectionWriter *holder;
} BusNumber;

struct SbWriter
{
  int lock_fd;
  sqlite3 *db;
  SbOrigin origin;
  SbStreams *streams;
  SbReserve *reserve; /* NULL for a log */
  GPtrArray *connections;
  BusNumber numbers[N_BUS_NUMBERS];
  gint64 offset_us; /* from the clock to the session's time */
  gint64 last_connection;
  gint64 last_motor_row;
  guint last_run;
};

static gboolean
open_file (SbWriter *self, const char *path, SbFileMode mode, gboolean with_log, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  struct stat status;

  self->lock_fd = open (path,
                        O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK |
                            (mode <= SB_FILE_AUTOMATIC ? O_EXCL : 0),
                        0666);
  if (self->lock_fd < 0 && errno == EEXIST)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s already exists. Choose another name, or add --force to replace it."), name);
  else if (self->lock_fd < 0 || fstat (self->lock_fd, &status) != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("Cannot write %s: %s. Choose a folder that exists and is writable."), name,
                 g_strerror (errno));
  else if (!S_ISREG (status.st_mode))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s is not a file. Choose a session file."),
                 name);
  else if (flock (self->lock_fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    g_set_error (error, SB_ERROR, SB_ERROR_BUSY,
                 _ ("%s is still being recorded. Wait, or choose another name."), name);
  else if (mode == SB_FILE_APPEND && status.st_size > 0)
    self->db = sb_schema_open_to_write (path, error);
  else if (ftruncate (self->lock_fd, 0) != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot replace %s: %s."), name,
                 g_strerror (errno));
  else
    {
      sb_schema_remove_journals (path);
      self->db = sb_schema_create (path, with_log, error);
    }
  return self->db != NULL;
}

/* A later recording follows at the distance that the wall clock shows, and never overlaps. */
static gboolean
read_past (SbWriter *self, GError **error)
{
  g_autoptr (sqlite3_stmt) past = sb_schema_query (
      self->db,
      "SELECT max(id), max(started_unix_us - start_us), (SELECT max(id) FROM motors),"
      "  max(max(end_us), (SELECT ifnull(max(time_us), 0) FROM frames),"
      "    (SELECT ifnull(max(time_us), 0) FROM readings)),"
      "  (SELECT max(id) FROM runs WHERE id BETWEEN 1 AND 1 << 30) FROM connections",
      error);
  gint64 start_us = 0;

  if (past == NULL)
    return FALSE;
  if (sqlite3_column_type (past, 0) != SQLITE_NULL)
    start_us = sb_schema_get_time_us (past, 3) + 1;
  if (sb_schema_get_time_us (past, 1) > 0)
    start_us = MAX (start_us, self->origin.unix_us - sb_schema_get_time_us (past, 1));
  self->offset_us = start_us - self->origin.now_us;
  self->last_connection = sqlite3_column_int (past, 0);
  self->last_motor_row = sqlite3_column_int (past, 2);
  self->last_run = sqlite3_column_int (past, 4);
  self->streams = sb_streams_new (self->db, self->last_motor_row, start_us, error);
  return self->streams != NULL;
}

/* The interfaces of a log took the numbers from 0 up. */
static gboolean
read_bus_numbers (SbWriter *self, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      self->db, "SELECT bus_number, bus_name, bus GLOB 'log:*' FROM connections", error);

  while (row != NULL && sqlite3_step (row) == SQLITE_ROW)
    {
      guint first = (guint8) sqlite3_column_int (row, 0);
      guint last = sqlite3_column_int (row, 2) ? SB_SESSION_MAX_INTERFACES - 1 : first;

      for (guint i = first; i <= last; i++)
        if (self->numbers[i].name == NULL)
          self->numbers[i].name = g_strdup (sb_schema_get_text (row, 1));
    }
  return row != NULL && sb_schema_finish (row, error);
}

static gboolean
begin_recording (SbWriter *self, GError **error)
{
  const char *sync =
      self->origin.is_log ? "PRAGMA synchronous = OFF" : "PRAGMA synchronous = NORMAL";

  return sb_schema_execute (self->db, sync, error) &&
         sb_schema_execute (self->db, "BEGIN IMMEDIATE", error) &&
         sb_migrations_apply (self->db, error) && read_past (self, error) &&
         read_bus_numbers (self, error) &&
         sb_schema_execute (self->db,
                            "REPLACE INTO properties (name, value)"
                            "  SELECT 'recording', ifnull(max(id), 0) + 1 FROM connections",
                            error) &&
         (!self->origin.is_automatic ||
          sb_schema_execute (
              self->db, "INSERT INTO properties (name, value) VALUES ('automatic', 1)", error)) &&
         sb_schema_execute (self->db, "COMMIT", error);
}

SbWriter *
sb_writer_open (const char *path, SbFileMode mode, const SbOrigin *origin, GError **error)
{
  SbWriter *self = g_new0 (SbWriter, 1);

  self->origin = *origin;
  self->connections = g_ptr_array_new_with_free_func ((GDestroyNotify) sb_connection_writer_free);
  if (!open_file (self, path, mode, !origin->is_log, error) || !begin_recording (self, error))
    {
      sb_writer_close (self);
      return NULL;
    }
  if (!origin->is_log)
    self->reserve = sb_reserve_new (self->db);
  return self;
}

void
sb_writer_close (SbWriter *self)
{
  if (self->db != NULL && !sqlite3_get_autocommit (self->db))
    sb_schema_execute (self->db, "ROLLBACK", NULL);
  g_ptr_array_unref (self->connections);
  g_clear_pointer (&self->streams, sb_streams_close);
  g_clear_pointer (&self->reserve, sb_reserve_free);
  /* A reader stands in the way for as long as its query lasts. */
  for (guint i = 0; self->db != NULL && !sb_schema_settle (self->db) &&
                    sqlite3_errcode (self->db) == SQLITE_BUSY && i < SETTLE_TRIES;
       i++)
    g_usleep (SETTLE_PAUSE_US);
  sqlite3_close (self->db);
  /* Only now: closing any descriptor of a file drops SQLite's locks on it. */
  if (self->lock_fd >= 0)
    close (self->lock_fd);
  for (guint i = 0; i < N_BUS_NUMBERS; i++)
    g_free (self->numbers[i].name);
  g_free (self);
}

guint
sb_writer_get_last_run (const SbWriter *self)
{
  return self->last_run;
}

/* Of a free one that has that name; N_BUS_NUMBERS for none. */
static guint
find_number (const SbWriter *self, const char *name)
{
  guint i = 0;

  while (i < N_BUS_NUMBERS &&
         (self->numbers[i].holder != NULL || g_strcmp0 (self->numbers[i].name, name) != 0))
    i++;
  return i;
}

SbConnectionWriter *
sb_writer_add_connection (SbWriter *self, const SbConnectionInfo *info, GError **error)
{
  const char *name = info->name != NULL ? info->name : "";
  guint known = find_number (self, name);
  guint number = known < N_BUS_NUMBERS ? known : find_number (self, NULL);
  gint64 delay_us = MAX (info->start_us - self->origin.now_us, 0);
  SbConnectionRow row = {
    .id = self->last_connection + 1,
    .bus = info->address,
    .bus_name = info->name,
    .bus_number = number,
    .medium = info->medium,
    .timed = self->origin.timed,
    .started_unix_us = self->origin.unix_us != 0 ? self->origin.unix_us + delay_us : 0,
    .start_us = self->origin.now_us + self->offset_us + delay_us,
    .offset_us = self->offset_us,
  };
  SbConnectionWriter *connection;

  if (number == N_BUS_NUMBERS)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("A session holds at most %d buses. Start a new one."), N_BUS_NUMBERS);
      return NULL;
    }
  connection = sb_connection_writer_new (self->db, &row, &self->last_motor_row, error);
  if (connection == NULL)
    return NULL;
  g_debug ("Recording %s as connection %" G_GINT64_FORMAT ", bus number %u", info->address, row.id,
           number);
  g_ptr_array_add (self->connections, connection);
  g_free (self->numbers[number].name);
  self->numbers[number] = (BusNumber){ g_strdup (name), connection };
  self->last_connection++;
  return connection;
}

void
sb_writer_end_connection (SbWriter *self, SbConnectionWriter *connection)
{
  BusNumber *number = &self->numbers[sb_connection_writer_get_bus_number (connection)];

  if (number->holder == connection)
    number->holder = NULL;
}

void
sb_writer_remove_connection (SbWriter *self, SbConnectionWriter *connection)
{
  sb_writer_end_connection (self, connection);
  g_ptr_array_remove (self->connections, connection);
}

static gboolean
put_shares (SbWriter *self, const SbShare *shares, guint n_shares)
{
  g_autofree SbStreamSource **sources = g_new (SbStreamSource *, n_shares);
  const SbShare *end = shares + n_shares;
  gboolean sound;

  for (guint i = 0; i < n_shares; i++)
    sources[i] = sb_connection_writer_begin (shares[i].connection, shares[i].batch);
  sound = sb_streams_put (self->streams, sources, n_shares);
  for (const SbShare *next = shares; sound && next < end; next++)
    sound = sb_connection_writer_put (next->connection, next->batch, next->n_dropped, next->closes);
  return sound;
}

gboolean
sb_writer_write_to_reserve (SbWriter *self, const SbShare *shares, guint n_shares, GError **error)
{
  if (sb_schema_execute (self->db, "BEGIN IMMEDIATE", NULL) &&
      put_shares (self, shares, n_shares) && sb_schema_execute (self->db, "COMMIT", NULL))
    {
      for (guint i = 0; i < n_shares; i++)
        sb_connection_writer_confirm (shares[i].connection, shares[i].batch);
      return TRUE;
    }
  sb_schema_fail (self->db, error);
  sb_schema_execute (self->db, "ROLLBACK", NULL);
  sb_streams_forget (self->streams);
  return FALSE;
}

gboolean
sb_writer_write (SbWriter *self, const SbShare *shares, guint n_shares, GError **error)
{
  gsize n_bytes = 0;

  for (guint i = 0; i < n_shares; i++)
    {
      const SbBatch *batch = shares[i].batch;
      gsize n_others = batch->events->len + batch->runs->len + batch->parameters->len;

      n_bytes += (gsize) batch->frames->len * FRAME_ROW_BYTES +
                 (gsize) batch->samples->len * SAMPLE_ROW_BYTES + n_others * OTHER_ROW_BYTES;
    }
  return (self->reserve == NULL ||
          sb_reserve_make_room (self->reserve, n_bytes, self->connections->len, error)) &&
         sb_writer_write_to_reserve (self, shares, n_shares, error);
}
