#include "app/core/base/output.h"

#include "app/core/base/storage.h"
#include "proto/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

gboolean
sb_progress_report (const SbProgress *self, double fraction, GError **error)
{
  if (self->report != NULL)
    self->report (fraction, self->data);
  if (!g_cancellable_is_cancelled (self->cancellable))
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Cancelled; no file was written."));
  return FALSE;
}

static gboolean
fail (const char *path, GError **error)
{
  const char *reason = g_strerror (errno);
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("Cannot write %s: %s. Choose a folder that exists, is writable and has room."),
               name, reason);
  return FALSE;
}

static gboolean
check_place (const char *path, gboolean replace, const char *source_path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  struct stat status;
  struct stat source;

  if (stat (path, &status) != 0)
    return TRUE;
  if (!S_ISREG (status.st_mode))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s is not a file. Enter a file name."),
                 name);
  else if (source_path != NULL && stat (source_path, &source) == 0 &&
           source.st_dev == status.st_dev && source.st_ino == status.st_ino)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s is the file that is being read. Choose another name."), name);
  else if (!replace)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s already exists. Choose another name, or add --force to replace it."), name);
  /* That log would be played into whatever took the file's place. */
  else if (sb_storage_has_log (path))
    g_set_error (
        error, SB_ERROR, SB_ERROR_REFUSED,
        _ ("%s is a session that is being recorded, or was never closed. Choose another name."),
        name);
  else
    return TRUE;
  return FALSE;
}

SbOutput *
sb_output_open (const char *path, gboolean replace, const char *source_path, GError **error)
{
  g_autoptr (SbOutput) self = g_new0 (SbOutput, 1);
  /* So that a link is followed, not replaced. */
  g_autofree char *target = realpath (path, NULL);
  g_autofree char *folder = g_path_get_dirname (target != NULL ? target : path);
  g_autofree char *draft_path = g_build_filename (folder, ".servobench-XXXXXX", NULL);
  int fd;

  self->path = g_strdup (target != NULL ? target : path);
  if (!check_place (self->path, replace, source_path, error))
    return NULL;
  fd = g_mkstemp_full (draft_path, O_WRONLY | O_CLOEXEC, 0666);
  if (fd >= 0)
    self->draft_path = g_steal_pointer (&draft_path);
  if (fd >= 0 && (self->stream = fdopen (fd, "w")) != NULL)
    return g_steal_pointer (&self);
  fail (path, error);
  return NULL;
}

gboolean
sb_output_commit (SbOutput *self, GError **error)
{
  if (fflush (self->stream) != 0 || ferror (self->stream) || fsync (fileno (self->stream)) != 0 ||
      rename (self->draft_path, self->path) != 0)
    return fail (self->path, error);
  g_clear_pointer (&self->draft_path, g_free);
  return TRUE;
}

void
sb_output_free (SbOutput *self)
{
  if (self->stream != NULL)
    fclose (self->stream);
  if (self->draft_path != NULL)
    unlink (self->draft_path);
  g_free (self->draft_path);
  g_free (self->path);
  g_free (self);
}
