#include "app/core/session/history.h"

#include "app/core/session/overview.h"

#include <math.h>

#define N_EDGE_ROWS "64"
/* Without an event to say so, a gap is a silence far longer than the one before. */
#define GAP_MIN_US 750000
#define GAP_INTERVALS 8

typedef struct
{
  GArray *points;
  gboolean is_open; /* a column is under way */
  gint64 column;
  SbPoint low;
  SbPoint high;
} Track;

typedef struct
{
  Track tracks[SB_N_CHANNELS];
  gint64 end_us;
  gint64 interval_us;
  int connection;
  guint next_break;
} Tracks;

typedef struct
{
  gint64 time_us;
  guint handle;   /* 0 for every motor of the connection */
  int connection; /* 0 for whichever is open, in format 1 */
} Break;

struct SbHistory
{
  SbHistoryRequest request;
  gboolean timed;
  guint n_motors;
  Tracks *motors; /* by handle, less 1 */
  GArray *breaks;
  guint64 n_rows;
};

void
sb_history_free (SbHistory *self)
{
  for (guint i = 0; i < self->n_motors * SB_N_CHANNELS; i++)
    g_clear_pointer (&self->motors[i / SB_N_CHANNELS].tracks[i % SB_N_CHANNELS].points,
                     g_array_unref);
  g_array_unref (self->breaks);
  g_free (self->motors);
  g_free (self);
}

static void
close_column (Track *track)
{
  gboolean falls = track->high.time_s < track->low.time_s;

  if (!track->is_open)
    return;
  track->is_open = FALSE;
  g_array_append_vals (track->points, falls ? &track->high : &track->low, 1);
  if (track->high.time_s != track->low.time_s || track->high.value != track->low.value)
    g_array_append_vals (track->points, falls ? &track->low : &track->high, 1);
}

static void
add_value (const SbHistory *self, Track *track, gint64 time_us, double value)
{
  SbPoint point = { (double) time_us / G_USEC_PER_SEC, value };
  gint64 column = time_us / self->request.column_us;

  if (!isfinite (value))
    return;
  if (track->points == NULL)
    track->points = g_array_new (FALSE, FALSE, sizeof (SbPoint));
  if (column != track->column)
    close_column (track);
  if (!track->is_open || value < track->low.value)
    track->low = point;
  if (!track->is_open || value >= track->high.value)
    track->high = point;
  track->is_open = TRUE;
  track->column = column;
}

static void
add_gap (Tracks *motor)
{
  for (Track *track = motor->tracks; track < motor->tracks + SB_N_CHANNELS; track++)
    if (track->is_open)
      {
        close_column (track);
        g_array_append_vals (track->points,
                             &(SbPoint){ MAX (track->low.time_s, track->high.time_s), NAN }, 1);
      }
}

/* Prepares for what the motor in that column measured between those times. NULL if it is not
 * wanted. */
static Tracks *
reach (SbHistory *self,
       const SbSession *session,
       sqlite3_stmt *row,
       int column,
       gint64 from_us,
       gint64 last_us)
{
  guint handle = sb_session_get_handle (session, row, column);
  int connection;
  Tracks *motor;
  gint64 interval_us;
  gboolean is_gap;

  self->n_rows++;
  if (handle == 0 || (handle <= 64 && !(self->request.motors >> (handle - 1) & 1)))
    return NULL;
  motor = &self->motors[handle - 1];
  interval_us = motor->end_us != 0 ? from_us - motor->end_us : 0;
  is_gap = self->timed && motor->interval_us > 0 &&
           interval_us > MAX (GAP_MIN_US, GAP_INTERVALS * motor->interval_us);
  connection = sb_session_get_connection (session, row, column);
  is_gap |= connection != motor->connection;
  motor->connection = connection;
  for (; motor->next_break < self->breaks->len; motor->next_break++)
    {
      const Break *next = &g_array_index (self->breaks, Break, motor->next_break);

      if (next->time_us > from_us)
        break;
      is_gap |= next->handle != 0 ? next->handle == handle
                                  : next->connection == 0 || next->connection == connection;
    }
  /* One narrower than a column would not show, and many would crowd out the samples. */
  if (is_gap && interval_us >= self->request.column_us)
    add_gap (motor);
  motor->interval_us = MAX (interval_us, (last_us - from_us) / GAP_INTERVALS);
  motor->end_us = last_us;
  return motor;
}

static gboolean
add_readings (SbHistory *self,
              const SbSession *session,
              sqlite3_stmt *row,
              gint64 from_us,
              gint64 to_us,
              GError **error)
{
  if (from_us >= to_us)
    return TRUE;
  sqlite3_bind_int64 (row, 1, from_us);
  sqlite3_bind_int64 (row, 2, to_us);
  while (sqlite3_step (row) == SQLITE_ROW)
    {
      gint64 time_us = sb_schema_get_time_us (row, 0);
      Tracks *motor = reach (self, session, row, 1, time_us, time_us);
      SbSample sample;

      if (motor == NULL)
        continue;
      sample = sb_session_get_sample (session, row);
      for (int i = 0; i < SB_N_CHANNELS; i++)
        add_value (self, &motor->tracks[i], time_us, sample.values[i]);
    }
  return sb_schema_finish (row, error);
}

static void
add_stretch (SbHistory *self, const SbSession *session, sqlite3_stmt *row)
{
  gint64 from_us = sb_schema_get_time_us (row, 0);
  gint64 to_us = MAX (sb_schema_get_time_us (row, 1), from_us + 1);
  Tracks *motor = reach (self, session, row, 2, from_us, to_us - 1);
  const guint8 *bytes = sqlite3_column_blob (row, 3);
  SbRanges ranges = sb_overview_unpack (bytes, sqlite3_column_bytes (row, 3));

  for (int i = 0; motor != NULL && i < SB_N_CHANNELS; i++)
    {
      add_value (self, &motor->tracks[i], (from_us + to_us) / 2, ranges.low[i]);
      add_value (self, &motor->tracks[i], (from_us + to_us) / 2, ranges.high[i]);
    }
}

static gboolean
read_breaks (SbHistory *self, const SbSession *session, GError **error)
{
  g_autoptr (sqlite3_stmt) row =
      sb_schema_prepare (session->db,
                         "SELECT time_us, motor, connection_id FROM events"
                         "  WHERE kind IN ('link-lost', 'motor-silent', 'dropped') ORDER BY 1",
                         error);

  while (row != NULL && sqlite3_step (row) == SQLITE_ROW)
    g_array_append_vals (self->breaks,
                         &(Break){ sb_schema_get_time_us (row, 0),
                                   sb_session_get_handle (session, row, 1),
                                   sqlite3_column_int (row, 2) },
                         1);
  return row != NULL && sb_schema_finish (row, error);
}

static gboolean
widen (SbHistoryRequest *request, const SbSession *session, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db,
      "SELECT (SELECT time_us FROM readings WHERE time_us < ?1 ORDER BY 1 DESC LIMIT 1 "
      "OFFSET " N_EDGE_ROWS "),"
      "  ifnull((SELECT time_us FROM readings WHERE time_us >= ?2 ORDER BY 1 LIMIT 1 "
      "OFFSET " N_EDGE_ROWS "), ?3)",
      error);

  if (row == NULL)
    return FALSE;
  sqlite3_bind_int64 (row, 1, request->from_us);
  sqlite3_bind_int64 (row, 2, request->to_us);
  sqlite3_bind_int64 (row, 3, session->end_us + 1);
  if (sqlite3_step (row) == SQLITE_ROW)
    {
      request->from_us = sb_schema_get_time_us (row, 0);
      request->to_us = sb_schema_get_time_us (row, 1);
    }
  return sb_schema_finish (row, error);
}

static gboolean
read_samples (SbHistory *self, const SbSession *session, GError **error)
{
  const SbHistoryRequest *request = &self->request;
  int level = MIN ((int) g_bit_storage (request->column_us) - 1 - SB_OVERVIEW_SHIFT,
                   SB_OVERVIEW_LEVELS - 1);
  gint64 next_us = request->from_us;
  g_autoptr (sqlite3_stmt) stretch = NULL;
  g_autoptr (sqlite3_stmt) reading = sb_schema_prepare (
      session->db, "SELECT * FROM readings WHERE time_us >= ? AND time_us < ? ORDER BY 1", error);

  if (reading != NULL)
    stretch = sb_schema_prepare (session->db,
                                 "SELECT from_us, to_us, motor, extremes FROM overview"
                                 "  WHERE level = ? AND from_us >= ? AND from_us < ? ORDER BY 1",
                                 error);
  if (stretch == NULL)
    return FALSE;
  if (level >= 0)
    next_us = next_us >> (SB_OVERVIEW_SHIFT + level) << (SB_OVERVIEW_SHIFT + level);
  sqlite3_bind_int (stretch, 1, level);
  sqlite3_bind_int64 (stretch, 2, next_us);
  sqlite3_bind_int64 (stretch, 3, request->to_us);
  while (sqlite3_step (stretch) == SQLITE_ROW)
    {
      if (!add_readings (self, session, reading, next_us, sb_schema_get_time_us (stretch, 0),
                         error))
        return FALSE;
      add_stretch (self, session, stretch);
      next_us = MAX (next_us, sb_schema_get_time_us (stretch, 1));
    }
  return sb_schema_finish (stretch, error) &&
         add_readings (self, session, reading, next_us, request->to_us, error);
}

SbHistory *
sb_history_read (const SbSession *session, const SbHistoryRequest *request, GError **error)
{
  g_autoptr (SbHistory) self = g_new0 (SbHistory, 1);

  *self = (SbHistory){ *request, session->timed, session->motors->len,
                       g_new0 (Tracks, session->motors->len),
                       g_array_new (FALSE, FALSE, sizeof (Break)) };
  self->request.column_us = MAX (request->column_us, 1);
  if (!widen (&self->request, session, error) || !read_breaks (self, session, error) ||
      !read_samples (self, session, error))
    return NULL;
  for (guint i = 0; i < self->n_motors * SB_N_CHANNELS; i++)
    close_column (&self->motors[i / SB_N_CHANNELS].tracks[i % SB_N_CHANNELS]);
  return g_steal_pointer (&self);
}

const GArray *
sb_history_get_points (const SbHistory *self, guint handle, SbChannel channel)
{
  return handle <= self->n_motors ? self->motors[handle - 1].tracks[channel].points : NULL;
}

gint64
sb_history_get_end_us (const SbHistory *self, guint handle)
{
  return handle <= self->n_motors ? self->motors[handle - 1].end_us : 0;
}

guint64
sb_history_count_rows (const SbHistory *self)
{
  return self->n_rows;
}
