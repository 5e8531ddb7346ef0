#include "app/core/session/edit.h"

#include "app/core/base/output.h"
#include "app/core/base/text.h"
#include "app/core/model/run.h"
#include "app/core/session/reserve.h"
#include "proto/error.h"

#include <glib/gi18n.h>

static gboolean
check_length (const char *text, glong max_chars, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  if (g_utf8_strlen (valid, -1) <= max_chars)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("That text is too long: the limit is %ld characters."), max_chars);
  return FALSE;
}

gboolean
sb_session_add_note (const char *path,
                     gint64 time_us,
                     gint64 motor_row,
                     const char *text,
                     GError **error)
{
  g_autofree char *clean = g_strstrip (sb_text_make_paragraphs (text));
  g_autoptr (SbEditedDb) db = NULL;
  g_autoptr (sqlite3_stmt) insert = NULL;

  if (*clean == '\0')
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED, _ ("The note is empty."));
      return FALSE;
    }
  if (!check_length (text, SB_NOTE_MAX_CHARS, error) ||
      (db = sb_schema_open_to_write (path, error)) == NULL ||
      (insert = sb_schema_prepare (
           db, "INSERT INTO notes (time_us, motor, text) VALUES (?, nullif(?, 0), ?)", error)) ==
          NULL)
    return FALSE;
  sqlite3_bind_int64 (insert, 1, time_us);
  sqlite3_bind_int64 (insert, 2, motor_row);
  sb_schema_bind_text (insert, 3, clean);
  return sb_schema_run (insert) || sb_schema_fail (db, error);
}

gboolean
sb_session_name_run (const char *path, guint number, const char *name, GError **error)
{
  g_autofree char *clean = g_strstrip (sb_text_make_printable (name));
  const char *sql = *clean != '\0' ? "REPLACE INTO run_names (run, name) VALUES (?, ?)"
                                   : "DELETE FROM run_names WHERE run = ?";
  g_autoptr (SbEditedDb) db = NULL;
  g_autoptr (sqlite3_stmt) put = NULL;

  if (!check_length (name, SB_RUN_NAME_MAX_CHARS, error) ||
      (db = sb_schema_open_to_write (path, error)) == NULL ||
      (put = sb_schema_prepare (db, sql, error)) == NULL)
    return FALSE;
  sqlite3_bind_int64 (put, 1, number);
  if (*clean != '\0')
    sb_schema_bind_text (put, 2, clean);
  return sb_schema_run (put) || sb_schema_fail (db, error);
}

static gboolean
put_property (sqlite3 *db, const char *name, const char *text, GError **error)
{
  g_autofree char *clean = text != NULL ? g_strstrip (sb_text_make_paragraphs (text)) : NULL;
  g_autoptr (sqlite3_stmt) put = NULL;

  if (text == NULL)
    return TRUE;
  put = sb_schema_prepare (db, "REPLACE INTO properties (name, value) VALUES (?, ?)", error);
  if (put == NULL)
    return FALSE;
  sb_schema_bind_text (put, 1, name);
  sb_schema_bind_text (put, 2, clean);
  return sb_schema_run (put) || sb_schema_fail (db, error);
}

gboolean
sb_session_label (const char *path, const SbLabels *labels, GError **error)
{
  const char *kept = labels->is_kept == NULL ? NULL : *labels->is_kept ? "1" : "";
  g_autoptr (SbEditedDb) db = NULL;

  return check_length (labels->name, SB_LINE_MAX_CHARS, error) &&
         check_length (labels->annotation, SB_NOTE_MAX_CHARS, error) &&
         (db = sb_schema_open_to_write (path, error)) != NULL &&
         sb_schema_execute (db, "BEGIN IMMEDIATE", error) &&
         put_property (db, "name", labels->name, error) &&
         put_property (db, "annotation", labels->annotation, error) &&
         put_property (db, "kept", kept, error) && sb_schema_execute (db, "COMMIT", error);
}

static gboolean
copy_pages (sqlite3 *source, const char *path, GError **error)
{
  g_autoptr (SbEditedDb) copy = sb_schema_create (path, FALSE, error);
  sqlite3_backup *backup = copy != NULL ? sqlite3_backup_init (copy, "main", source, "main") : NULL;

  if (copy == NULL)
    return FALSE;
  if (backup == NULL)
    return sb_schema_fail (copy, error);
  sqlite3_backup_step (backup, -1);
  if (sqlite3_backup_finish (backup) != SQLITE_OK)
    return sb_schema_fail (copy, error);
  /* What is still being recorded ends here in the copy, with nothing lost. */
  return (!sb_reserve_is_held (sqlite3_db_filename (source, "main")) ||
          sb_schema_execute (copy, "DELETE FROM properties WHERE " SB_LATEST_OPEN_MARKS, error)) &&
         put_property (copy, "kept", "1", error) &&
         (sb_schema_settle (copy) || sb_schema_fail (copy, error));
}

gboolean
sb_session_copy (const char *path, const char *copy_path, gboolean replace, GError **error)
{
  g_autoptr (sqlite3) source = sb_schema_open_to_read (path, error);
  g_autoptr (SbOutput) output =
      source != NULL ? sb_output_open (copy_path, replace, path, error) : NULL;

  return output != NULL && copy_pages (source, output->draft_path, error) &&
         sb_output_commit (output, error);
}
