#include "app/core/session/run-writer.h"
#include "app/core/analysis/frequency-figures.h"

typedef enum
{
  PUT_RUN,
  PUT_GAIN,
  PUT_LIMIT,
  PUT_SWEEP,
  PUT_SWEEP_POINT,
  N_STATEMENTS,
} Statement;

struct SbRunWriter
{
  sqlite3_stmt *statements[N_STATEMENTS];
};

SbRunWriter *
sb_run_writer_new (sqlite3 *db, GError **error)
{
  static const char *const sql[N_STATEMENTS] = {
    /* With the scales of the moment, as its figures do not follow a later change of profile.
     * A number that is taken, as one given before the bus was attached may be, costs no run. */
    [PUT_RUN] = ("INSERT INTO runs (time_us, motor, loop, duration_s, from_value, to_value,"
                 "  rise_time_s, overshoot_pct, settling_time_s, steady_error, peak_current_a,"
                 "  sample_rate_hz, doubts, ratio, amps_per_count, id)"
                 "  SELECT ?,?,?,?,?,?,?,?,?,?,?,?,?, ratio, amps_per_count,"
                 "    iif(?14 = 0 OR ?14 IN (SELECT id FROM runs), NULL, ?14)"
                 "  FROM motors WHERE id = ?2"),
    [PUT_GAIN] = "INSERT INTO run_gains (run, name, value, presumed) VALUES (?,?,?,?)",
    [PUT_LIMIT] = "REPLACE INTO run_limits (run, name, value, was_met) VALUES (?,?,?,?)",
    [PUT_SWEEP] = ("INSERT INTO sweeps (run, bandwidth_hz, peak_db, peak_hz, gain_margin_db,"
                   "  phase_margin_deg, round_trip_s) VALUES (?,?,?,?,?,?,?)"),
    [PUT_SWEEP_POINT] = ("INSERT INTO sweep_points (run, hz, gain_db, phase_deg, size, doubts)"
                         "  VALUES (?,?,?,?,?,?)"),
  };
  SbRunWriter *self = g_new0 (SbRunWriter, 1);

  for (guint i = 0; i < N_STATEMENTS; i++)
    if ((self->statements[i] = sb_schema_prepare (db, sql[i], error)) == NULL)
      {
        sb_run_writer_free (self);
        return NULL;
      }
  return self;
}

void
sb_run_writer_free (SbRunWriter *self)
{
  for (guint i = 0; i < N_STATEMENTS; i++)
    sqlite3_finalize (self->statements[i]);
  g_free (self);
}

static void
bind_numbers (sqlite3_stmt *statement, int first, const double *numbers, int n_numbers)
{
  for (int i = 0; i < n_numbers; i++)
    sqlite3_bind_double (statement, first + i, numbers[i]);
}

static gboolean
put_sweep (SbRunWriter *self, const SbRun *test, gint64 number)
{
  SbFrequencyFigures figures = sb_frequency_response_analyse (&test->response);
  const double numbers[] = { figures.bandwidth_hz,   figures.peak_db,          figures.peak_hz,
                             figures.gain_margin_db, figures.phase_margin_deg, test->round_trip_s };
  sqlite3_stmt *put = self->statements[PUT_SWEEP];
  gboolean sound;

  sqlite3_bind_int64 (put, 1, number);
  bind_numbers (put, 2, numbers, G_N_ELEMENTS (numbers));
  sound = sb_schema_run (put);

  put = self->statements[PUT_SWEEP_POINT];
  sqlite3_bind_int64 (put, 1, number);
  for (guint i = 0; sound && i < test->response.n_points; i++)
    {
      const SbFrequencyPoint *point = &test->response.points[i];
      const double values[] = { point->hz, point->gain_db, point->phase_deg, point->size };
      g_autofree char *doubts = sb_point_doubts_to_names (point->doubts);

      bind_numbers (put, 2, values, G_N_ELEMENTS (values));
      sb_schema_bind_text (put, 6, doubts);
      sound = sb_schema_run (put);
    }
  return sound;
}

static gboolean
put_limits (SbRunWriter *self, const SbRun *test, gint64 number)
{
  sqlite3_stmt *put = self->statements[PUT_LIMIT];
  gboolean sound = TRUE;

  sqlite3_bind_int64 (put, 1, number);
  for (SbRunLimitKind kind = 0; sound && kind < SB_N_RUN_LIMITS; kind++)
    if (test->limits[kind].value > 0)
      {
        sb_schema_bind_text (put, 2, sb_run_limit_get_name (kind));
        sqlite3_bind_double (put, 3, test->limits[kind].value);
        sqlite3_bind_int (put, 4, test->limits[kind].was_met);
        sound = sb_schema_run (put);
      }
  return sound;
}

gboolean
sb_run_writer_put (SbRunWriter *self, const SbRun *test, gint64 motor_row, gint64 offset_us)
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
  gint64 number;
  gboolean sound;

  sqlite3_bind_int64 (put, 1, test->time_us + offset_us);
  sqlite3_bind_int64 (put, 2, motor_row);
  sb_schema_bind_text (put, 3, sb_loop_get_name (test->loop));
  bind_numbers (put, 4, numbers, G_N_ELEMENTS (numbers));
  sb_schema_bind_text (put, 4 + G_N_ELEMENTS (numbers), doubts);
  sqlite3_bind_int64 (put, 14, test->number);
  sound = sb_schema_run (put);

  number = sqlite3_last_insert_rowid (sqlite3_db_handle (put));
  put = self->statements[PUT_GAIN];
  sqlite3_bind_int64 (put, 1, number);
  for (guint i = 0; sound && i < test->n_gains; i++)
    {
      const SbGain *gain = &test->gains[i];

      sb_schema_bind_text (put, 2, gain->parameter->info->name);
      sqlite3_bind_double (put, 3, gain->raw / gain->parameter->counts_per_unit);
      sqlite3_bind_int (put, 4, gain->presumed);
      sound = sb_schema_run (put);
    }
  return sound &&
         (test->is_sweep ? put_sweep (self, test, number) : put_limits (self, test, number));
}
