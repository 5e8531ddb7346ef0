#include "tests/core/disk-spy.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdatomic.h>

/* By the symbol's name, which the C library's headers would redirect. */
#define SPY(type, name, parameters, arguments, before)                                             \
  type spy_##name parameters __asm__(#name);                                                       \
  type spy_##name parameters                                                                       \
  {                                                                                                \
    __typeof__ (spy_##name) *real;                                                                 \
                                                                                                   \
    before;                                                                                        \
    *(void **) &real = dlsym (RTLD_NEXT, #name);                                                   \
    return real arguments; /* NOLINT(bugprone-macro-parentheses) */                                \
  }

static _Thread_local GString *uses; /* of the watched thread alone */
static char *folder;
static int (*_Atomic sync_hook) (void);

static void
note (const char *function, const char *path)
{
  if (uses != NULL && g_str_has_prefix (path, folder))
    g_string_append_printf (uses, "%s %s\n", function, path);
}

static gboolean
fails_sync (void)
{
  int (*hook) (void) = sync_hook;

  note ("sync", uses != NULL ? folder : NULL);
  errno = hook != NULL ? hook () : 0;
  return errno != 0;
}

SPY (int, open64, (const char *path, int flags, int mode), (path, flags, mode), note ("open", path))
SPY (void *, fopen64, (const char *path, const char *mode), (path, mode), note ("fopen", path))
SPY (void *, opendir, (const char *path), (path), note ("opendir", path))
SPY (int, access, (const char *path, int mode), (path, mode), note ("access", path))
SPY (int, stat64, (const char *path, void *status), (path, status), note ("stat", path))
SPY (int, lstat64, (const char *path, void *status), (path, status), note ("lstat", path))
SPY (int, rename, (const char *path, const char *to), (path, to), note ("rename", path))
SPY (int, fsync, (int fd), (fd), if (fails_sync ()) return -1)
SPY (int, fdatasync, (int fd), (fd), if (fails_sync ()) return -1)

void
disk_spy_begin (int (*on_sync) (void))
{
  /* A test's folders for state, settings and data lie side by side. */
  folder = g_path_get_dirname (g_get_user_data_dir ());
  uses = g_string_new (NULL);
  sync_hook = on_sync;
}

char *
disk_spy_end (void)
{
  sync_hook = NULL;
  g_clear_pointer (&folder, g_free);
  return g_string_free (g_steal_pointer (&uses), FALSE);
}
