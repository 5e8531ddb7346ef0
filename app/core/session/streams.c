#include "app/core/session/streams.h"

#include "app/core/session/overview.h"

#include <math.h>

/* One statement for many rows costs a third of what as many statements do. */
#define ROWS_AT_ONCE 64
#define FRAME_COLUMNS 5
#define LATE_TRIES 256

G_STATIC_ASSERT (G_STRUCT_OFFSET (SbFrame, time_us) == 0 &&
                 G_STRUCT_OFFSET (SbSample, time_us) == 0);

/* The rows of one source that are still to be written to one table. */
typedef struct
{
  SbStreamSource *source;
  const GArray *rows;
  guint row_size;
  guint next;
} Cursor;

typedef struct
{
  /* Binds a row's values but for its key, from `index` on. */
  void (*bind) (sqlite3_stmt *put, int index, const SbStreamSource *source, gconstpointer row);
  /* Once the row has its key. */
  gboolean (*on_keyed) (SbStreams *self, SbStreamSource *source, gconstpointer row, gint64 key_us);
  const char *name_and_columns;
  int n_columns;
} TableClass;

typedef struct
{
  const TableClass *class;
  sqlite3_stmt *one;
  sqlite3_stmt *many;
  gint64 last_key_us;
} Table;

struct SbStreams
{
  sqlite3 *db;
  Table frames;
  Table readings;
  SbOverview *overview;
  gint64 last_reading_us;
};

static void
bind_frame (sqlite3_stmt *put, int index, const SbStreamSource *source, gconstpointer row)
{
  const SbFrame *frame = row;

  sqlite3_bind_int (put, index, frame->flags);
  if (source->medium == SB_MEDIUM_CAN)
    sqlite3_bind_int64 (put, index + 1, frame->can_id);
  else
    sqlite3_bind_null (put, index + 1);
  sqlite3_bind_blob (put, index + 2, frame->data, frame->length, SQLITE_STATIC);
  sqlite3_bind_int (put, index + 3, source->bus_number + frame->interface);
}

static gboolean
on_frame_keyed (SbStreams *self, SbStreamSource *source, gconstpointer row, gint64 key_us)
{
  source->last_frame_us = key_us;
  return TRUE;
}

static void
bind_reading (sqlite3_stmt *put, int index, const SbStreamSource *source, gconstpointer row)
{
  const SbSample *sample = row;

  sqlite3_bind_int64 (put, index, g_array_index (source->motor_rows, gint64, sample->motor));
  for (int i = 0; i < SB_N_CHANNELS; i++)
    if (isnan (sample->values[i]))
      sqlite3_bind_null (put, index + 1 + i);
    else
      sqlite3_bind_int64 (put, index + 1 + i,
                          llround (sample->values[i] * sb_schema_counts_per_unit[i]));
  index += 1 + SB_N_CHANNELS;
  sb_schema_bind_target (put, index, sample->target);
  if (sample->has_faults)
    sqlite3_bind_int64 (put, index + 1, sample->faults);
  else
    sqlite3_bind_null (put, index + 1);
}

static gboolean
on_reading_keyed (SbStreams *self, SbStreamSource *source, gconstpointer row, gint64 key_us)
{
  const SbSample *sample = row;

  self->last_reading_us = MAX (self->last_reading_us, sample->time_us + source->offset_us);
  return sb_overview_add (self->overview, key_us,
                          g_array_index (source->motor_rows, gint64, sample->motor), sample);
}

static const TableClass frame_class = { bind_frame, on_frame_keyed, "frames (" SB_FRAME_COLUMNS ")",
                                        FRAME_COLUMNS };
static const TableClass reading_class = { bind_reading, on_reading_keyed,
                                          "readings (" SB_READING_COLUMNS ")",
                                          SB_N_READING_COLUMNS };

static sqlite3_stmt *
prepare_insert (sqlite3 *db, const TableClass *class, int n_rows, GError **error)
{
  g_autoptr (GString) sql = g_string_new (NULL);

  g_string_printf (sql, "INSERT OR IGNORE INTO %s VALUES (?", class->name_and_columns);
  for (int i = 1; i < n_rows * class->n_columns; i++)
    g_string_append (sql, i % class->n_columns == 0 ? "),(?" : ",?");
  return sb_schema_prepare (db, g_string_append_c (sql, ')')->str, error);
}

static gboolean
prepare_table (Table *table, sqlite3 *db, GError **error)
{
  return (table->one = prepare_insert (db, table->class, 1, error)) != NULL &&
         (table->many = prepare_insert (db, table->class, ROWS_AT_ONCE, error)) != NULL;
}

SbStreams *
sb_streams_new (sqlite3 *db, gint64 motor_base, gint64 start_us, GError **error)
{
  SbStreams *self = g_new (SbStreams, 1);

  *self = (SbStreams){ db,
                       { &frame_class, .last_key_us = start_us - 1 },
                       { &reading_class, .last_key_us = start_us - 1 },
                       .last_reading_us = start_us };
  if (prepare_table (&self->frames, db, error) && prepare_table (&self->readings, db, error) &&
      (self->overview = sb_overview_new (db, motor_base, start_us, error)) != NULL)
    return self;
  sb_streams_close (self);
  return NULL;
}

void
sb_streams_close (SbStreams *self)
{
  /* Where this fails, the readings stand in for it. */
  if (self->overview != NULL && sb_schema_execute (self->db, "BEGIN IMMEDIATE", NULL) &&
      !(sb_overview_finish (self->overview) && sb_schema_execute (self->db, "COMMIT", NULL)))
    sb_schema_execute (self->db, "ROLLBACK", NULL);
  g_clear_pointer (&self->overview, sb_overview_free);
  sqlite3_finalize (self->frames.one);
  sqlite3_finalize (self->frames.many);
  sqlite3_finalize (self->readings.one);
  sqlite3_finalize (self->readings.many);
  g_free (self);
}

static gconstpointer
peek_row (const Cursor *cursor)
{
  return cursor->rows->data + (gsize) cursor->next * cursor->row_size;
}

/* G_MAXINT64 after the last row. */
static gint64
peek_time_us (const Cursor *cursor)
{
  return cursor->next < cursor->rows->len
             ? *(const gint64 *) peek_row (cursor) + cursor->source->offset_us
             : G_MAXINT64;
}

static gboolean
advance (SbStreams *self, Table *table, Cursor *cursor, gint64 key_us)
{
  gconstpointer row = peek_row (cursor);

  table->last_key_us = MAX (table->last_key_us, key_us);
  cursor->source->end_us = MAX (cursor->source->end_us, peek_time_us (cursor));
  cursor->next++;
  return table->class->on_keyed (self, cursor->source, row, key_us);
}

/* A row that an earlier batch went ahead of, as it waited for its angle or for its bus's thread.
 * It takes a free key from `key_us` on, or else goes last. */
static gboolean
put_late_row (SbStreams *self, Table *table, Cursor *cursor, gint64 key_us)
{
  table->class->bind (table->one, 2, cursor->source, peek_row (cursor));
  for (int i = 0; i <= LATE_TRIES; i++, key_us++)
    {
      if (i == LATE_TRIES)
        key_us = MAX (key_us, table->last_key_us + 1);
      sqlite3_bind_int64 (table->one, 1, key_us);
      if (!sb_schema_run (table->one))
        return FALSE;
      if (sqlite3_changes (self->db) > 0)
        break;
    }
  return advance (self, table, cursor, key_us);
}

static Cursor *
find_earliest (Cursor *cursors, guint n_cursors)
{
  Cursor *earliest = cursors;

  for (guint i = 1; i < n_cursors; i++)
    if (peek_time_us (&cursors[i]) < peek_time_us (earliest))
      earliest = &cursors[i];
  return earliest;
}

/* Merged by time, since rows that are only appended leave the file's pages full. */
static gboolean
append_rows (SbStreams *self, Table *table, Cursor *cursors, guint n_cursors)
{
  guint n_left = 0;
  gboolean sound = TRUE;

  for (guint i = 0; i < n_cursors; i++)
    n_left += cursors[i].rows->len - cursors[i].next;
  while (sound && n_left > 0)
    {
      int n_rows = n_left >= ROWS_AT_ONCE ? ROWS_AT_ONCE : 1;
      sqlite3_stmt *put = n_rows > 1 ? table->many : table->one;

      for (int i = 0; sound && i < n_rows; i++, n_left--)
        {
          Cursor *cursor = find_earliest (cursors, n_cursors);
          gint64 key_us = MAX (peek_time_us (cursor), table->last_key_us + 1);
          int index = 1 + i * table->class->n_columns;

          sqlite3_bind_int64 (put, index, key_us);
          table->class->bind (put, index + 1, cursor->source, peek_row (cursor));
          sound = advance (self, table, cursor, key_us);
        }
      sound = sound && sb_schema_run (put);
    }
  return sound;
}

static gint
compare_times (gconstpointer a, gconstpointer b)
{
  gint64 difference_us = ((const SbSample *) a)->time_us - ((const SbSample *) b)->time_us;

  return (difference_us > 0) - (difference_us < 0);
}

static gboolean
put_readings (SbStreams *self, SbStreamSource *const *sources, guint n_sources)
{
  g_autofree Cursor *cursors = g_new (Cursor, n_sources);

  for (guint i = 0; i < n_sources; i++)
    {
      Cursor *cursor = &cursors[i];

      g_array_sort (sources[i]->samples, compare_times);
      *cursor = (Cursor){ sources[i], sources[i]->samples, sizeof (SbSample) };
      while (peek_time_us (cursor) < self->last_reading_us)
        if (!put_late_row (self, &self->readings, cursor, MAX (peek_time_us (cursor), 0)))
          return FALSE;
    }
  return append_rows (self, &self->readings, cursors, n_sources);
}

/* The frames of a bus keep their order, whatever their stamps. */
static gboolean
put_frames (SbStreams *self, SbStreamSource *const *sources, guint n_sources)
{
  g_autofree Cursor *cursors = g_new (Cursor, n_sources);

  for (guint i = 0; i < n_sources; i++)
    {
      Cursor *cursor = &cursors[i];
      gint64 key_us;

      *cursor = (Cursor){ sources[i], sources[i]->frames, sizeof (SbFrame) };
      while ((key_us = MAX (peek_time_us (cursor), sources[i]->last_frame_us + 1)) <=
             self->frames.last_key_us)
        if (!put_late_row (self, &self->frames, cursor, key_us))
          return FALSE;
    }
  return append_rows (self, &self->frames, cursors, n_sources);
}

gboolean
sb_streams_put (SbStreams *self, SbStreamSource *const *sources, guint n_sources)
{
  return put_readings (self, sources, n_sources) && put_frames (self, sources, n_sources);
}

void
sb_streams_forget (SbStreams *self)
{
  sb_overview_restart (self->overview);
}
