#include "app/core/session/library.h"

#include "app/core/base/storage.h"
#include "app/core/session/reserve.h"
#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#define BYTES_PER_MB 1000000

static void
free_entry (gpointer data)
{
  SbLibraryEntry *self = data;

  g_clear_pointer (&self->session, sb_session_free);
  g_free (self->trouble);
  g_free (self->path);
  g_free (self);
}

/* Also by a program that keeps no reserve. A log that can be folded in was left by a crash. */
static gboolean
is_in_use (const char *path)
{
  g_autoptr (SbEditedDb) db =
      sb_storage_has_log (path) ? sb_schema_open_to_write (path, NULL) : NULL;

  if (db != NULL)
    sqlite3_busy_timeout (db, 0);
  return sb_reserve_is_held (path) || (db != NULL && !sb_schema_settle (db));
}

static gboolean
read_findings (SbLibraryEntry *self, GError **error)
{
  sqlite3 *db = self->session->db;
  g_autoptr (sqlite3_stmt) faults = NULL;
  g_autoptr (sqlite3_stmt) row = sb_schema_query (
      db,
      "SELECT EXISTS (SELECT 1 FROM notes), EXISTS (SELECT 1 FROM events"
      "  WHERE kind IN ('calibration', 'zero', 'readdress') OR (kind = 'write' AND store = 'rom'))",
      error);

  if (row == NULL)
    return FALSE;
  self->has_notes = sqlite3_column_int (row, 0);
  self->has_writes = sqlite3_column_int (row, 1);
  faults =
      sb_schema_prepare (db, "SELECT DISTINCT new_value FROM events WHERE kind = 'faults'", error);
  while (faults != NULL && sqlite3_step (faults) == SQLITE_ROW)
    self->faults |= sqlite3_column_int (faults, 0);
  return faults != NULL && sb_schema_finish (faults, error);
}

static SbLibraryEntry *
read_entry (const char *path)
{
  SbLibraryEntry *self = g_new0 (SbLibraryEntry, 1);
  g_autoptr (GError) error = NULL;
  GStatBuf status = { 0 };

  self->path = g_strdup (path);
  self->is_recording = sb_reserve_is_held (path);
  g_stat (path, &status);
  self->modified_unix_s = status.st_mtime;
  self->n_bytes = status.st_size;
  self->session = sb_session_open (path, TRUE, &error);
  if (self->session != NULL && read_findings (self, &error))
    g_clear_pointer (&self->session->db, sqlite3_close);
  else
    {
      g_clear_pointer (&self->session, sb_session_free);
      self->trouble = g_strdup (error->message);
    }
  return self;
}

/* The names begin with the time. */
static gint
compare_newest_first (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(SbLibraryEntry *const *) b)->path, (*(SbLibraryEntry *const *) a)->path);
}

GPtrArray *
sb_library_list (void)
{
  g_autofree char *folder = sb_storage_get_folder ("sessions");
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *entries = g_ptr_array_new_with_free_func (free_entry);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    if (g_str_has_suffix (name, SB_SESSION_SUFFIX))
      {
        g_autofree char *path = g_build_filename (folder, name, NULL);

        g_ptr_array_add (entries, read_entry (path));
      }
  g_ptr_array_sort (entries, compare_newest_first);
  return entries;
}

const char *
sb_library_entry_explain_keeping (const SbLibraryEntry *self)
{
  const SbSession *session = self->session;

  if (self->is_recording)
    return _ ("being recorded");
  if (session == NULL)
    return _ ("unreadable");
  if (self->has_writes)
    return _ ("kept: it contains a ROM write, a calibration or a zero");
  if (session->name != NULL || session->annotation != NULL || self->has_notes)
    return _ ("kept: it has a name or notes");
  return session->is_kept || !session->is_automatic ? _ ("kept") : NULL;
}

goffset
sb_library_sum_prunable (const GPtrArray *entries)
{
  goffset n_bytes = 0;

  for (guint i = 0; i < entries->len; i++)
    if (sb_library_entry_explain_keeping (entries->pdata[i]) == NULL)
      n_bytes += ((const SbLibraryEntry *) entries->pdata[i])->n_bytes;
  return n_bytes;
}

void
sb_library_prune (GPtrArray *entries, guint cap_mb, const char *spared_path)
{
  goffset n_bytes = sb_library_sum_prunable (entries);
  guint newest = 0;

  while (newest < entries->len && ((const SbLibraryEntry *) entries->pdata[newest])->is_recording)
    newest++;
  for (guint i = entries->len; i-- > newest + 1 && n_bytes > (goffset) cap_mb * BYTES_PER_MB;)
    {
      const SbLibraryEntry *entry = entries->pdata[i];

      if (sb_library_entry_explain_keeping (entry) != NULL ||
          g_strcmp0 (entry->path, spared_path) == 0 || !sb_library_delete (entry->path, NULL))
        continue;
      n_bytes -= entry->n_bytes;
      g_ptr_array_remove_index (entries, i);
    }
}

gboolean
sb_library_delete (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  if (is_in_use (path))
    g_set_error (error, SB_ERROR, SB_ERROR_BUSY,
                 _ ("%s is still being recorded. Disconnect first."), name);
  else if (g_unlink (path) != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot delete %s: %s."), name,
                 g_strerror (errno));
  else
    {
      sb_schema_remove_journals (path);
      return TRUE;
    }
  return FALSE;
}

guint
sb_library_get_cap_mb (void)
{
  g_autofree char *path = sb_storage_get_settings_path ("library");
  g_autoptr (GKeyFile) file = sb_storage_load (path, NULL);
  int cap_mb = file != NULL ? g_key_file_get_integer (file, "library", "cap-mb", NULL) : 0;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return SB_LIBRARY_DEFAULT_CAP_MB;
  return cap_mb > 0 ? MIN (cap_mb, SB_LIBRARY_MAX_CAP_MB) : SB_LIBRARY_MAX_CAP_MB;
}

gboolean
sb_library_set_cap_mb (guint cap_mb, GError **error)
{
  g_autofree char *path = sb_storage_get_settings_path ("library");
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_integer (file, "library", "cap-mb", (int) cap_mb);
  return sb_storage_save (file, path, error);
}
