#include "app/core/session/writer.h"

#include "app/core/session/event-writer.h"
#include "app/core/session/migrations.h"
#include "app/core/session/reserve.h"
#include "app/core/session/run-writer.h"
#include "app/core/session/streams.h"
#include "proto/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <math.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SETTLE_TRIES 25
#define SETTLE_PAUSE_US 20000
/* More than a row of each usually takes. */
#define FRAME_ROW_BYTES 40
#define SAMPLE_ROW_BYTES 48
#define OTHER_ROW_BYTES 400

typedef enum
{
  PUT_MOTOR,
  PUT_UNIT,
  PUT_COUNT,
  PUT_EVENT,
  PUT_PARAMETER,
  PUT_END,
  PUT_CLOSED,
  N_STATEMENTS,
} Statement;

struct SbWriter
{
  int lock_fd;
  sqlite3 *db;
  sqlite3_stmt *statements[N_STATEMENTS];
  SbStreams *streams;
  SbRunWriter *runs;
  SbReserve *reserve; /* NULL for a log */
  GArray *n_samples;  /* gint64, by handle */
  gint64 n_frames;
  gint64 connection;
  gint64 motor_base; /* a motor's row is this plus its handle */
  gint64 offset_us;  /* from the clock to the session's time */

  gint64 end_us;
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
                 _ ("%s exists already. Choose another name, or add --force to replace it."), name);
  else if (self->lock_fd < 0 || fstat (self->lock_fd, &status) != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("Cannot write %s: %s. Choose a folder that exists and is writable."), name,
                 g_strerror (errno));
  else if (!S_ISREG (status.st_mode))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s is not a file. Give a session file."),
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

/* A later connection follows at the distance that the wall clock shows, and never overlaps. */
static gboolean
add_connection (SbWriter *self, const SbOrigin *origin, GError **error)
{
  g_autoptr (sqlite3_stmt) insert = NULL;
  g_autoptr (sqlite3_stmt) past =
      sb_schema_query (self->db,
                       "SELECT count(*), max(started_unix_us - start_us), (SELECT max(id) FROM "
                       "motors), max(max(end_us), "
                       "(SELECT ifnull(max(time_us), 0) FROM frames), (SELECT ifnull(max(time_us), "
                       "0) FROM readings)) FROM connections",
                       error);

  if (past == NULL)
    return FALSE;
  if (sqlite3_column_int (past, 0) > 0)
    self->end_us = sb_schema_get_time_us (past, 3) + 1;
  if (sb_schema_get_time_us (past, 1) > 0)
    self->end_us = MAX (self->end_us, origin->unix_us - sb_schema_get_time_us (past, 1));
  self->motor_base = sqlite3_column_int (past, 2);
  self->offset_us = self->end_us - origin->now_us;

  insert = sb_schema_prepare (
      self->db,
      "INSERT INTO connections (bus, medium, program, started_unix_us, timed, start_us, end_us) "
      "VALUES (?, ?, 'Servobench " SB_VERSION "', nullif(?, 0), ?, ?5, ?5)",
      error);
  if (insert == NULL)
    return FALSE;
  sb_schema_bind_text (insert, 1, origin->bus);
  sb_schema_bind_text (insert, 2, origin->medium == SB_MEDIUM_CAN ? "can" : "rs485");
  sqlite3_bind_int64 (insert, 3, origin->unix_us);
  sqlite3_bind_int (insert, 4, origin->timed);
  sqlite3_bind_int64 (insert, 5, self->end_us);
  if (!sb_schema_run (insert))
    return sb_schema_fail (self->db, error);
  self->connection = sqlite3_last_insert_rowid (self->db);
  self->streams = sb_streams_new (self->db, origin->medium, self->motor_base, self->end_us,
                                  self->offset_us, error);
  return self->streams != NULL;
}

/* It is marked as open first, since a disk that fails later may take no word of that. */
static gboolean
begin_connection (SbWriter *self, const SbOrigin *origin, GError **error)
{
  return sb_schema_execute (self->db, "BEGIN IMMEDIATE", error) &&
         sb_migrations_apply (self->db, error) && add_connection (self, origin, error) &&
         (origin->is_log ||
          sb_schema_execute (
              self->db, "REPLACE INTO properties SELECT 'open.' || max(id), 1 FROM connections",
              error)) &&
         (!origin->is_automatic ||
          sb_schema_execute (self->db, "INSERT INTO properties VALUES ('automatic', 1)", error)) &&
         sb_schema_execute (self->db, "COMMIT", error);
}

SbWriter *
sb_writer_open (const char *path, SbFileMode mode, const SbOrigin *origin, GError **error)
{
  const char *const sql[N_STATEMENTS] = {
    [PUT_MOTOR] = "REPLACE INTO motors VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
    [PUT_UNIT] = ("REPLACE INTO properties VALUES ('unit.' || ?1, ?2), ('label.' || ?1, ?3), "
                  "('offset.' || ?1, ?4)"),
    [PUT_CLOSED] = "DELETE FROM properties WHERE name = 'open.' || ?",
    [PUT_COUNT] = "UPDATE motors SET samples = ? WHERE id = ?",
    [PUT_EVENT] = sb_event_writer_sql,
    [PUT_PARAMETER] = "INSERT INTO parameters VALUES (?,?,?,?,?,?)",
    [PUT_END] = "UPDATE connections SET end_us = ?, frames = ?, dropped = ? WHERE id = ?",
  };
  SbWriter *self = g_new0 (SbWriter, 1);
  gboolean sound;

  self->n_samples = g_array_new (FALSE, TRUE, sizeof (gint64));
  sound = open_file (self, path, mode, !origin->is_log, error) &&
          begin_connection (self, origin, error) &&
          sb_schema_execute (
              self->db, origin->is_log ? "PRAGMA synchronous = OFF" : "PRAGMA synchronous = NORMAL",
              error);
  if (sound && !origin->is_log)
    self->reserve = sb_reserve_new (self->db);
  for (guint i = 0; sound && i < N_STATEMENTS; i++)
    sound = (self->statements[i] = sb_schema_prepare (self->db, sql[i], error)) != NULL;
  if (sound && (self->runs = sb_run_writer_new (self->db, error)) != NULL)
    return self;
  sb_writer_close (self);
  return NULL;
}

void
sb_writer_close (SbWriter *self)
{
  g_clear_pointer (&self->streams, sb_streams_close);
  g_clear_pointer (&self->runs, sb_run_writer_free);
  g_clear_pointer (&self->reserve, sb_reserve_free);
  for (guint i = 0; i < N_STATEMENTS; i++)
    sqlite3_finalize (self->statements[i]);
  if (self->db != NULL && !sqlite3_get_autocommit (self->db))
    sb_schema_execute (self->db, "ROLLBACK", NULL);
  /* A reader stands in the way for as long as its query lasts. */
  for (guint i = 0; self->db != NULL && !sb_schema_settle (self->db) &&
                    sqlite3_errcode (self->db) == SQLITE_BUSY && i < SETTLE_TRIES;
       i++)
    g_usleep (SETTLE_PAUSE_US);
  sqlite3_close (self->db);
  /* Only now: closing any descriptor of a file drops SQLite's locks on it. */
  if (self->lock_fd >= 0)
    close (self->lock_fd);
  g_array_unref (self->n_samples);
  g_free (self);
}

static gint64 *
get_count (GArray *counts, guint handle)
{
  if (handle >= counts->len)
    g_array_set_size (counts, handle + 1);
  return &g_array_index (counts, gint64, handle);
}

/* Beside the motor's row, whose columns are those of the first release. */
static gboolean
put_unit (SbWriter *self, const SbMotor *motor)
{
  sqlite3_stmt *put = self->statements[PUT_UNIT];

  sqlite3_bind_int64 (put, 1, self->motor_base + motor->handle);
  sb_schema_bind_text (put, 2, motor->unit.key);
  sb_schema_bind_text (put, 3, motor->unit.label);
  sqlite3_bind_double (put, 4, motor->unit.offset);
  return motor->unit.key[0] == '\0' || sb_schema_run (put);
}

static gboolean
put_motor (SbWriter *self, const SbMotor *motor)
{
  static const char *const efforts[] = { [SB_EFFORT_IQ] = "iq", [SB_EFFORT_POWER] = "power" };
  sqlite3_stmt *put = self->statements[PUT_MOTOR];
  SbScales scales = sb_motor_get_scales (motor);

  sqlite3_bind_int64 (put, 1, self->motor_base + motor->handle);
  sqlite3_bind_int64 (put, 2, self->connection);
  sqlite3_bind_int (put, 3, motor->id);
  sb_schema_bind_text (put, 4, motor->dialect.protocol->name);
  sqlite3_bind_int64 (put, 5, motor->dialect.traits);
  sqlite3_bind_int (put, 6, motor->simulated);
  sb_schema_bind_text (put, 7, motor->profile.name);
  sb_schema_bind_text (put, 8, motor->identity.model);
  sb_schema_bind_text (put, 9, motor->identity.driver);
  sb_schema_bind_text (put, 10, motor->identity.serial);
  sb_schema_bind_text (put, 11, motor->identity.hardware);
  sb_schema_bind_text (put, 12, motor->identity.firmware);
  sb_schema_bind_text (put, 13, sb_motor_series_get_name (sb_motor_get_series (motor)));
  sqlite3_bind_double (put, 14, sb_motor_get_ratio (motor));
  sb_schema_bind_text (put, 15, efforts[scales.effort]);
  /* SQLite stores NAN as NULL. */
  sqlite3_bind_double (put, 16, scales.amps_per_count);
  sqlite3_bind_double (put, 17, scales.phase_amps_per_count);
  sqlite3_bind_int (put, 18, scales.current_assumed);
  sqlite3_bind_int64 (put, 19, scales.encoder_bits);
  sqlite3_bind_int (put, 20, scales.encoder_assumed);
  sqlite3_bind_int (put, 21, motor->angle_is_counted);
  sqlite3_bind_int64 (put, 22, *get_count (self->n_samples, motor->handle));
  return sb_schema_run (put) && put_unit (self, motor);
}

static gboolean
put_event (SbWriter *self, const SbEvent *event)
{
  self->end_us = MAX (self->end_us, event->time_us + self->offset_us);
  return sb_event_writer_put (self->statements[PUT_EVENT], event, event->time_us + self->offset_us,
                              self->connection,
                              event->motor > 0 ? self->motor_base + event->motor : 0);
}

static gboolean
put_parameter (SbWriter *self, const SbParameterRead *read)
{
  sqlite3_stmt *put = self->statements[PUT_PARAMETER];

  sqlite3_bind_int64 (put, 1, read->time_us + self->offset_us);
  sqlite3_bind_int64 (put, 2, self->motor_base + read->motor);
  sb_schema_bind_text (put, 3, read->parameter);
  sb_schema_bind_text (put, 4, read->store);
  sb_schema_bind_text (put, 5, read->state);
  sqlite3_bind_double (put, 6, read->value);
  return sb_schema_run (put);
}

/* The totals are kept up, so that opening a session never has to count its rows. */
static gboolean
put_totals (SbWriter *self, const SbBatch *batch, GArray *n_samples, guint64 n_dropped)
{
  sqlite3_stmt *count = self->statements[PUT_COUNT];
  sqlite3_stmt *end = self->statements[PUT_END];
  gboolean sound = TRUE;

  for (guint i = 0; i < batch->samples->len; i++)
    {
      const SbSample *sample = &g_array_index (batch->samples, SbSample, i);

      *get_count (n_samples, sample->motor) += !isnan (sample->values[SB_CHANNEL_SPEED]);
    }
  for (guint handle = 1; sound && handle < n_samples->len; handle++)
    {
      sqlite3_bind_int64 (count, 1, *get_count (n_samples, handle));
      sqlite3_bind_int64 (count, 2, self->motor_base + handle);
      sound = sb_schema_run (count);
    }
  sqlite3_bind_int64 (end, 1, MAX (self->end_us, sb_streams_get_end_us (self->streams)));
  sqlite3_bind_int64 (end, 2, self->n_frames + batch->frames->len);
  sqlite3_bind_int64 (end, 3, (gint64) n_dropped);
  sqlite3_bind_int64 (end, 4, self->connection);
  return sound && sb_schema_run (end);
}

static gboolean
put_batch (SbWriter *self, SbBatch *batch)
{
  gboolean sound = sb_streams_put (self->streams, batch->frames, batch->samples);

  for (guint i = 0; sound && i < batch->motors->len; i++)
    sound = put_motor (self, &g_array_index (batch->motors, SbMotor, i));
  for (guint i = 0; sound && i < batch->events->len; i++)
    sound = put_event (self, &g_array_index (batch->events, SbEvent, i));
  for (guint i = 0; sound && i < batch->runs->len; i++)
    sound = sb_run_writer_put (self->runs, &g_array_index (batch->runs, SbRun, i), self->motor_base,
                               self->offset_us);
  for (guint i = 0; sound && i < batch->parameters->len; i++)
    sound = put_parameter (self, &g_array_index (batch->parameters, SbParameterRead, i));
  return sound;
}

static gboolean
put_closed (SbWriter *self)
{
  sqlite3_bind_int64 (self->statements[PUT_CLOSED], 1, self->connection);
  return sb_schema_run (self->statements[PUT_CLOSED]);
}

static gboolean
commit (SbWriter *self, SbBatch *batch, guint64 n_dropped, gboolean closes, GError **error)
{
  g_autoptr (GArray) n_samples = g_array_copy (self->n_samples);

  if (sb_schema_execute (self->db, "BEGIN IMMEDIATE", NULL) && put_batch (self, batch) &&
      put_totals (self, batch, n_samples, n_dropped) && (!closes || put_closed (self)) &&
      sb_schema_execute (self->db, "COMMIT", NULL))
    {
      g_array_unref (self->n_samples);
      self->n_samples = g_steal_pointer (&n_samples);
      self->n_frames += batch->frames->len;
      return TRUE;
    }
  sb_schema_fail (self->db, error);
  sb_schema_execute (self->db, "ROLLBACK", NULL);
  sb_streams_forget (self->streams);
  return FALSE;
}

gboolean
sb_writer_write (SbWriter *self, SbBatch *batch, guint64 n_dropped, GError **error)
{
  gsize n_others = batch->events->len + batch->runs->len + batch->parameters->len;
  gsize n_bytes = (gsize) batch->frames->len * FRAME_ROW_BYTES +
                  (gsize) batch->samples->len * SAMPLE_ROW_BYTES + n_others * OTHER_ROW_BYTES;

  return (self->reserve == NULL || sb_reserve_make_room (self->reserve, n_bytes, error)) &&
         commit (self, batch, n_dropped, FALSE, error);
}

void
sb_writer_count_loss (SbWriter *self, guint64 n_dropped)
{
  SbBatch nothing;

  sb_batch_init (&nothing);
  commit (self, &nothing, n_dropped, FALSE, NULL);
  sb_batch_clear (&nothing);
}

gboolean
sb_writer_finish (SbWriter *self,
                  SbBatch *batch,
                  guint64 n_dropped,
                  gboolean is_accounted,
                  GError **error)
{
  if (commit (self, batch, n_dropped, is_accounted, error))
    return TRUE;
  sb_writer_count_loss (self, n_dropped);
  return FALSE;
}
