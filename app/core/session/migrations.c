/* A migration only adds: tables, and columns that are NULL in the rows from before. So it takes no
 * longer for a large file, and a reader can do without it.
 *
 * Each addition bears the number of the format that brought it. A file is given those that it
 * lacks, so the newest format can grow until it is released. */

#include "app/core/session/migrations.h"

#include "proto/error.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct
{
  guint format;
  const char *name;
  const char *columns;
  const char *end; /* of its definition; SQLite puts added columns before this */
} Table;

typedef struct
{
  guint format;
  const char *table;
  const char *name;
  const char *type;
} Column;

/* Files are compared with this text, so it never changes.
 *
 * Rows are keyed by their time, which saves a column and an index. Raw values are whole numbers
 * because SQLite stores those in as few bytes as they need. */
static const Table tables[] = {
  { 1, "properties", "name TEXT PRIMARY KEY, value", ") WITHOUT ROWID" },
  { 1, "connections",
    "\n  id INTEGER PRIMARY KEY, bus TEXT NOT NULL, medium TEXT NOT NULL, program TEXT NOT NULL,\n"
    "  started_unix_us INTEGER, timed INTEGER NOT NULL, start_us INTEGER NOT NULL,\n"
    "  end_us INTEGER NOT NULL, frames INTEGER NOT NULL DEFAULT 0,\n"
    "  dropped INTEGER NOT NULL DEFAULT 0",
    ")" },
  { 1, "motors",
    "\n  id INTEGER PRIMARY KEY, connection INTEGER NOT NULL, motor_id INTEGER NOT NULL,\n"
    "  protocol TEXT NOT NULL, traits INTEGER NOT NULL, simulated INTEGER NOT NULL, name TEXT,\n"
    "  model TEXT, driver TEXT, serial TEXT, hardware TEXT, firmware TEXT, series TEXT,\n"
    "  ratio REAL NOT NULL, effort TEXT, amps_per_count REAL, phase_amps_per_count REAL,\n"
    "  current_assumed INTEGER NOT NULL, encoder_bits INTEGER NOT NULL,\n"
    "  encoder_assumed INTEGER NOT NULL, angle_counted INTEGER NOT NULL,\n"
    "  samples INTEGER NOT NULL",
    ")" },
  { 1, "readings",
    "\n  time_us INTEGER PRIMARY KEY, motor INTEGER NOT NULL, effort INTEGER,\n"
    "  speed_ddps INTEGER, angle_mdeg INTEGER, temperature_dc INTEGER, voltage_cv INTEGER,\n"
    "  supply_current_ca INTEGER, phase_a INTEGER, phase_b INTEGER, phase_c INTEGER",
    ")" },
  { 1, "overview",
    "\n  level INTEGER, from_us INTEGER, motor INTEGER, to_us INTEGER NOT NULL,\n"
    "  extremes BLOB NOT NULL",
    ", PRIMARY KEY (level, from_us, motor)) WITHOUT ROWID" },
  { 1, "frames",
    "\n  time_us INTEGER PRIMARY KEY, flags INTEGER NOT NULL, can_id INTEGER, data BLOB NOT NULL,\n"
    "  interface INTEGER NOT NULL",
    ")" },
  { 1, "events",
    "\n  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER, kind TEXT NOT NULL,\n"
    "  text TEXT NOT NULL, parameter TEXT, store TEXT, old_value REAL, new_value REAL,\n"
    "  result TEXT, channel INTEGER, raw_target REAL",
    ")" },
  { 1, "runs",
    "\n  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER NOT NULL,\n"
    "  loop TEXT NOT NULL, duration_s REAL NOT NULL, from_value REAL, to_value REAL,\n"
    "  rise_time_s REAL, overshoot_pct REAL, settling_time_s REAL, steady_error REAL,\n"
    "  peak_current_a REAL, sample_rate_hz REAL, doubts TEXT, ratio REAL, amps_per_count REAL",
    ")" },
  { 1, "run_gains",
    "\n  run INTEGER NOT NULL, name TEXT NOT NULL, value REAL, presumed INTEGER NOT NULL", ")" },
  { 1, "sweeps",
    "\n  run INTEGER PRIMARY KEY, bandwidth_hz REAL, peak_db REAL, peak_hz REAL,\n"
    "  gain_margin_db REAL, phase_margin_deg REAL, round_trip_s REAL",
    ")" },
  { 1, "sweep_points",
    "\n  run INTEGER, hz REAL, gain_db REAL, phase_deg REAL, size REAL, doubts TEXT",
    ",\n  PRIMARY KEY (run, hz)) WITHOUT ROWID" },
  { 1, "parameters",
    "\n  time_us INTEGER NOT NULL, motor INTEGER NOT NULL, name TEXT NOT NULL, store TEXT NOT "
    "NULL,\n"
    "  state TEXT NOT NULL, value REAL",
    ")" },
  { 1, "notes",
    "\n  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER, text TEXT NOT NULL",
    ")" },
  { 2, "run_limits", "\n  run INTEGER, name TEXT, value REAL NOT NULL, was_met INTEGER NOT NULL",
    ",\n  PRIMARY KEY (run, name)) WITHOUT ROWID" },
  { 2, "run_names", "run INTEGER PRIMARY KEY, name TEXT NOT NULL", ")" },
};

/* Their names are in no other table, or a user's join that worked would become ambiguous. */
static const Column columns[] = {
  { 2, "events", "reason", "TEXT" },
  { 2, "events", "fields", "TEXT" },
  { 2, "events", "connection_id", "INTEGER" },
  { 2, "connections", "bus_name", "TEXT" },
  { 2, "connections", "bus_number", "INTEGER" },
  { 2, "motors", "output_nm_per_a", "REAL" },
  { 2, "readings", "packed_target", "INTEGER" },
  { 2, "readings", "fault_bits", "INTEGER" },
  { 2, "connections", "has_targets", "INTEGER" },
};

/* It holds no data, so today's takes the place of any other. */
static const char view_start[] =
    "CREATE VIEW samples AS SELECT\n"
    "  time_us / 1e6 AS time_s, motor_id, readings.effort * amps_per_count AS iq_a,\n"
    "  speed_ddps / 10.0 / ratio AS speed_dps, angle_mdeg / 1000.0 / ratio AS position_deg,\n"
    "  temperature_dc / 10.0 AS temperature_c, voltage_cv / 100.0 AS voltage_v,\n"
    "  supply_current_ca / 100.0 AS supply_current_a,\n"
    "  CASE motors.effort WHEN 'power' THEN readings.effort END AS power,\n"
    "  phase_a * phase_amps_per_count AS phase_a_a, phase_b * phase_amps_per_count AS phase_b_a,\n"
    "  phase_c * phase_amps_per_count AS phase_c_a, protocol,\n"
    "  (SELECT ifnull(bus_name, bus) FROM connections\n"
    "    WHERE connections.id = motors.connection) AS bus,\n"
    "  CASE packed_target & 7 WHEN 2 THEN (packed_target >> 3) / 100.0 / ratio END\n"
    "    AS target_speed_dps,\n"
    "  CASE WHEN packed_target & 7 BETWEEN 3 AND 5 THEN (packed_target >> 3) / 1000.0 / ratio END\n"
    "    AS target_position_deg,\n"
    "  CASE packed_target & 7 WHEN 1 THEN (packed_target >> 3) / 100.0 * amps_per_count END\n"
    "    AS target_iq_a,\n"
    "  CASE WHEN fault_bits = 0 THEN '" SB_NO_FAULTS "' WHEN fault_bits > 0 THEN rtrim(''";
static const char view_end[] =
    ") END AS faults\n"
    "  FROM readings CROSS JOIN motors ON motors.id = motor WHERE speed_ddps IS NOT NULL";

G_STATIC_ASSERT (SB_TARGET_IQ == 1 && SB_TARGET_SPEED == 2 && SB_TARGET_ANGLE == 3 &&
                 SB_TARGET_ANGLE_OTHER_SHAFT == 5);

static char *
make_view (void)
{
  g_auto (GStrv) names = sb_faults_to_names (G_MAXUINT);
  GString *sql = g_string_new (view_start);

  for (guint bit = 0; names[bit] != NULL; bit++)
    g_string_append_printf (sql, "\n    || CASE WHEN fault_bits & %u THEN '%s ' ELSE '' END",
                            1U << bit, names[bit]);
  return g_string_free (g_string_append (sql, view_end), FALSE);
}

/* What a file has. */
typedef struct
{
  guint format;
  gboolean has_table[G_N_ELEMENTS (tables)];
  gboolean has_column[G_N_ELEMENTS (columns)];
  gboolean has_foreign_column[G_N_ELEMENTS (tables)];
  gboolean is_altered;
  gboolean has_unique_index; /* on one of the tables */
  gboolean needs_view;
} Inventory;

static gboolean
is_of (const Column *column, const Table *table)
{
  return g_str_equal (column->table, table->name);
}

/* `definition` is in lower case. FALSE unless it is a name, with at most a type. */
static gboolean
inspect_column (Inventory *self, const Table *table, const char *definition)
{
  static const char *const types[] = { "", " integer", " real", " text", " blob", NULL };
  gsize length = strspn (definition, G_CSET_a_2_z G_CSET_DIGITS "_");
  g_autofree char *name = g_strndup (definition, length);
  guint i = 0;

  while (i < G_N_ELEMENTS (columns) &&
         !(is_of (&columns[i], table) && g_str_equal (columns[i].name, name)))
    i++;
  if (i < G_N_ELEMENTS (columns))
    self->has_column[i] = TRUE;
  else
    self->has_foreign_column[table - tables] = TRUE;
  return g_strv_contains (types, definition + length) && !g_str_equal (name, "rowid");
}

/* Its definition must be ours to the letter, but for plain columns that were added. Anything else,
 * such as a view, a virtual table or a generated column, could run for ever or make rows up. */
static gboolean
inspect_table (Inventory *self, const Table *table, const char *sql)
{
  g_autofree char *start = g_strdup_printf ("CREATE TABLE %s (%s", table->name, table->columns);
  g_autofree char *added = NULL;
  g_auto (GStrv) parts = NULL;

  if (!g_str_has_prefix (sql, start) || !g_str_has_suffix (sql + strlen (start), table->end))
    return FALSE;
  sql += strlen (start);
  added = g_ascii_strdown (sql, (gssize) (strlen (sql) - strlen (table->end)));
  parts = g_strsplit (added, ", ", -1);
  for (guint i = 0; parts[i] != NULL; i++)
    if (i == 0 ? *parts[i] != '\0' : !inspect_column (self, table, parts[i]))
      return FALSE;
  return TRUE;
}

static gboolean
take_inventory (sqlite3 *db, Inventory *self, GError **error)
{
  g_autoptr (sqlite3_stmt) format = sb_schema_query (db, "PRAGMA user_version", error);
  g_autoptr (sqlite3_stmt) row =
      format != NULL ? sb_schema_prepare (db,
                                          "SELECT lower(type), lower(tbl_name), ifnull(sql, ''),"
                                          "  sql NOT LIKE 'CREATE INDEX %' FROM sqlite_schema",
                                          error)
                     : NULL;
  g_autofree char *view = make_view ();

  if (row == NULL)
    return FALSE;
  *self = (Inventory){ sqlite3_column_int (format, 0), .needs_view = TRUE };
  while (sqlite3_step (row) == SQLITE_ROW)
    {
      const char *type = sb_schema_get_text (row, 0);
      const char *name = sb_schema_get_text (row, 1);
      const char *sql = sb_schema_get_text (row, 2);

      self->is_altered |= g_str_equal (type, "trigger");
      if (g_str_equal (name, "samples"))
        self->needs_view = g_str_equal (type, "view") && !g_str_equal (sql, view);
      for (const Table *table = tables; table < tables + G_N_ELEMENTS (tables); table++)
        if (g_str_equal (name, table->name) && g_str_equal (type, "index"))
          self->has_unique_index |= sqlite3_column_int (row, 3);
        else if (g_str_equal (name, table->name))
          {
            self->has_table[table - tables] = TRUE;
            self->is_altered |= !inspect_table (self, table, sql);
          }
    }
  return sb_schema_finish (row, error);
}

/* Its own format may still have been growing when the file was written, but not format 1. */
static gboolean
check (sqlite3 *db, Inventory *file, gboolean writable, GError **error)
{
  g_autofree char *name = g_filename_display_name (sqlite3_db_filename (db, "main"));

  if (!take_inventory (db, file, error) || !sb_schema_check_format (name, file->format, error))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    file->is_altered |= !file->has_table[i] && tables[i].format < MAX (file->format, 2);
  if (file->is_altered)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("The session tables in %s have been altered. Use an unmodified copy."), name);
  else if (writable && file->has_unique_index)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("%s was given a unique index, which could lose rows. Drop that index before "
                    "you add to the session."),
                 name);
  else
    return TRUE;
  return FALSE;
}

gboolean
sb_migrations_check_writable (sqlite3 *db, GError **error)
{
  return check (db, &(Inventory){ 0 }, TRUE, error);
}

/* Those that it began with. */
static void
append_column_names (GString *sql, const Table *table)
{
  g_auto (GStrv) definitions = g_strsplit (table->columns, ",", -1);

  for (guint i = 0; definitions[i] != NULL; i++)
    {
      const char *name = g_strchug (definitions[i]);

      g_string_append_printf (sql, "%s%.*s", i > 0 ? ", " : "", (int) strcspn (name, " "), name);
    }
}

/* A table that lacks columns, or has foreign ones that could make a join ambiguous, is hidden
 * behind a view. SQLite looks for a name among the temporary tables and views first, and sees
 * through such a view to the keys of the table. */
static void
append_stand_in (GString *sql, const Inventory *file, const Table *table)
{
  g_autoptr (GString) added = g_string_new (NULL);
  gboolean has_table = file->has_table[table - tables];
  gboolean differs = file->has_foreign_column[table - tables];

  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    if (is_of (&columns[i], table))
      {
        g_string_append_printf (
            added, ", %s%s", has_table && !file->has_column[i] ? "NULL AS " : "", columns[i].name);
        differs |= !file->has_column[i];
      }
  if (!has_table)
    g_string_append_printf (sql, "CREATE TEMP TABLE %s (%s%s%s;", table->name, table->columns,
                            added->str, table->end);
  else if (differs)
    {
      g_string_append_printf (sql, "CREATE TEMP VIEW %s AS SELECT ", table->name);
      append_column_names (sql, table);
      g_string_append_printf (
          sql, "%s%s FROM main.%s;", added->str,
          g_str_has_suffix (table->end, "WITHOUT ROWID") ? "" : ", rowid AS rowid", table->name);
    }
}

gboolean
sb_migrations_emulate (sqlite3 *db, GError **error)
{
  g_autoptr (GString) sql = g_string_new (NULL);
  Inventory file;

  if (!check (db, &file, FALSE, error))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    append_stand_in (sql, &file, &tables[i]);
  return sb_schema_execute (db, sql->str, error);
}

static void
append_migration (GString *sql, const Inventory *file, guint format)
{
  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    if (tables[i].format == format && !file->has_table[i])
      g_string_append_printf (sql, "CREATE TABLE %s (%s%s;", tables[i].name, tables[i].columns,
                              tables[i].end);
  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    if (columns[i].format == format && !file->has_column[i])
      g_string_append_printf (sql, "ALTER TABLE %s ADD COLUMN %s %s;", columns[i].table,
                              columns[i].name, columns[i].type);
  if (file->format < format)
    g_string_append_printf (sql, "PRAGMA user_version = %u;", format);
}

gboolean
sb_migrations_apply (sqlite3 *db, GError **error)
{
  g_autoptr (GString) sql = g_string_new (NULL);
  g_autofree char *view = make_view ();
  Inventory file;

  if (!take_inventory (db, &file, error))
    return FALSE;
  for (guint format = 1; format <= SB_SESSION_FORMAT; format++)
    append_migration (sql, &file, format);
  if (file.needs_view)
    g_string_append_printf (sql, "DROP VIEW IF EXISTS samples; %s;", view);
  if (file.format > 0 && sql->len > 0)
    g_debug ("Migrating %s from session format %u to %d", sqlite3_db_filename (db, "main"),
             file.format, SB_SESSION_FORMAT);
  return sb_schema_execute (db, sql->str, error);
}
