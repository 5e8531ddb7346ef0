#include "app/core/base/debug-log.h"

#include <libserialport.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <sqlite3.h>
#include <sys/utsname.h>
#include <unistd.h>

static gint64 start_us;
static guint n_dropped; /* atomic */

/* A pager that nobody scrolls must not hold up the bus's thread. So this goes past stdio and its
 * lock, and no line is longer than what a pipe with any room takes at once. */
static gboolean
try_to_write (const char *message)
{
  gint64 elapsed_ms = (g_get_monotonic_time () - start_us) / 1000;
  struct pollfd stream = { STDERR_FILENO, POLLOUT };
  char line[PIPE_BUF];
  gsize length;

  g_snprintf (line, sizeof line, "[%4" G_GINT64_FORMAT ".%03d] %s", elapsed_ms / 1000,
              (int) (elapsed_ms % 1000), message);
  for (length = 0; line[length] != '\0'; length++)
    if (g_ascii_iscntrl (line[length]))
      line[length] = ' ';
  line[length++] = '\n';
  return poll (&stream, 1, 0) == 1 && stream.revents == POLLOUT &&
         write (STDERR_FILENO, line, length) > 0;
}

static void
write_message (const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
  guint n_before = g_atomic_int_and (&n_dropped, 0);
  g_autofree char *noted = NULL;

  if (n_before > 0)
    noted = g_strdup_printf ("(lines dropped: %u) %s", n_before, message);
  if (!try_to_write (noted != NULL ? noted : message))
    g_atomic_int_add (&n_dropped, n_before + 1);
}

static void
drop_message (const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
}

static void
write_heading (char **argv, const char *libraries)
{
  g_autofree char *system = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);
  g_autofree char *command = g_strjoinv (" ", argv);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format_iso8601 (now);
  struct utsname kernel = { 0 };

  uname (&kernel);
  g_debug ("Servobench %s on %s, %s %s %s, with GLib %u.%u.%u, SQLite %s, libserialport %s%s%s",
           SB_VERSION, system != NULL ? system : "an unknown system", kernel.sysname,
           kernel.release, kernel.machine, glib_major_version, glib_minor_version,
           glib_micro_version, sqlite3_libversion (), sp_get_package_version_string (),
           libraries != NULL ? ", " : "", libraries != NULL ? libraries : "");
  g_debug ("Started at %s in the locale %s: %s", date, setlocale (LC_MESSAGES, NULL), command);
}

void
sb_debug_log_start (char **argv, const char *libraries)
{
  gboolean is_wanted = !g_log_writer_default_would_drop (G_LOG_LEVEL_DEBUG, G_LOG_DOMAIN);

  /* For the libraries' own lines, which GLib would mix with our results. */
  g_log_writer_default_set_use_stderr (TRUE);
  start_us = g_get_monotonic_time ();
  g_log_set_handler (G_LOG_DOMAIN, G_LOG_LEVEL_DEBUG, is_wanted ? write_message : drop_message,
                     NULL);
  if (is_wanted)
    write_heading (argv, libraries);
}
