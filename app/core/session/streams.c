#include "app/core/session/streams.h"

#include "app/core/session/overview.h"

#include <math.h>

/* One statement for many rows costs a third of what as many statements do. */
#define ROWS_AT_ONCE 64
#define FRAME_COLUMNS 5
#define READING_COLUMNS (2 + SB_N_CHANNELS)
#define LATE_TRIES 16

typedef struct
{
  sqlite3_stmt *one;
  sqlite3_stmt *many;
  int n_columns;
  gint64 last_key_us;
} Table;

struct SbStreams
{
  sqlite3 *db;
  Table frames;
  Table readings;
  SbOverview *overview;
  gboolean is_can;
  gint64 motor_base;
  gint64 offset_us;
  gint64 last_reading_us;
  gint64 end_us;
};

/* Binds one row's values from `index` on. */
typedef gboolean (*BindFunc) (SbStreams *self, sqlite3_stmt *put, int index, gconstpointer row);

static sqlite3_stmt *
prepare_insert (sqlite3 *db, const char *name, int n_columns, int n_rows, GError **error)
{
  g_autoptr (GString) sql = g_string_new (NULL);

  g_string_printf (sql, "INSERT OR IGNORE INTO %s VALUES (?", name);
  for (int i = 1; i < n_rows * n_columns; i++)
    g_string_append (sql, i % n_columns == 0 ? "),(?" : ",?");
  return sb_schema_prepare (db, g_string_append_c (sql, ')')->str, error);
}

static gboolean
prepare_table (Table *table, sqlite3 *db, const char *name, GError **error)
{
  return (table->one = prepare_insert (db, name, table->n_columns, 1, error)) != NULL &&
         (table->many = prepare_insert (db, name, table->n_columns, ROWS_AT_ONCE, error)) != NULL;
}

SbStreams *
sb_streams_new (sqlite3 *db,
                SbMedium medium,
                gint64 motor_base,
                gint64 start_us,
                gint64 offset_us,
                GError **error)
{
  SbStreams *self = g_new (SbStreams, 1);

  *self = (SbStreams){ db,
                       { NULL, NULL, FRAME_COLUMNS, start_us - 1 },
                       { NULL, NULL, READING_COLUMNS, start_us - 1 },
                       NULL,
                       medium == SB_MEDIUM_CAN,
                       motor_base,
                       offset_us,
                       start_us,
                       start_us };
  if (prepare_table (&self->frames, db, "frames", error) &&
      prepare_table (&self->readings, db, "readings", error) &&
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

/* Rows that have one time are keyed a microsecond apart, and so keep their order. */
static gint64
make_key (SbStreams *self, Table *table, gint64 stamp_us)
{
  self->end_us = MAX (self->end_us, stamp_us + self->offset_us);
  return table->last_key_us = MAX (stamp_us + self->offset_us, table->last_key_us + 1);
}

static gboolean
bind_frame (SbStreams *self, sqlite3_stmt *put, int index, gconstpointer row)
{
  const SbFrame *frame = row;

  sqlite3_bind_int64 (put, index, make_key (self, &self->frames, frame->time_us));
  sqlite3_bind_int (put, index + 1, frame->flags);
  if (self->is_can)
    sqlite3_bind_int64 (put, index + 2, frame->can_id);
  sqlite3_bind_blob (put, index + 3, frame->data, frame->length, SQLITE_STATIC);
  sqlite3_bind_int (put, index + 4, frame->channel);
  return TRUE;
}

static void
bind_values (const SbStreams *self, sqlite3_stmt *put, int index, const SbSample *sample)
{
  sqlite3_bind_int64 (put, index + 1, self->motor_base + sample->motor);
  for (int i = 0; i < SB_N_CHANNELS; i++)
    if (isnan (sample->values[i]))
      sqlite3_bind_null (put, index + 2 + i);
    else
      sqlite3_bind_int64 (put, index + 2 + i,
                          llround (sample->values[i] * sb_schema_counts_per_unit[i]));
}

static gboolean
bind_reading (SbStreams *self, sqlite3_stmt *put, int index, gconstpointer row)
{
  const SbSample *sample = row;
  gint64 key_us = make_key (self, &self->readings, sample->time_us);

  self->last_reading_us = MAX (self->last_reading_us, sample->time_us + self->offset_us);
  sqlite3_bind_int64 (put, index, key_us);
  bind_values (self, put, index, sample);
  return sb_overview_add (self->overview, key_us, sample);
}

static gboolean
put_rows (SbStreams *self, const Table *table, BindFunc bind, const GArray *rows, guint first)
{
  gsize row_size = g_array_get_element_size ((GArray *) rows);
  gboolean sound = TRUE;

  for (guint next = first; sound && next < rows->len;)
    {
      int n_rows = rows->len - next >= ROWS_AT_ONCE ? ROWS_AT_ONCE : 1;
      sqlite3_stmt *put = n_rows > 1 ? table->many : table->one;

      for (int i = 0; sound && i < n_rows; i++)
        sound = bind (self, put, 1 + i * table->n_columns, rows->data + next++ * row_size);
      sound = sound && sb_schema_run (put);
    }
  return sound;
}

/* One that waited for its angle while an earlier batch went ahead. */
static gboolean
put_late_reading (SbStreams *self, const SbSample *sample)
{
  sqlite3_stmt *put = self->readings.one;
  gint64 key_us = MAX (sample->time_us + self->offset_us, 0);

  bind_values (self, put, 1, sample);
  for (int i = 0; i < LATE_TRIES && key_us < self->readings.last_key_us; i++, key_us++)
    {
      sqlite3_bind_int64 (put, 1, key_us);
      if (!sb_schema_run (put))
        return FALSE;
      if (sqlite3_changes (self->db) > 0)
        return sb_overview_add (self->overview, key_us, sample);
    }
  return bind_reading (self, put, 1, sample) && sb_schema_run (put);
}

static gint
compare_times (gconstpointer a, gconstpointer b)
{
  gint64 difference_us = ((const SbSample *) a)->time_us - ((const SbSample *) b)->time_us;

  return (difference_us > 0) - (difference_us < 0);
}

gboolean
sb_streams_put (SbStreams *self, const GArray *frames, GArray *samples)
{
  guint n_late = 0;

  g_array_sort (samples, compare_times);
  for (;
       n_late < samples->len &&
       g_array_index (samples, SbSample, n_late).time_us + self->offset_us < self->last_reading_us;
       n_late++)
    if (!put_late_reading (self, &g_array_index (samples, SbSample, n_late)))
      return FALSE;
  return put_rows (self, &self->readings, bind_reading, samples, n_late) &&
         put_rows (self, &self->frames, bind_frame, frames, 0);
}

void
sb_streams_forget (SbStreams *self)
{
  sb_overview_restart (self->overview);
}

gint64
sb_streams_get_end_us (const SbStreams *self)
{
  return self->end_us;
}
