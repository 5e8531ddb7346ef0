#include "app/core/session/saved-runs.h"

#include <math.h>
#include <string.h>

/* A minute at the highest rate. */
#define MAX_READINGS "300000"
/* Far beyond any that is measured. */
#define MAX_SWEEP_S 3600

static SbStepDoubts
parse_doubts (const char *text)
{
  SbStepDoubts doubts = 0;

  for (guint i = 0; text != NULL && i < SB_STEP_N_DOUBTS; i++)
    if (strstr (text, sb_step_doubt_get_name (1U << i)) != NULL)
      doubts |= 1U << i;
  return doubts;
}

static gboolean
parse_run (const SbSession *session, sqlite3_stmt *row, SbSavedRun *saved)
{
  g_autofree char *name = sb_text_make_printable (sb_schema_get_text (row, 21));
  SbRun *run = &saved->run;
  double *numbers[] = { &run->duration_s,
                        &run->from,
                        &run->to,
                        &run->figures.rise_time_s,
                        &run->figures.overshoot_pct,
                        &run->figures.settling_time_s,
                        &run->figures.steady_error,
                        &run->peak_current_a,
                        &run->figures.sample_rate_hz };

  *saved = (SbSavedRun){ { .number = sqlite3_column_int (row, 0),
                           .motor = sb_session_get_handle (session, row, 2),
                           .loop = SB_N_LOOPS,
                           .time_us = sb_schema_get_time_us (row, 1) } };
  for (SbLoop loop = 0; loop < SB_N_LOOPS; loop++)
    if (g_strcmp0 ((const char *) sqlite3_column_text (row, 3), sb_loop_get_name (loop)) == 0)
      run->loop = loop;
  for (int i = 0; i < (int) G_N_ELEMENTS (numbers); i++)
    *numbers[i] = sb_schema_get_number (row, 4 + i);
  run->figures.doubts = parse_doubts ((const char *) sqlite3_column_text (row, 13));
  saved->amps_per_count = sb_schema_get_number (row, 15);
  saved->factor =
      run->loop == SB_LOOP_CURRENT ? saved->amps_per_count : 1 / sb_schema_get_number (row, 14);
  run->is_sweep = sqlite3_column_type (row, 19) != SQLITE_NULL;
  run->round_trip_s = sb_schema_get_number (row, 20);
  sb_text_copy (saved->name, name, sizeof saved->name);
  return run->motor != 0 && run->loop != SB_N_LOOPS && run->duration_s > 0 &&
         run->duration_s <= (run->is_sweep ? MAX_SWEEP_S : SB_STEP_MAX_DURATION_S) &&
         isfinite (run->from + run->to + saved->factor);
}

static void
add_gain (const SbSession *session, sqlite3_stmt *row, SbRun *run)
{
  const char *name = (const char *) sqlite3_column_text (row, 16);
  const SbParameter *parameter =
      name != NULL ? sb_motor_get_parameter (sb_session_get_motor (session, run->motor), name)
                   : NULL;

  if (parameter != NULL && run->n_gains < SB_RUN_MAX_GAINS)
    run->gains[run->n_gains++] =
        (SbGain){ parameter, sb_schema_get_number (row, 17) * parameter->counts_per_unit,
                  sqlite3_column_int (row, 18) };
}

static gboolean
read_sweeps (const SbSession *session, GArray *runs, GError **error)
{
  g_autoptr (sqlite3_stmt) row =
      sb_schema_prepare (session->db,
                         "SELECT * FROM sweep_points WHERE run = ? ORDER BY hz LIMIT " G_STRINGIFY (
                             SB_RESPONSE_MAX_POINTS),
                         error);

  for (guint i = 0; row != NULL && i < runs->len; i++)
    {
      SbSavedRun *saved = &g_array_index (runs, SbSavedRun, i);

      sqlite3_bind_int64 (row, 1, saved->run.number);
      while (saved->run.is_sweep && sqlite3_step (row) == SQLITE_ROW)
        sb_frequency_response_add (
            &saved->run.response,
            (SbFrequencyPoint){
                sb_schema_get_number (row, 1), sb_schema_get_number (row, 2),
                sb_schema_get_number (row, 3), sb_schema_get_number (row, 4),
                sb_point_doubts_from_names ((const char *) sqlite3_column_text (row, 5)) });
      if (!sb_schema_finish (row, error))
        return FALSE;
    }
  return row != NULL;
}

static gboolean
read_limits (const SbSession *session, GArray *runs, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db, "SELECT name, value, was_met FROM run_limits WHERE run = ?", error);

  for (guint i = 0; row != NULL && i < runs->len; i++)
    {
      SbRun *run = &g_array_index (runs, SbSavedRun, i).run;

      sqlite3_bind_int64 (row, 1, run->number);
      while (sqlite3_step (row) == SQLITE_ROW)
        for (SbRunLimitKind kind = 0; kind < SB_N_RUN_LIMITS; kind++)
          {
            double value = sb_schema_get_number (row, 1);

            if (g_strcmp0 (sb_schema_get_text (row, 0), sb_run_limit_get_name (kind)) == 0 &&
                value > 0 && isfinite (value))
              run->limits[kind] = (SbRunLimit){ value, sqlite3_column_int (row, 2) != 0 };
          }
      if (!sb_schema_finish (row, error))
        return FALSE;
    }
  return row != NULL;
}

GArray *
sb_saved_runs_read (const SbSession *session, guint n_runs, GError **error)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (SbSavedRun));
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db,
      "SELECT latest.*, run_gains.name, value, presumed, sweeps.run, round_trip_s,"
      "  ifnull(run_names.name, '')"
      "  FROM (SELECT id, time_us, motor, loop, duration_s, from_value, to_value, rise_time_s,"
      "    overshoot_pct, settling_time_s, steady_error, peak_current_a, sample_rate_hz, doubts,"
      "    ratio, amps_per_count FROM runs ORDER BY id DESC LIMIT ?) AS latest"
      "  LEFT JOIN sweeps ON sweeps.run = id LEFT JOIN run_names ON run_names.run = id"
      "  LEFT JOIN run_gains ON run_gains.run = id ORDER BY id, run_gains.rowid",
      error);

  if (row == NULL)
    return NULL;
  sqlite3_bind_int64 (row, 1, n_runs);
  while (sqlite3_step (row) == SQLITE_ROW)
    {
      SbSavedRun saved;

      if (!parse_run (session, row, &saved))
        continue;
      if (runs->len == 0 ||
          g_array_index (runs, SbSavedRun, runs->len - 1).run.number != saved.run.number)
        g_array_append_val (runs, saved);
      add_gain (session, row, &g_array_index (runs, SbSavedRun, runs->len - 1).run);
    }
  return sb_schema_finish (row, error) && read_sweeps (session, runs, error) &&
                 read_limits (session, runs, error)
             ? g_steal_pointer (&runs)
             : NULL;
}

GArray *
sb_saved_run_read_response (const SbSavedRun *self, const SbSession *session, GError **error)
{
  const SbRun *run = &self->run;
  gint64 duration_us = (gint64) (run->duration_s * G_USEC_PER_SEC);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SbRunPoint));
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db,
      "SELECT * FROM readings WHERE time_us BETWEEN ? AND ?"
      "  AND motor = (SELECT motor FROM runs WHERE id = ?) ORDER BY 1 LIMIT " MAX_READINGS,
      error);

  if (row == NULL)
    return NULL;
  if (run->is_sweep)
    return g_steal_pointer (&points);
  sqlite3_bind_int64 (row, 1, run->time_us - MIN (SB_STEP_BEFORE_US, duration_us / 4));
  sqlite3_bind_int64 (row, 2, run->time_us + duration_us);
  sqlite3_bind_int64 (row, 3, run->number);
  while (sqlite3_step (row) == SQLITE_ROW)
    {
      SbSample sample = sb_session_get_sample (session, row);
      SbRunPoint point = { (double) (sample.time_us - run->time_us) / G_USEC_PER_SEC,
                           sample.values[sb_loop_get_channel (run->loop)] * self->factor,
                           isnan (self->amps_per_count)
                               ? sample.values[SB_CHANNEL_SUPPLY_CURRENT]
                               : sample.values[SB_CHANNEL_EFFORT] * self->amps_per_count };

      if (!isnan (point.value) || !isnan (point.current_a))
        g_array_append_val (points, point);
    }
  return sb_schema_finish (row, error) ? g_steal_pointer (&points) : NULL;
}
