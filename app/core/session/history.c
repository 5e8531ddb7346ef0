#include "app/core/session/history.h"

#include "app/core/session/overview.h"

#include <math.h>

#define N_EDGE_ROWS "64"
/* Without an event to say so, a gap is a silence far longer than the one before. */
#define GAP_MIN_US 750000
#define GAP_INTERVALS 8
#define N_PIECE_ROWS 8192

typedef struct
{
  GArray *points;
  gboolean is_open;   /* a column is under way */
  gboolean has_ended; /* its command has, since the last value */
  gint64 column;
  guint n_values;      /* in it */
  gboolean is_thinned; /* one has had more values than it gives */
  SbPoint low;
  SbPoint high;
} Track;

/* Where a recording has no targets in its readings, its events tell of our own commands. */
typedef struct
{
  gint64 time_us;
  int connection;
  SbTarget target;
} Command;

typedef struct
{
  Track tracks[SB_N_TRACKS];
  gint64 end_us;
  gint64 interval_us;
  int connection;
  guint next_break;
  GArray *commands; /* Command; NULL for none */
  guint next_command;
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
  SbHistoryFunc take; /* NULL unless it is read in pieces */
  gpointer data;
};

void
sb_history_free (SbHistory *self)
{
  for (guint i = 0; i < self->n_motors * SB_N_TRACKS; i++)
    g_clear_pointer (&self->motors[i / SB_N_TRACKS].tracks[i % SB_N_TRACKS].points, g_array_unref);
  for (guint i = 0; i < self->n_motors; i++)
    g_clear_pointer (&self->motors[i].commands, g_array_unref);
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
end_line (Track *track)
{
  if (!track->is_open)
    return;
  close_column (track);
  g_array_append_vals (track->points,
                       &(SbPoint){ MAX (track->low.time_s, track->high.time_s), NAN }, 1);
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
    (track->has_ended ? end_line : close_column) (track);
  track->has_ended = FALSE;
  if (!track->is_open || value < track->low.value)
    track->low = point;
  if (!track->is_open || value >= track->high.value)
    track->high = point;
  track->n_values = track->is_open ? track->n_values + 1 : 1;
  track->is_thinned |= track->n_values > 2;
  track->is_open = TRUE;
  track->column = column;
}

static void
add_gap (Tracks *motor)
{
  for (Track *track = motor->tracks; track < motor->tracks + SB_N_TRACKS; track++)
    end_line (track);
}

/* The following error is not measured each time, but lasts for as long as its target. */
static void
note_targets (Tracks *motor, SbTrack track, gboolean has_target)
{
  if (has_target || !motor->tracks[track].is_open || motor->tracks[track].has_ended)
    return;
  for (SbTrack i = track; i < SB_N_TRACKS; i++)
    motor->tracks[i].has_ended |= sb_track_get_channel (i) == sb_track_get_channel (track);
}

static SbTarget
find_old_target (Tracks *motor, gint64 time_us)
{
  const Command *last;

  while (motor->next_command < motor->commands->len &&
         g_array_index (motor->commands, Command, motor->next_command).time_us <= time_us)
    motor->next_command++;
  last = &g_array_index (motor->commands, Command, MAX (motor->next_command, 1) - 1);
  return motor->next_command > 0 && last->connection == motor->connection
             ? last->target
             : (SbTarget){ SB_TARGET_NONE };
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
hand_over (SbHistory *self, GError **error)
{
  if (!self->take (self, self->data, error))
    return FALSE;
  for (guint i = 0; i < self->n_motors; i++)
    for (SbTrack track = 0; track < SB_N_TRACKS; track++)
      if (self->motors[i].tracks[track].points != NULL)
        g_array_set_size (self->motors[i].tracks[track].points, 0);
  return TRUE;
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
      guint n_tracks;

      if (self->take != NULL && self->n_rows % N_PIECE_ROWS == 0 && !hand_over (self, error))
        return FALSE;
      if (motor == NULL)
        continue;
      sample = sb_session_get_sample (session, row);
      if (motor->commands != NULL && sample.target.kind == SB_TARGET_NONE)
        sample.target = find_old_target (motor, time_us);
      n_tracks = sample.target.kind != SB_TARGET_NONE ? SB_N_TRACKS : SB_N_CHANNELS;
      for (SbTrack i = 0; i < n_tracks; i++)
        add_value (self, &motor->tracks[i], time_us, sb_sample_get_track (&sample, i));
      for (SbTrack i = SB_TRACK_EFFORT_TARGET; i <= SB_TRACK_ANGLE_TARGET; i++)
        note_targets (motor, i, !isnan (sb_sample_get_track (&sample, i)));
    }
  return sb_schema_finish (row, error);
}

/* The error is known only if one command spans the stretch. */
static void
add_old_targets (Tracks *motor, gint64 from_us, gint64 to_us, SbRanges *ranges)
{
  SbSample low = { .target = find_old_target (motor, from_us) };
  guint first = motor->next_command;
  SbSample high = { .target = find_old_target (motor, to_us - 1) };
  SbTrack end = motor->next_command == first ? SB_N_TRACKS : SB_TRACK_SPEED_ERROR;

  for (SbChannel i = 0; i < SB_N_CHANNELS; i++)
    {
      low.values[i] = ranges->high[i];
      high.values[i] = ranges->low[i];
    }
  for (SbTrack i = SB_TRACK_EFFORT_TARGET; i < end; i++)
    if (ranges->low[i] > ranges->high[i])
      {
        ranges->low[i] = (float) sb_sample_get_track (&low, i);
        ranges->high[i] = (float) sb_sample_get_track (&high, i);
      }
}

static void
add_stretch (SbHistory *self, const SbSession *session, sqlite3_stmt *row)
{
  gint64 from_us = sb_schema_get_time_us (row, 0);
  gint64 to_us = MAX (sb_schema_get_time_us (row, 1), from_us + 1);
  Tracks *motor = reach (self, session, row, 2, from_us, to_us - 1);
  const guint8 *bytes = sqlite3_column_blob (row, 3);
  SbRanges ranges = sb_overview_unpack (bytes, sqlite3_column_bytes (row, 3));

  if (motor == NULL)
    return;
  if (motor->commands != NULL)
    add_old_targets (motor, from_us, to_us, &ranges);
  for (int i = 0; i < SB_N_TRACKS; i++)
    {
      add_value (self, &motor->tracks[i], (from_us + to_us) / 2, ranges.low[i]);
      add_value (self, &motor->tracks[i], (from_us + to_us) / 2, ranges.high[i]);
      motor->tracks[i].is_thinned = TRUE;
    }
  for (SbTrack i = SB_TRACK_EFFORT_TARGET; i <= SB_TRACK_ANGLE_TARGET; i++)
    note_targets (motor, i, isfinite (ranges.low[i]) || isfinite (ranges.high[i]));
}

static void
add_command (SbHistory *self, const SbSession *session, sqlite3_stmt *row)
{
  static const SbTargetKind kinds[] = { [SB_CHANNEL_EFFORT] = SB_TARGET_IQ,
                                        [SB_CHANNEL_SPEED] = SB_TARGET_SPEED,
                                        [SB_CHANNEL_ANGLE] = SB_TARGET_ANGLE };
  guint handle = sb_session_get_handle (session, row, 1);
  guint channel = sqlite3_column_int (row, 2);
  Command command = { sb_schema_get_time_us (row, 0),
                      sb_session_get_connection (session, row, 1),
                      { SB_TARGET_NONE, sb_schema_get_number (row, 3) } };
  GArray **commands;

  if (handle == 0)
    return;
  if (channel < G_N_ELEMENTS (kinds) && !isnan (command.target.value))
    command.target.kind = kinds[channel];
  commands = &self->motors[handle - 1].commands;
  if (*commands == NULL)
    *commands = g_array_new (FALSE, FALSE, sizeof (Command));
  g_array_append_val (*commands, command);
}

static gboolean
read_old_commands (SbHistory *self, const SbSession *session, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db,
      "SELECT time_us, motor, channel, raw_target FROM events"
      "  WHERE (SELECT count(*) FROM connections WHERE has_targets IS NULL) AND kind = 'command'"
      "  AND motor IN (SELECT motors.id FROM motors JOIN connections"
      "    ON connections.id = connection WHERE has_targets IS NULL) ORDER BY 1, id",
      error);

  while (row != NULL && sqlite3_step (row) == SQLITE_ROW)
    add_command (self, session, row);
  return row != NULL && sb_schema_finish (row, error);
}

static gboolean
read_breaks (SbHistory *self, const SbSession *session, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db,
      "SELECT time_us, motor, connection_id FROM events"
      "  WHERE kind IN ('link-lost', 'motor-silent', 'expected-silence', 'dropped')"
      "  ORDER BY 1",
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

/* The last values would hold for ever, so those of a motor which has fallen silent are ended. */
static void
finish (Tracks *motor, gint64 end_us, gboolean is_timed)
{
  gboolean is_silent =
      end_us - motor->end_us > MAX (GAP_MIN_US, GAP_INTERVALS * motor->interval_us);

  for (SbTrack i = 0; i < SB_N_TRACKS; i++)
    if (motor->tracks[i].has_ended || (is_silent && (is_timed || i >= SB_TRACK_EFFORT_TARGET)))
      end_line (&motor->tracks[i]);
    else
      close_column (&motor->tracks[i]);
}

static SbHistory *
read_history (const SbSession *session,
              const SbHistoryRequest *request,
              SbHistoryFunc take,
              gpointer data,
              GError **error)
{
  g_autoptr (SbHistory) self = g_new0 (SbHistory, 1);

  *self = (SbHistory){ *request,
                       session->timed,
                       session->motors->len,
                       g_new0 (Tracks, session->motors->len),
                       g_array_new (FALSE, FALSE, sizeof (Break)),
                       .take = take,
                       .data = data };
  self->request.column_us = MAX (request->column_us, 1);
  if (!widen (&self->request, session, error) || !read_breaks (self, session, error) ||
      !read_old_commands (self, session, error) || !read_samples (self, session, error))
    return NULL;
  for (guint i = 0; i < self->n_motors; i++)
    finish (&self->motors[i], MIN (self->request.to_us, session->end_us), self->timed);
  return g_steal_pointer (&self);
}

SbHistory *
sb_history_read (const SbSession *session, const SbHistoryRequest *request, GError **error)
{
  return read_history (session, request, NULL, NULL, error);
}

gboolean
sb_history_read_pieces (const SbSession *session,
                        const SbHistoryRequest *request,
                        SbHistoryFunc take,
                        gpointer data,
                        GError **error)
{
  g_autoptr (SbHistory) rest = read_history (session, request, take, data, error);

  return rest != NULL && take (rest, data, error);
}

const GArray *
sb_history_get_points (const SbHistory *self, guint handle, guint track)
{
  return handle <= self->n_motors ? self->motors[handle - 1].tracks[track].points : NULL;
}

gboolean
sb_history_is_thinned (const SbHistory *self, guint handle, guint track)
{
  return handle <= self->n_motors && self->motors[handle - 1].tracks[track].is_thinned;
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
