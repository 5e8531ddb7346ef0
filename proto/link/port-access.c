#include "proto/link/port-access.h"

#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <grp.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

int
sb_port_find_holder (const char *path)
{
  g_autofree char *locks = NULL;
  g_autofree char *inode = NULL;
  g_auto (GStrv) lines = NULL;
  struct stat status;

  if (stat (path, &status) < 0 || !g_file_get_contents ("/proc/locks", &locks, NULL, NULL))
    return 0;

  /* A line reads "1: FLOCK  ADVISORY  WRITE 4711 00:05:312 0 EOF". */
  inode = g_strdup_printf (" %02x:%02x:%" G_GUINT64_FORMAT " ", major (status.st_dev),
                           minor (status.st_dev), (guint64) status.st_ino);
  lines = g_strsplit (locks, "\n", -1);
  for (gsize i = 0; lines[i] != NULL; i++)
    {
      char *end = strstr (lines[i], inode);

      if (end != NULL && strstr (lines[i], ": FLOCK") != NULL)
        {
          *end = '\0';
          return (int) g_ascii_strtoll (strrchr (lines[i], ' '), NULL, 10);
        }
    }
  return 0;
}

static void
explain_busy (const char *path, GError **error)
{
  int holder = sb_port_find_holder (path);
  g_autofree char *name_path = g_strdup_printf ("/proc/%d/comm", holder);
  g_autofree char *target = realpath (path, NULL);
  g_autofree char *name = NULL;

  if (holder > 0 && g_file_get_contents (name_path, &name, NULL, NULL))
    {
      g_autofree char *shown = g_utf8_make_valid (name, (gssize) strcspn (name, "\n"));

      g_set_error (error, SB_ERROR, SB_ERROR_BUSY,
                   _ ("%s is in use by %s (process %d); close the port there first"), path, shown,
                   holder);
    }
  else if (target != NULL && g_str_has_prefix (target, "/dev/ttyACM"))
    g_set_error (error, SB_ERROR, SB_ERROR_BUSY,
                 _ ("%s is in use, perhaps by ModemManager, which probes a new adapter for about "
                    "10 s; wait, or run: sudo systemctl stop ModemManager"),
                 path);
  else
    g_set_error (error, SB_ERROR, SB_ERROR_BUSY,
                 _ ("%s is in use by another program; find it with: sudo fuser -v %s"), path, path);
}

static void
explain_permission (const char *path, GError **error)
{
  struct stat status;
  struct group storage;
  struct group *group = NULL;
  char strings[4096];

  /* The group is dialout on Debian and uucp elsewhere. Joining root or tty is no remedy. */
  if (stat (path, &status) == 0 && status.st_gid != 0 && (status.st_mode & S_IRGRP) != 0)
    getgrgid_r (status.st_gid, &storage, strings, sizeof strings, &group);

  if (group != NULL)
    g_set_error (error, SB_ERROR, SB_ERROR_PERMISSION,
                 _ ("No permission to use %s; run “sudo usermod -aG %s $USER”, then log in again"),
                 path, group->gr_name);
  else
    g_set_error (error, SB_ERROR, SB_ERROR_PERMISSION,
                 _ ("No permission to use %s, which is not open to the dialout group; "
                    "run: sudo chown $USER %s"),
                 path, path);
}

void
sb_port_explain (const char *path, int code, GError **error)
{
  switch (code)
    {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
      g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND,
                   _ ("There is no adapter at %s; plug it in, or find its name with "
                      "“servobench-cli buses”"),
                   path);
      break;
    case ENOTTY:
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("%s is not a serial port; list the ports with “servobench-cli buses”"), path);
      break;
    case EACCES:
    case EPERM:
      explain_permission (path, error);
      break;
    case EBUSY:
    case EWOULDBLOCK:
      explain_busy (path, error);
      break;
    default:
      g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                   _ ("Cannot open %s (%s); check the name, or plug the adapter in again"), path,
                   g_strerror (code));
    }
}
