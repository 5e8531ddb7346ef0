/* Logs of every format: read alone, which is quick, and imported into a session. */
#include "app/core/formats/import.h"
#include "app/core/session/schema.h"
#include "tests/fuzz/targets.h"

static void
check_frame (const SbLogReader *reader, const SbFrame *frame)
{
  const char *interface = sb_log_reader_get_interface (reader, frame->interface);
  gboolean is_can = sb_log_reader_get_facts (reader).format->medium == SB_MEDIUM_CAN;

  g_assert_cmpint (frame->time_us, <=, SB_LOG_MAX_TIME_US);
  g_assert_cmpuint (frame->length, <=, is_can ? SB_CAN_MAX_BYTES : SB_FRAME_MAX_BYTES);
  g_assert_cmphex (frame->can_id, <, frame->flags & SB_FRAME_EXTENDED ? 1U << 29 : 1U << 11);
  g_assert_cmpuint (frame->interface, <, SB_LOG_MAX_INTERFACES);
  g_assert_true (frame->interface == 0 || interface != NULL);
}

/* Returns the count of frames, or -1 for a file that is refused. */
static gint64
read_log (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbLogReader) reader = sb_log_reader_open (path, &(SbProgress){ 0 }, &error);
  const GArray *frames = NULL;
  gint64 n_frames = 0;
  gint64 last_us = 0;

  while (reader != NULL && (frames = sb_log_reader_read (reader, &error)) != NULL &&
         frames->len > 0)
    for (guint i = 0; i < frames->len; i++, n_frames++)
      {
        const SbFrame *frame = &g_array_index (frames, SbFrame, i);

        check_frame (reader, frame);
        g_assert_cmpint (frame->time_us, >=, last_us);
        last_us = frame->time_us;
      }
  fuzz_assert_outcome (frames != NULL, error);
  return frames != NULL ? n_frames : -1;
}

void
fuzz_log (const guint8 *bytes, gsize length)
{
  g_autofree char *path = fuzz_write_input (bytes, length);

  read_log (path);
}

static gint64
count_rows (const char *path, const char *sql)
{
  g_autoptr (sqlite3) db = NULL;
  g_autoptr (sqlite3_stmt) row = NULL;

  g_assert_cmpint (sqlite3_open_v2 (path, &db, SQLITE_OPEN_READWRITE, NULL), ==, SQLITE_OK);
  row = sb_schema_query (db, sql, NULL);
  g_assert_nonnull (row);
  return sqlite3_column_int64 (row, 0);
}

void
fuzz_import (const guint8 *bytes, gsize length)
{
  g_autofree char *path = fuzz_write_input (bytes, length);
  g_autofree char *session = fuzz_make_path ("session.db");
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) sentences = NULL;
  gint64 n_frames = read_log (path);
  SbImportResult result;
  gboolean imported =
      sb_import (path, session, &(SbImportOptions){ .mode = SB_FILE_REPLACE }, &result, &error);

  fuzz_assert_outcome (imported, error);
  g_assert_cmpint (imported, ==, n_frames >= 0 && sb_id_set_is_empty (result.doubtful));
  g_assert_cmpint (g_file_test (session, G_FILE_TEST_EXISTS), ==, imported);
  if (!imported)
    return;
  g_assert_cmpint (count_rows (session, "SELECT count(*) FROM frames"), ==, n_frames);
  g_assert_cmpint (count_rows (session, "SELECT count(*) FROM samples WHERE faults = '' OR"
                                        "  (target_speed_dps NOTNULL) + (target_iq_a NOTNULL) +"
                                        "  (target_position_deg NOTNULL) > 1"),
                   ==, 0);
  sentences = sb_import_result_describe (&result);
  for (guint i = 0; sentences[i] != NULL; i++)
    fuzz_assert_line (sentences[i]);
}
