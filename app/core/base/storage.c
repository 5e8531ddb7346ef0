#include "app/core/base/storage.h"

#include "proto/error.h"
#include "proto/reasons.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/file.h>
#include <unistd.h>

#define FOLDER "servobench"
#define LOCK_PATIENCE_US (5 * G_TIME_SPAN_SECOND)
#define LOCK_PAUSE_US 2000

char *
sb_storage_get_motor_path (const char *base_folder, const char *kind, const char *motor_key)
{
  g_autofree char *name = g_strconcat (motor_key, ".ini", NULL);

  return g_build_filename (base_folder, FOLDER, kind, name, NULL);
}

char *
sb_storage_get_settings_path (const char *name)
{
  return sb_storage_get_motor_path (g_get_user_config_dir (), "", name);
}

char *
sb_storage_get_folder (const char *subfolder)
{
  return g_build_filename (g_get_user_data_dir (), FOLDER, subfolder, NULL);
}

gboolean
sb_storage_has_log (const char *path)
{
  g_autofree char *log = g_strconcat (path, "-wal", NULL);

  return g_file_test (log, G_FILE_TEST_EXISTS);
}

GKeyFile *
sb_storage_load (const char *path, GError **error)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autoptr (GError) cause = NULL;

  if (g_key_file_load_from_file (file, path, G_KEY_FILE_KEEP_COMMENTS, &cause) ||
      g_error_matches (cause, G_FILE_ERROR, G_FILE_ERROR_NOENT) ||
      g_error_matches (cause, G_FILE_ERROR, G_FILE_ERROR_NOTDIR))
    return g_steal_pointer (&file);
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot read %s: %s. Fix or delete it."), path,
               cause->message);
  return NULL;
}

static gboolean
make_folder (const char *folder, GError **error)
{
  int code;

  if (g_mkdir_with_parents (folder, 0700) == 0)
    return TRUE;
  code = errno;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot create the folder %s: %s."), folder,
               g_strerror (code));
  sb_error_set_reasons (error, SB_REASONS ("cannot-make-folder", { code }, { folder }));
  return FALSE;
}

gboolean
sb_storage_save_text (const char *text, const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);

  return make_folder (folder, error) &&
         g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0666, error);
}

gboolean
sb_storage_check_writable (const char *text, const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *trial = g_strdup_printf ("%s.%06X", path, g_random_int () >> 8);
  /* Even an empty file will not stay so. */
  g_autofree char *line = g_strconcat (text, "\n", NULL);
  gboolean is_writable =
      make_folder (folder, error) &&
      g_file_set_contents_full (trial, line, -1, G_FILE_SET_CONTENTS_NONE, 0666, error);

  unlink (trial);
  return is_writable;
}

gboolean
sb_storage_save (GKeyFile *file, const char *path, GError **error)
{
  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);

  return sb_storage_save_text (text, path, error);
}

/* The folder, since saving replaces the file and with it any lock on it. */
SbStorageLock
sb_storage_lock (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  gint64 end_us = g_get_monotonic_time () + LOCK_PATIENCE_US;
  int fd;

  if (!make_folder (folder, error))
    return -1;
  fd = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd < 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot open %s: %s."), folder,
                 g_strerror (errno));
  /* A file system that has no locks fails otherwise, and is used without. */
  while (fd >= 0 && flock (fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    {
      if (g_get_monotonic_time () > end_us)
        {
          g_set_error (error, SB_ERROR, SB_ERROR_BUSY,
                       _ ("Another program is writing to %s. Try again."), folder);
          sb_error_set_reasons (error, SB_REASONS ("folder-locked", .texts = { folder }));
          close (fd);
          return -1;
        }
      g_usleep (LOCK_PAUSE_US);
    }
  return fd;
}

void
sb_storage_unlock (SbStorageLock lock)
{
  close (lock);
}

char *
sb_storage_make_path (const char *subfolder, const char *stem, const char *suffix, GError **error)
{
  g_autofree char *folder = sb_storage_get_folder (subfolder);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *time = g_date_time_format (now, "%Y-%m-%d-%H%M%S");
  g_autofree char *start = g_strjoin ("-", time, stem, NULL);
  char *path;

  if (!make_folder (folder, error))
    return NULL;
  path = g_strdup_printf ("%s/%s%s", folder, start, suffix);
  for (guint n = 2; g_file_test (path, G_FILE_TEST_EXISTS); n++)
    {
      g_free (path);
      path = g_strdup_printf ("%s/%s_%u%s", folder, start, n, suffix);
    }
  return path;
}
