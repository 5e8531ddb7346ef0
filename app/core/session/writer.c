#include "app/core/session/writer.h"

#include "app/core/session/schema.h"
#include "proto/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <math.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum
{
  PUT_MOTOR,
  PUT_FRAME,
  PUT_READING,
  PUT_EVENT,
  PUT_RUN,
  PUT_GAIN,
  PUT_PARAMETER,
  PUT_END,
  N_STATEMENTS,
} Statement;

struct SbWriter
{
  int lock_fd;
  sqlite3 *db;
  sqlite3_stmt *statements[N_STATEMENTS];
  gboolean is_can;
  gint64 connection;
  gint64 motor_base; /* a motor's row is this plus its handle */
  gint64 offset_us;  /* from the clock to the session's time */
  gint64 last_frame_us;
  gint64 end_us;
};

void
sb_batch_init (SbBatch *self)
{
  self->motors = g_array_new (FALSE, FALSE, sizeof (SbMotor));
  self->frames = g_array_new (FALSE, FALSE, sizeof (SbFrame));
  self->samples = g_array_new (FALSE, FALSE, sizeof (SbSample));
  self->events = g_array_new (FALSE, FALSE, sizeof (SbEvent));
  self->runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  self->parameters = g_array_new (FALSE, FALSE, sizeof (SbParameterRead));
}

void
sb_batch_clear (SbBatch *self)
{
  g_array_unref (self->motors);
  g_array_unref (self->frames);
  g_array_unref (self->samples);
  g_array_unref (self->events);
  g_array_unref (self->runs);
  g_array_unref (self->parameters);
}

/* A journal left by the file that was here would be played into the new one. */
static void
remove_journals (const char *path)
{
  static const char *const suffixes[] = { "-wal", "-shm", "-journal" };

  for (guint i = 0; i < G_N_ELEMENTS (suffixes); i++)
    {
      g_autofree char *journal = g_strconcat (path, suffixes[i], NULL);

      unlink (journal);
    }
}

static gboolean
open_file (SbWriter *self, const char *path, SbFileMode mode, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  struct stat status;

  self->lock_fd = open (path,
                        O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK |
                            (mode == SB_FILE_NEW ? O_EXCL : 0),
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
    self->db = sb_schema_open (path, TRUE, error);
  else if (ftruncate (self->lock_fd, 0) != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot replace %s: %s."), name,
                 g_strerror (errno));
  else
    {
      remove_journals (path);
      self->db = sb_schema_create (path, error);
    }
  return self->db != NULL;
}

static void
bind_text (sqlite3_stmt *statement, int index, const char *text)
{
  sqlite3_bind_text (statement, index, text != NULL && *text != '\0' ? text : NULL, -1,
                     SQLITE_STATIC);
}

static gboolean
run (sqlite3_stmt *statement)
{
  sqlite3_step (statement);
  return sqlite3_reset (statement) == SQLITE_OK;
}

/* A later connection follows at the distance that the wall clock shows, and never overlaps. */
static gboolean
add_connection (SbWriter *self, const SbAddress *address, gint64 now_us, GError **error)
{
  g_autofree char *bus = sb_address_to_string (address);
  g_autoptr (sqlite3_stmt) insert = NULL;
  g_autoptr (sqlite3_stmt) past =
      sb_schema_query (self->db,
                       "SELECT min(started_unix_us), max(end_us), (SELECT max(id) FROM motors) "
                       "FROM connections",
                       error);
  gint64 unix_us = g_get_real_time ();

  if (past == NULL)
    return FALSE;
  if (sqlite3_column_type (past, 0) != SQLITE_NULL)
    self->end_us =
        MAX (unix_us - sqlite3_column_int64 (past, 0), sqlite3_column_int64 (past, 1) + 1);
  self->motor_base = sqlite3_column_int64 (past, 2);
  self->offset_us = self->end_us - now_us;
  self->last_frame_us = self->end_us - 1;

  insert = sb_schema_prepare (self->db,
                              "INSERT INTO connections (bus, program, started_unix_us, start_us, "
                              "end_us) VALUES (?1, 'Servobench " SB_VERSION "', ?2, ?3, ?3)",
                              error);
  if (insert == NULL)
    return FALSE;
  bind_text (insert, 1, bus);
  sqlite3_bind_int64 (insert, 2, unix_us);
  sqlite3_bind_int64 (insert, 3, self->end_us);
  if (!run (insert))
    return sb_schema_fail (self->db, error);
  self->connection = sqlite3_last_insert_rowid (self->db);
  return TRUE;
}

SbWriter *
sb_writer_open (const char *path,
                SbFileMode mode,
                const SbAddress *address,
                gint64 now_us,
                GError **error)
{
  static const char *const sql[N_STATEMENTS] = {
    [PUT_MOTOR] = "REPLACE INTO motors VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
    [PUT_FRAME] = "INSERT INTO frames VALUES (?,?,?,?)",
    [PUT_READING] = "INSERT OR IGNORE INTO readings VALUES (?,?,?,?,?,?,?,?,?,?,?)",
    [PUT_EVENT] = "INSERT INTO events VALUES (NULL,?,?,?,?,?,?,?,?,?)",
    /* With the scales of the moment, as its figures do not follow a later change of profile. */
    [PUT_RUN] = ("INSERT INTO runs SELECT NULL,?,?,?,?,?,?,?,?,?,?,?,?,?, ratio, amps_per_count "
                 "FROM motors WHERE id = ?2"),
    [PUT_PARAMETER] = "INSERT INTO parameters VALUES (?,?,?,?,?,?)",
    [PUT_GAIN] = "INSERT INTO run_gains VALUES (?,?,?,?)",
    [PUT_END] = "UPDATE connections SET end_us = ?, dropped = ? WHERE id = ?",
  };
  SbWriter *self = g_new0 (SbWriter, 1);
  gboolean sound;

  self->is_can = sb_address_get_medium (address) == SB_MEDIUM_CAN;
  /* With a write-ahead log a crash loses no finished batch, and others can read meanwhile. */
  sound = open_file (self, path, mode, error) &&
          sb_schema_execute (self->db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL",
                             error) &&
          add_connection (self, address, now_us, error);
  for (guint i = 0; sound && i < N_STATEMENTS; i++)
    sound = (self->statements[i] = sb_schema_prepare (self->db, sql[i], error)) != NULL;
  if (sound)
    return self;
  sb_writer_close (self);
  return NULL;
}

void
sb_writer_close (SbWriter *self)
{
  for (guint i = 0; i < N_STATEMENTS; i++)
    sqlite3_finalize (self->statements[i]);
  if (self->db != NULL)
    sb_schema_execute (self->db, "PRAGMA journal_mode = DELETE", NULL);
  sqlite3_close (self->db);
  /* Only now: closing any descriptor of a file drops SQLite's locks on it. */
  if (self->lock_fd >= 0)
    close (self->lock_fd);
  g_free (self);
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
  bind_text (put, 4, motor->dialect.protocol->name);
  sqlite3_bind_int64 (put, 5, motor->dialect.traits);
  sqlite3_bind_int (put, 6, motor->simulated);
  bind_text (put, 7, motor->profile.name);
  bind_text (put, 8, motor->identity.model);
  bind_text (put, 9, motor->identity.serial);
  bind_text (put, 10, motor->identity.hardware);
  bind_text (put, 11, motor->identity.firmware);
  bind_text (put, 12, sb_series_get_name (sb_motor_get_series (motor)));
  sqlite3_bind_double (put, 13, sb_motor_get_ratio (motor));
  bind_text (put, 14, efforts[scales.effort]);
  /* SQLite stores NAN as NULL. */
  sqlite3_bind_double (put, 15, scales.amps_per_count);
  sqlite3_bind_double (put, 16, scales.phase_amps_per_count);
  sqlite3_bind_int (put, 17, scales.current_assumed);
  sqlite3_bind_int64 (put, 18, scales.encoder_bits);
  sqlite3_bind_int (put, 19, scales.encoder_assumed);
  return run (put);
}

static gboolean
put_frame (SbWriter *self, const SbFrame *frame)
{
  sqlite3_stmt *put = self->statements[PUT_FRAME];

  /* Frames that came in one read have one time; a microsecond apart, they keep their order. */
  self->last_frame_us = MAX (frame->time_us + self->offset_us, self->last_frame_us + 1);
  self->end_us = MAX (self->end_us, self->last_frame_us);
  sqlite3_bind_int64 (put, 1, self->last_frame_us);
  sqlite3_bind_int (put, 2, frame->flags);
  if (self->is_can)
    sqlite3_bind_int64 (put, 3, frame->can_id);
  sqlite3_bind_blob (put, 4, frame->data, frame->length, SQLITE_STATIC);
  return run (put);
}

static gboolean
put_reading (SbWriter *self, const SbSample *sample)
{
  static const double counts_per_unit[SB_N_CHANNELS] = { 1, 10, 1000, 10, 100, 100, 1, 1, 1 };
  sqlite3_stmt *put = self->statements[PUT_READING];
  gint64 time_us = sample->time_us + self->offset_us;

  sqlite3_bind_int64 (put, 2, self->motor_base + sample->motor);
  for (int i = 0; i < SB_N_CHANNELS; i++)
    sqlite3_bind_double (put, 3 + i, round (sample->values[i] * counts_per_unit[i]));
  do
    {
      self->end_us = MAX (self->end_us, time_us);
      sqlite3_bind_int64 (put, 1, time_us++);
      if (!run (put))
        return FALSE;
    }
  while (sqlite3_changes (self->db) == 0);
  return TRUE;
}

static gboolean
put_event (SbWriter *self, const SbEvent *event)
{
  sqlite3_stmt *put = self->statements[PUT_EVENT];

  self->end_us = MAX (self->end_us, event->time_us + self->offset_us);
  sqlite3_clear_bindings (put);
  sqlite3_bind_int64 (put, 1, event->time_us + self->offset_us);
  if (event->motor > 0)
    sqlite3_bind_int64 (put, 2, self->motor_base + event->motor);
  bind_text (put, 3, sb_event_kind_get_name (event->kind));
  bind_text (put, 4, event->text);
  bind_text (put, 5, event->parameter);
  bind_text (put, 6, event->store);
  sqlite3_bind_double (put, 7, event->old_value);
  sqlite3_bind_double (put, 8, event->new_value);
  bind_text (put, 9, event->result);
  return run (put);
}

static gboolean
put_run (SbWriter *self, const SbRun *test)
{
  const SbStepFigures *figures = &test->figures;
  const double numbers[] = { test->duration_s,
                             test->from,
                             test->to,
                             figures->rise_time_s,
                             figures->overshoot_pct,
                             figures->settling_time_s,
                             figures->steady_error,
                             test->peak_current_a,
                             figures->sample_rate_hz };
  g_auto (GStrv) names = sb_run_list_doubts (test);
  g_autofree char *doubts = g_strjoinv (",", names);
  sqlite3_stmt *put = self->statements[PUT_RUN];
  gboolean sound;

  sqlite3_bind_int64 (put, 1, test->time_us + self->offset_us);
  sqlite3_bind_int64 (put, 2, self->motor_base + test->motor);
  bind_text (put, 3, sb_loop_get_name (test->loop));
  for (int i = 0; i < (int) G_N_ELEMENTS (numbers); i++)
    sqlite3_bind_double (put, 4 + i, numbers[i]);
  bind_text (put, 4 + G_N_ELEMENTS (numbers), doubts);
  sound = run (put);

  put = self->statements[PUT_GAIN];
  sqlite3_bind_int64 (put, 1, sqlite3_last_insert_rowid (self->db));
  for (guint i = 0; sound && i < test->n_gains; i++)
    {
      const SbGain *gain = &test->gains[i];

      bind_text (put, 2, gain->parameter->meaning->name);
      sqlite3_bind_double (put, 3, gain->raw / gain->parameter->counts_per_unit);
      sqlite3_bind_int (put, 4, gain->presumed);
      sound = run (put);
    }
  return sound;
}

static gboolean
put_parameter (SbWriter *self, const SbParameterRead *read)
{
  sqlite3_stmt *put = self->statements[PUT_PARAMETER];

  sqlite3_bind_int64 (put, 1, read->time_us + self->offset_us);
  sqlite3_bind_int64 (put, 2, self->motor_base + read->motor);
  bind_text (put, 3, read->parameter);
  bind_text (put, 4, read->store);
  bind_text (put, 5, read->state);
  sqlite3_bind_double (put, 6, read->value);
  return run (put);
}

static gboolean
put_batch (SbWriter *self, const SbBatch *batch, guint64 n_dropped)
{
  sqlite3_stmt *end = self->statements[PUT_END];
  gboolean sound = TRUE;

  for (guint i = 0; sound && i < batch->motors->len; i++)
    sound = put_motor (self, &g_array_index (batch->motors, SbMotor, i));
  for (guint i = 0; sound && i < batch->frames->len; i++)
    sound = put_frame (self, &g_array_index (batch->frames, SbFrame, i));
  for (guint i = 0; sound && i < batch->samples->len; i++)
    sound = put_reading (self, &g_array_index (batch->samples, SbSample, i));
  for (guint i = 0; sound && i < batch->events->len; i++)
    sound = put_event (self, &g_array_index (batch->events, SbEvent, i));
  for (guint i = 0; sound && i < batch->runs->len; i++)
    sound = put_run (self, &g_array_index (batch->runs, SbRun, i));
  for (guint i = 0; sound && i < batch->parameters->len; i++)
    sound = put_parameter (self, &g_array_index (batch->parameters, SbParameterRead, i));
  sqlite3_bind_int64 (end, 1, self->end_us);
  sqlite3_bind_int64 (end, 2, (gint64) n_dropped);
  sqlite3_bind_int64 (end, 3, self->connection);
  return sound && run (end);
}

gboolean
sb_writer_write (SbWriter *self, const SbBatch *batch, guint64 n_dropped, GError **error)
{
  if (sb_schema_execute (self->db, "BEGIN IMMEDIATE", NULL) && put_batch (self, batch, n_dropped) &&
      sb_schema_execute (self->db, "COMMIT", NULL))
    return TRUE;
  sb_schema_fail (self->db, error);
  sb_schema_execute (self->db, "ROLLBACK", NULL);
  return FALSE;
}
