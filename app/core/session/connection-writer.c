#include "app/core/session/connection-writer.h"

#include "app/core/session/event-writer.h"
#include "app/core/session/run-writer.h"

#include <math.h>

typedef enum
{
  PUT_CONNECTION,
  PUT_OPEN,
  PUT_CLOSED,
  PUT_MOTOR,
  PUT_UNIT,
  PUT_COUNT,
  PUT_EVENT,
  PUT_PARAMETER,
  N_STATEMENTS,
} Statement;

struct SbConnectionWriter
{
  SbConnectionRow row; /* with its own copy of the texts */
  sqlite3_stmt *statements[N_STATEMENTS];
  SbRunWriter *runs;
  SbStreamSource source;
  gint64 *last_motor_row;
  gint64 n_frames;
  GArray *n_samples;         /* gint64, by handle */
  GArray *pending_n_samples; /* the same, with those of the transaction */
};

SbConnectionWriter *
sb_connection_writer_new (sqlite3 *db,
                          const SbConnectionRow *row,
                          gint64 *last_motor_row,
                          GError **error)
{
  const char *const sql[N_STATEMENTS] = {
    [PUT_CONNECTION] =
        ("INSERT INTO connections (id, bus, bus_name, bus_number, medium, program, timed,"
         "  started_unix_us, start_us, end_us, frames, dropped, has_targets)"
         "  VALUES (?,?,?,?,?, 'Servobench " SB_VERSION "', ?, nullif(?,0), ?,?,?,?, 1)"
         "  ON CONFLICT DO UPDATE SET end_us = ?9, frames = ?10, dropped = ?11"),
    [PUT_OPEN] = "INSERT OR IGNORE INTO properties (name, value) VALUES ('open.' || ?, 1)",
    [PUT_CLOSED] = "DELETE FROM properties WHERE name = 'open.' || ?",
    [PUT_MOTOR] = ("REPLACE INTO motors (id, connection, motor_id, protocol, traits, simulated,"
                   "  name, model, driver, serial, hardware, firmware, series, ratio, effort,"
                   "  amps_per_count, phase_amps_per_count, current_assumed, encoder_bits,"
                   "  encoder_assumed, angle_counted, output_nm_per_a, samples)"
                   "  VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,0)"),
    [PUT_UNIT] = ("REPLACE INTO properties (name, value)"
                  "  VALUES ('unit.' || ?1, ?2), ('label.' || ?1, ?3), ('offset.' || ?1, ?4)"),
    [PUT_COUNT] = "UPDATE motors SET samples = ? WHERE id = ?",
    [PUT_EVENT] = sb_event_writer_sql,
    [PUT_PARAMETER] = ("INSERT INTO parameters (time_us, motor, name, store, state, value)"
                       "  VALUES (?,?,?,?,?,?)"),
  };
  SbConnectionWriter *self = g_new0 (SbConnectionWriter, 1);
  gboolean sound = TRUE;

  self->row = *row;
  self->row.bus = g_strdup (row->bus);
  self->row.bus_name = g_strdup (row->bus_name);
  self->source = (SbStreamSource){ .motor_rows = g_array_new (FALSE, TRUE, sizeof (gint64)),
                                   .medium = row->medium,
                                   .bus_number = row->bus_number,
                                   .offset_us = row->offset_us,
                                   .last_frame_us = row->start_us - 1,
                                   .end_us = row->start_us };
  g_array_set_size (self->source.motor_rows, 1);
  self->last_motor_row = last_motor_row;
  self->n_samples = g_array_new (FALSE, TRUE, sizeof (gint64));
  self->pending_n_samples = g_array_new (FALSE, TRUE, sizeof (gint64));
  for (guint i = 0; sound && i < N_STATEMENTS; i++)
    sound = (self->statements[i] = sb_schema_prepare (db, sql[i], error)) != NULL;
  if (sound && (self->runs = sb_run_writer_new (db, error)) != NULL)
    return self;
  sb_connection_writer_free (self);
  return NULL;
}

void
sb_connection_writer_free (SbConnectionWriter *self)
{
  g_clear_pointer (&self->runs, sb_run_writer_free);
  for (guint i = 0; i < N_STATEMENTS; i++)
    sqlite3_finalize (self->statements[i]);
  g_array_unref (self->source.motor_rows);
  g_array_unref (self->n_samples);
  g_array_unref (self->pending_n_samples);
  g_free ((char *) self->row.bus);
  g_free ((char *) self->row.bus_name);
  g_free (self);
}

guint8
sb_connection_writer_get_bus_number (const SbConnectionWriter *self)
{
  return self->row.bus_number;
}

/* Rows are given out in the order of the handles, and handle 0 has row 0. */
static gint64
get_motor_row (SbConnectionWriter *self, guint handle)
{
  GArray *rows = self->source.motor_rows;

  while (rows->len <= handle)
    g_array_append_vals (rows, &(gint64){ ++*self->last_motor_row }, 1);
  return g_array_index (rows, gint64, handle);
}

static void
copy_counts (GArray *to, const GArray *from)
{
  g_array_append_vals (g_array_set_size (to, 0), from->data, from->len);
}

SbStreamSource *
sb_connection_writer_begin (SbConnectionWriter *self, SbBatch *batch)
{
  GArray *counts = self->pending_n_samples;

  for (guint i = 0; i < batch->motors->len; i++)
    get_motor_row (self, g_array_index (batch->motors, SbMotor, i).handle);
  copy_counts (counts, self->n_samples);
  for (guint i = 0; i < batch->samples->len; i++)
    {
      const SbSample *sample = &g_array_index (batch->samples, SbSample, i);

      if (sample->motor >= counts->len)
        {
          g_array_set_size (counts, sample->motor + 1);
          get_motor_row (self, sample->motor);
        }
      g_array_index (counts, gint64, sample->motor) += !isnan (sample->values[SB_CHANNEL_SPEED]);
    }
  self->source.frames = batch->frames;
  self->source.samples = batch->samples;
  return &self->source;
}

void
sb_connection_writer_confirm (SbConnectionWriter *self, const SbBatch *batch)
{
  copy_counts (self->n_samples, self->pending_n_samples);
  self->n_frames += batch->frames->len;
}

static gboolean
put_unit (SbConnectionWriter *self, const SbMotor *motor)
{
  sqlite3_stmt *put = self->statements[PUT_UNIT];

  sqlite3_bind_int64 (put, 1, get_motor_row (self, motor->handle));
  sb_schema_bind_text (put, 2, motor->unit.key);
  sb_schema_bind_text (put, 3, motor->unit.label);
  sqlite3_bind_double (put, 4, motor->unit.offset);
  return motor->unit.key[0] == '\0' || sb_schema_run (put);
}

static gboolean
put_motor (SbConnectionWriter *self, const SbMotor *motor)
{
  static const char *const efforts[] = { [SB_EFFORT_IQ] = "iq", [SB_EFFORT_POWER] = "power" };
  sqlite3_stmt *put = self->statements[PUT_MOTOR];
  SbScales scales = sb_motor_get_scales (motor);

  sqlite3_bind_int64 (put, 1, get_motor_row (self, motor->handle));
  sqlite3_bind_int64 (put, 2, self->row.id);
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
  sb_schema_bind_text (put, 13, sb_series_get_name (sb_motor_get_series (motor)));
  sqlite3_bind_double (put, 14, sb_motor_get_ratio (motor));
  sb_schema_bind_text (put, 15, efforts[scales.effort]);
  /* SQLite stores NAN as NULL. */
  sqlite3_bind_double (put, 16, scales.amps_per_count);
  sqlite3_bind_double (put, 17, scales.phase_amps_per_count);
  sqlite3_bind_int (put, 18, scales.current_assumed);
  sqlite3_bind_int64 (put, 19, scales.encoder_bits);
  sqlite3_bind_int (put, 20, scales.encoder_assumed);
  sqlite3_bind_int (put, 21, motor->angle_is_counted);
  sqlite3_bind_double (put, 22, sb_motor_get_output_nm_per_a (motor));
  return sb_schema_run (put) && put_unit (self, motor);
}

static gboolean
put_event (SbConnectionWriter *self, const SbEvent *event)
{
  gint64 time_us = event->time_us + self->row.offset_us;

  self->source.end_us = MAX (self->source.end_us, time_us);
  return sb_event_writer_put (self->statements[PUT_EVENT], event, time_us, self->row.id,
                              get_motor_row (self, event->motor));
}

static gboolean
put_run (SbConnectionWriter *self, const SbRun *run)
{
  return sb_run_writer_put (self->runs, run, get_motor_row (self, run->motor), self->row.offset_us);
}

static gboolean
put_parameter (SbConnectionWriter *self, const SbParameterRead *read)
{
  sqlite3_stmt *put = self->statements[PUT_PARAMETER];

  sqlite3_bind_int64 (put, 1, read->time_us + self->row.offset_us);
  sqlite3_bind_int64 (put, 2, get_motor_row (self, read->motor));
  sb_schema_bind_text (put, 3, read->parameter);
  sb_schema_bind_text (put, 4, read->store);
  sb_schema_bind_text (put, 5, read->state);
  sqlite3_bind_double (put, 6, read->value);
  return sb_schema_run (put);
}

/* The totals are kept up, so that opening a session never has to count its rows. */
static gboolean
put_sample_counts (SbConnectionWriter *self)
{
  sqlite3_stmt *put = self->statements[PUT_COUNT];
  gboolean sound = TRUE;

  for (guint handle = 1; sound && handle < self->pending_n_samples->len; handle++)
    {
      sqlite3_bind_int64 (put, 1, g_array_index (self->pending_n_samples, gint64, handle));
      sqlite3_bind_int64 (put, 2, get_motor_row (self, handle));
      sound = sb_schema_run (put);
    }
  return sound;
}

static gboolean
put_connection (SbConnectionWriter *self, gint64 n_frames, guint64 n_dropped, gboolean closes)
{
  sqlite3_stmt *put = self->statements[PUT_CONNECTION];
  sqlite3_stmt *mark = self->statements[closes ? PUT_CLOSED : PUT_OPEN];
  const SbConnectionRow *row = &self->row;

  sqlite3_bind_int64 (put, 1, row->id);
  sb_schema_bind_text (put, 2, row->bus);
  sb_schema_bind_text (put, 3, row->bus_name);
  sqlite3_bind_int (put, 4, row->bus_number);
  sb_schema_bind_text (put, 5, row->medium == SB_MEDIUM_CAN ? "can" : "rs485");
  sqlite3_bind_int (put, 6, row->timed);
  sqlite3_bind_int64 (put, 7, row->started_unix_us);
  sqlite3_bind_int64 (put, 8, row->start_us);
  sqlite3_bind_int64 (put, 9, self->source.end_us);
  sqlite3_bind_int64 (put, 10, n_frames);
  sqlite3_bind_int64 (put, 11, (gint64) n_dropped);
  sqlite3_bind_int64 (mark, 1, row->id);
  return sb_schema_run (put) && sb_schema_run (mark);
}

gboolean
sb_connection_writer_put (SbConnectionWriter *self,
                          const SbBatch *batch,
                          guint64 n_dropped,
                          gboolean closes)
{
  gboolean sound = TRUE;

  for (guint i = 0; sound && i < batch->motors->len; i++)
    sound = put_motor (self, &g_array_index (batch->motors, SbMotor, i));
  for (guint i = 0; sound && i < batch->events->len; i++)
    sound = put_event (self, &g_array_index (batch->events, SbEvent, i));
  for (guint i = 0; sound && i < batch->runs->len; i++)
    sound = put_run (self, &g_array_index (batch->runs, SbRun, i));
  for (guint i = 0; sound && i < batch->parameters->len; i++)
    sound = put_parameter (self, &g_array_index (batch->parameters, SbParameterRead, i));
  return sound && put_sample_counts (self) &&
         put_connection (self, self->n_frames + batch->frames->len, n_dropped, closes);
}
