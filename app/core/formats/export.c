#include "app/core/formats/export.h"

#include "app/core/model/run.h"
#include "proto/error.h"
#include "proto/fault.h"
#include "proto/sniffer.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define ROWS_PER_REPORT 4096
#define CAN_ERROR_FLAG 0x20000000

static const char *const suffixes[SB_N_EXPORT_FORMATS] = { ".csv", ".log", ".txt", ".csv" };

typedef struct
{
  const SbSession *session;
  const SbExportOptions *options;
  SbSniffer *sniffer;
  GString *line;
} Export;

const char *
sb_export_format_get_suffix (SbExportFormat format)
{
  return suffixes[format];
}

gboolean
sb_export_format_choose (const char *path, SbExportFormat *format, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  for (*format = 0; *format < SB_N_EXPORT_FORMATS; (*format)++)
    if (g_str_has_suffix (lower, suffixes[*format]))
      return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                       _ ("The name must end in .csv for the samples, in .log for a candump log, "
                          "or in .txt for RS485 frames."));
  return FALSE;
}

static void
append_seconds (GString *line, gint64 time_us)
{
  g_string_append_printf (line, "%" G_GINT64_FORMAT ".%06d", time_us / G_USEC_PER_SEC,
                          (int) (time_us % G_USEC_PER_SEC));
}

static void
append_number (GString *line, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_c (line, ',');
  if (isfinite (value))
    g_string_append (line, g_ascii_formatd (text, sizeof text, "%.10g", value + 0.0));
}

/* Some readers know no quotes, and some split at semicolons; then any part could be a formula. */
static void
append_text (GString *line, const char *text)
{
  g_autofree char *plain = g_strdelimit (g_strdup (text), ",;\"", '_');

  g_string_append_printf (line, ",%s%s",
                          *plain != '\0' && strchr ("=+-@", *plain) != NULL ? "'" : "", plain);
}

static void
append_bus (const Export *self, sqlite3_stmt *row, int column)
{
  g_autofree char *bus = NULL;

  if (!self->session->has_several_buses)
    return;
  bus = sb_text_make_printable (sb_schema_get_text (row, column));
  append_text (self->line, bus);
}

static void
append_faults (GString *line, const SbSample *sample)
{
  g_auto (GStrv) names = sample->faults != 0 ? sb_faults_to_names (sample->faults) : NULL;

  g_string_append_c (line, ',');
  if (sample->has_faults && names == NULL)
    g_string_append (line, SB_NO_FAULTS);
  for (guint i = 0; names != NULL && names[i] != NULL; i++)
    g_string_append_printf (line, "%s%s", i > 0 ? " " : "", names[i]);
}

static gboolean
format_sample (const Export *self, sqlite3_stmt *row)
{
  SbSample sample = sb_session_get_sample (self->session, row);
  const SbMotor *motor =
      sample.motor != 0 ? sb_session_get_motor (self->session, sample.motor) : NULL;
  const double *values = sample.values;
  /* The scales of its own connection, as in the view. */
  double ratio = sb_schema_get_number (row, SB_N_READING_COLUMNS);
  double amps_per_count = sb_schema_get_number (row, SB_N_READING_COLUMNS + 1);

  if (motor == NULL || !sb_id_set_has (self->options->ids, motor->id))
    return FALSE;
  append_seconds (self->line, sample.time_us);
  append_number (self->line, motor->id);
  append_number (self->line, values[SB_CHANNEL_EFFORT] * amps_per_count);
  append_number (self->line, values[SB_CHANNEL_SPEED] / ratio);
  append_number (self->line, values[SB_CHANNEL_ANGLE] / ratio);
  for (SbChannel channel = SB_CHANNEL_TEMPERATURE; channel <= SB_CHANNEL_SUPPLY_CURRENT; channel++)
    append_number (self->line, values[channel]);
  append_number (self->line, isnan (amps_per_count) ? values[SB_CHANNEL_EFFORT] : NAN);
  for (SbChannel channel = SB_CHANNEL_PHASE_A; channel <= SB_CHANNEL_PHASE_C; channel++)
    append_number (self->line,
                   values[channel] * sb_schema_get_number (row, SB_N_READING_COLUMNS + 2));
  append_text (self->line, motor->dialect.protocol->name);
  append_text (self->line, motor->profile.name);
  append_bus (self, row, SB_N_READING_COLUMNS + 3);
  append_number (self->line, sb_sample_get_target (&sample, SB_CHANNEL_SPEED) / ratio);
  append_number (self->line, sb_sample_get_target (&sample, SB_CHANNEL_ANGLE) / ratio);
  append_number (self->line,
                 sample.target.kind == SB_TARGET_IQ ? sample.target.value * amps_per_count : NAN);
  append_faults (self->line, &sample);
  return TRUE;
}

static gboolean
leaves_ids_out (const SbExportOptions *options)
{
  return !sb_id_set_is_empty (
      sb_id_set_subtract (sb_id_set_of_range (sb_protocols_get_ids (NULL)), options->ids));
}

static void
append_candump (GString *line, const SbFrame *frame)
{
  g_string_append_printf (line, "can%u ", frame->interface);
  g_string_append_printf (line, "%0*X#", sb_frame_count_id_digits (frame),
                          frame->can_id | (frame->flags & SB_FRAME_ERROR ? CAN_ERROR_FLAG : 0));
  if (frame->flags & SB_FRAME_REMOTE)
    g_string_append_c (line, 'R');
  else
    for (guint i = 0; i < frame->length; i++)
      g_string_append_printf (line, "%02X", frame->data[i]);
}

static gboolean
format_frame (const Export *self, sqlite3_stmt *row)
{
  SbFrame frame = sb_session_get_frame (row);
  gboolean is_can = self->options->format == SB_EXPORT_CANDUMP;
  g_autofree char *bytes = is_can ? NULL : sb_bytes_to_hex (frame.data, frame.length);
  SbSniffed sniffed;

  if (leaves_ids_out (self->options))
    {
      sb_sniffer_on_frame (self->sniffer, &frame, &sniffed);
      if (sniffed.peer == NULL || !sb_id_set_has (self->options->ids, sniffed.peer->id))
        return FALSE;
    }
  /* can-utils needs a time on every line, and a hex dump does not. */
  if (is_can || self->session->timed)
    {
      g_string_append_c (self->line, '(');
      append_seconds (self->line, self->session->started_unix_us + frame.time_us);
      g_string_append (self->line, ") ");
    }
  if (!is_can && self->session->has_several_buses)
    g_string_append_printf (self->line, "bus%u ", frame.interface);
  if (is_can)
    append_candump (self->line, &frame);
  else
    g_string_append_printf (self->line, "%s: %s", frame.flags & SB_FRAME_SENT ? "TX" : "RX", bytes);
  return TRUE;
}

static gboolean
format_sweep_point (const Export *self, sqlite3_stmt *row)
{
  guint handle = sb_session_get_handle (self->session, row, 1);
  const SbMotor *motor = handle != 0 ? sb_session_get_motor (self->session, handle) : NULL;
  g_autofree char *doubts = sb_point_doubts_to_names (
      sb_point_doubts_from_names ((const char *) sqlite3_column_text (row, 10)));
  gboolean is_speed = g_strcmp0 ((const char *) sqlite3_column_text (row, 2), "speed") == 0;

  if (motor == NULL || !sb_id_set_has (self->options->ids, motor->id))
    return FALSE;
  append_seconds (self->line, sb_schema_get_time_us (row, 0));
  append_number (self->line, motor->id);
  append_text (self->line, sb_loop_get_name (is_speed ? SB_LOOP_SPEED : SB_LOOP_POSITION));
  for (int column = 3; column < 10; column++)
    append_number (self->line, sb_schema_get_number (row, column));
  append_text (self->line, g_strdelimit (doubts, ",", ' '));
  append_bus (self, row, 11);
  return TRUE;
}

/* Of a row of `motors`, and only if it is wanted. */
#define BUS                                                                                        \
  "iif(?3, (SELECT ifnull(bus_name, bus) FROM connections WHERE connections.id = connection), "    \
  "NULL)"

static const struct
{
  const char *header;
  const char *query;
  gboolean (*format_row) (const Export *self, sqlite3_stmt *row);
  const char *header_end; /* after the column of the bus */
} formats[SB_N_EXPORT_FORMATS] = {
  { "time_s,motor_id,iq_a,speed_dps,position_deg,temperature_c,voltage_v,supply_current_a,"
    "power,phase_a_a,phase_b_a,phase_c_a,protocol,motor_name",
    "SELECT readings.*, ratio, amps_per_count, phase_amps_per_count, " BUS
    "  FROM (SELECT " SB_READING_COLUMNS " FROM readings) AS readings"
    "  CROSS JOIN motors ON motors.id = motor"
    "  WHERE time_us BETWEEN ?1 AND ?2 AND speed_ddps IS NOT NULL ORDER BY time_us",
    format_sample, ",target_speed_dps,target_position_deg,target_iq_a,faults" },
  { NULL, "SELECT * FROM frames WHERE time_us BETWEEN ?1 AND ?2 AND can_id IS NOT NULL ORDER BY 1",
    format_frame },
  { NULL, "SELECT * FROM frames WHERE time_us BETWEEN ?1 AND ?2 AND can_id IS NULL ORDER BY 1",
    format_frame },
  { "time_s,motor_id,loop,run,kp,ki,hz,gain_db,phase_deg,size,doubts",
    "SELECT time_us, motor, loop, id, kp.value, ki.value, hz, gain_db, phase_deg, size,"
    "  points.doubts, (SELECT " BUS " FROM motors WHERE motors.id = motor)"
    "  FROM runs JOIN sweep_points AS points ON points.run = id"
    "  LEFT JOIN run_gains AS kp ON kp.run = id AND kp.name = loop || '.kp'"
    "  LEFT JOIN run_gains AS ki ON ki.run = id AND ki.name = loop || '.ki'"
    "  WHERE time_us BETWEEN ?1 AND ?2 ORDER BY id, hz",
    format_sweep_point, "" },
};

static gboolean
write_rows (Export *self, FILE *stream, guint64 *n_rows, GError **error)
{
  const SbExportOptions *options = self->options;
  double span_us = (double) (MIN (options->to_us, self->session->end_us) - options->from_us + 1);
  g_autoptr (sqlite3_stmt) row =
      sb_schema_prepare (self->session->db, formats[options->format].query, error);

  if (row == NULL)
    return FALSE;
  sqlite3_bind_int64 (row, 1, options->from_us);
  sqlite3_bind_int64 (row, 2, options->to_us);
  if (formats[options->format].header != NULL)
    sqlite3_bind_int (row, 3, self->session->has_several_buses);
  for (guint64 i = 0; !ferror (stream) && sqlite3_step (row) == SQLITE_ROW; i++)
    {
      if (i % ROWS_PER_REPORT == 0 &&
          !sb_progress_report (
              &options->progress,
              (double) (sb_schema_get_time_us (row, 0) - options->from_us) / span_us, error))
        return FALSE;
      g_string_truncate (self->line, 0);
      if (!formats[options->format].format_row (self, row))
        continue;
      fputs (g_string_append_c (self->line, '\n')->str, stream);
      (*n_rows)++;
    }
  return sb_schema_finish (row, error);
}

static gboolean
check_options (const SbSession *session, const SbExportOptions *options, GError **error)
{
  g_autofree char *ids = sb_format_ids (options->ids);

  if (options->from_us > MIN (options->to_us, session->end_us))
    return SB_REFUSE (error, _ ("That time range is empty. The session runs from 0 to %.6g s."),
                      (double) session->duration_us / G_USEC_PER_SEC);
  if (leaves_ids_out (options) &&
      sb_id_set_is_empty (sb_id_set_intersect (options->ids, sb_session_list_ids (session))))
    return SB_REFUSE (error, _ ("The session has no motor with ID %s."), ids);
  return TRUE;
}

gboolean
sb_export (const SbSession *session,
           const char *path,
           const SbExportOptions *options,
           guint64 *n_rows,
           GError **error)
{
  SbMedium medium = options->format == SB_EXPORT_HEX ? SB_MEDIUM_RS485 : SB_MEDIUM_CAN;
  g_autoptr (SbSniffer) sniffer = sb_sniffer_new (medium, NULL, session->timed);
  g_autoptr (GString) line = g_string_new (NULL);
  g_autoptr (SbOutput) output = check_options (session, options, error)
                                    ? sb_output_open (path, options->replace, session->path, error)
                                    : NULL;

  *n_rows = 0;
  if (output == NULL)
    return FALSE;
  if (formats[options->format].header != NULL)
    fprintf (output->stream, "%s%s%s\n", formats[options->format].header,
             session->has_several_buses ? ",bus" : "", formats[options->format].header_end);
  if (!write_rows (&(Export){ session, options, sniffer, line }, output->stream, n_rows, error))
    return FALSE;
  if (*n_rows == 0 && options->format == SB_EXPORT_SWEEPS)
    return SB_REFUSE (error, _ ("There is no sweep to export."));
  if (*n_rows > 0 || options->format == SB_EXPORT_CSV || sb_session_has_medium (session, medium))
    return sb_output_commit (output, error);
  g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                       medium == SB_MEDIUM_CAN
                           ? _ ("A candump log holds CAN frames, but this is an RS485 session. Use "
                                "a name that ends in .txt or .csv.")
                           : _ ("A hex dump holds RS485 frames, but this is a CAN session. Use a "
                                "name that ends in .log or .csv."));
  return FALSE;
}
