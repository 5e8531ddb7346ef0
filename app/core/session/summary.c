#include "app/core/session/summary.h"

#include "app/core/session/schema.h"
#include "app/core/text.h"

static void
clear_motor (gpointer data)
{
  SbSummaryMotor *motor = data;

  g_free (motor->protocol);
  g_free (motor->name);
  g_free (motor->model);
}

void
sb_summary_free (SbSummary *self)
{
  g_array_unref (self->motors);
  g_free (self->bus);
  g_free (self);
}

static char *
get_text (sqlite3_stmt *row, int column)
{
  const char *text = (const char *) sqlite3_column_text (row, column);

  return text != NULL ? sb_text_make_printable (text) : NULL;
}

static gboolean
read_totals (SbSummary *self, sqlite3 *db, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_query (
      db,
      "SELECT (SELECT bus FROM connections ORDER BY id LIMIT 1), min(started_unix_us),"
      "  max(end_us) / 1e6, total(dropped), (SELECT count(*) FROM frames),"
      "  (SELECT count(*) FROM events) FROM connections",
      error);

  if (row == NULL)
    return FALSE;
  self->bus = get_text (row, 0);
  self->started_unix_us = sqlite3_column_int64 (row, 1);
  self->duration_s = sqlite3_column_double (row, 2);
  self->n_dropped = sqlite3_column_int64 (row, 3);
  self->n_frames = sqlite3_column_int64 (row, 4);
  self->n_events = sqlite3_column_int64 (row, 5);
  return TRUE;
}

/* A motor has a row for each connection; the last one names it. */
static gboolean
read_motors (SbSummary *self, sqlite3 *db, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      db,
      "SELECT motor_id, protocol, name, model, simulated, total(n), max(id) FROM motors LEFT JOIN"
      "  (SELECT motor, count(speed_ddps) AS n FROM readings GROUP BY motor) ON motor = id"
      "  GROUP BY motor_id, protocol ORDER BY motor_id, protocol",
      error);
  int result;

  if (row == NULL)
    return FALSE;
  while ((result = sqlite3_step (row)) == SQLITE_ROW)
    {
      SbSummaryMotor motor = { sqlite3_column_int (row, 0), get_text (row, 1),
                               get_text (row, 2),           get_text (row, 3),
                               sqlite3_column_int (row, 4), sqlite3_column_int64 (row, 5) };

      self->n_samples += motor.n_samples;
      g_array_append_val (self->motors, motor);
    }
  return result == SQLITE_DONE || sb_schema_fail (db, error);
}

SbSummary *
sb_summary_read (const char *path, GError **error)
{
  g_autoptr (sqlite3) db = sb_schema_open (path, FALSE, error);
  g_autoptr (SbSummary) self = g_new0 (SbSummary, 1);

  self->motors = g_array_new (FALSE, FALSE, sizeof (SbSummaryMotor));
  g_array_set_clear_func (self->motors, clear_motor);
  if (db == NULL || !sb_schema_execute (db, "BEGIN", error) || !read_totals (self, db, error) ||
      !read_motors (self, db, error))
    return NULL;
  return g_steal_pointer (&self);
}
