#include "app/core/base/installation.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

char *
sb_installation_find_folder (const char *const *places, const char *name)
{
  g_autofree char *own_path = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *own_folder = g_path_get_dirname (own_path != NULL ? own_path : "/");

  for (; *places != NULL; places++)
    {
      g_autofree char *path = g_build_filename (own_folder, *places, name, NULL);

      if (g_file_test (path, G_FILE_TEST_EXISTS))
        return g_build_filename (own_folder, *places, NULL);
    }
  return NULL;
}

void
sb_installation_localize (void)
{
  g_autofree char *folder =
      sb_installation_find_folder ((const char *const[]){ "../../po", "../share/locale", NULL },
                                   "de/LC_MESSAGES/" GETTEXT_PACKAGE ".mo");

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, folder != NULL ? folder : SB_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

void
sb_installation_reserve_streams (void)
{
  /* Each takes the lowest free number. Opened the wrong way round, they fail as closed ones do. */
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl (fd, F_GETFD) < 0 &&
        open ("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
      exit (EXIT_FAILURE);
}
