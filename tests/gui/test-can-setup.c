/* The request to polkit, against a shell script in the place of pkexec. */
#include "app/gui/connect/can-setup.h"
#include "proto/error.h"

#include <glib/gstdio.h>

#define HELPER "/bin/true"

static const SbAddress address = { .kind = SB_LINK_SOCKETCAN, .device = "a;$b", .bitrate = 500000 };

static void
on_done (GObject *source, GAsyncResult *result, gpointer data)
{
  *(GAsyncResult **) data = g_object_ref (result);
}

/* Without a script there is no pkexec. Gives NULL on success. */
static GError *
set_up (const char *helper, const char *script, gboolean cancels)
{
  const char *folder = g_get_user_cache_dir ();
  g_autofree char *pkexec = g_build_filename (folder, "pkexec", NULL);
  g_autofree char *text = g_strconcat ("#!/bin/sh\n", script, NULL);
  g_autofree char *pid_path = g_strconcat (pkexec, ".pid", NULL);
  g_autofree char *pid = NULL;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GAsyncResult) result = NULL;
  GError *error = NULL;

  g_mkdir_with_parents (folder, 0700);
  g_remove (pkexec);
  if (script != NULL)
    g_assert_true (g_file_set_contents_full (pkexec, text, -1, 0, 0700, NULL));
  g_setenv ("PATH", folder, TRUE);
  sb_can_setup_start (helper, &address, cancellable, on_done, &result);
  while (cancels && !g_file_get_contents (pid_path, &pid, NULL, NULL))
    g_usleep (1000);
  if (cancels)
    g_cancellable_cancel (cancellable);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  /* The test times out if the script lives on. */
  while (cancels && kill ((pid_t) g_ascii_strtoll (pid, NULL, 10), 0) == 0)
    g_usleep (1000);
  sb_can_setup_finish (result, &error);
  return error;
}

static void
test_applies (void)
{
  g_autoptr (GError) denied = g_error_new_literal (SB_ERROR, SB_ERROR_PERMISSION, "");
  g_autoptr (GError) missing = g_error_new_literal (SB_ERROR, SB_ERROR_NOT_FOUND, "");
  SbAddress other = address;

  g_assert_true (sb_can_setup_applies (&address, denied));
  g_assert_false (sb_can_setup_applies (&address, missing));
  other.kind = SB_LINK_SLCAN;
  g_assert_false (sb_can_setup_applies (&other, denied));
  other = address;
  other.bitrate = 0;
  g_assert_false (sb_can_setup_applies (&other, denied));
}

static void
test_granted (void)
{
  g_autoptr (GError) error =
      set_up (HELPER, "[ \"$# $*\" = '4 --disable-internal-agent " HELPER " a;$b 500000' ]", FALSE);

  g_assert_no_error (error);
}

static void
test_helper_fails (void)
{
  g_autoptr (GError) error = set_up (HELPER, "echo Too fast >&2; exit 1", FALSE);

  g_assert_error (error, SB_ERROR, SB_ERROR_FAILED);
  g_assert_cmpstr (error->message, ==, "Too fast");
}

static void
test_not_tried (void)
{
  g_autoptr (GError) declined = set_up (HELPER, "echo Dismissed >&2; exit 126", FALSE);
  g_autoptr (GError) no_pkexec = set_up (HELPER, NULL, FALSE);
  g_autoptr (GError) no_helper = set_up ("/nonexistent", "exit 0", FALSE);

  g_assert_error (declined, SB_ERROR, SB_ERROR_PERMISSION);
  g_assert_error (no_pkexec, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT);
  g_assert_error (no_helper, SB_ERROR, SB_ERROR_NOT_FOUND);
}

static void
test_cancelled (void)
{
  g_autoptr (GError) error = set_up (
      HELPER, "echo $$ >\"$0.new\"; /bin/mv \"$0.new\" \"$0.pid\"; exec /bin/sleep 100", TRUE);

  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  g_test_add_func ("/can-setup/applies", test_applies);
  g_test_add_func ("/can-setup/granted", test_granted);
  g_test_add_func ("/can-setup/helper-fails", test_helper_fails);
  g_test_add_func ("/can-setup/not-tried", test_not_tried);
  g_test_add_func ("/can-setup/cancelled", test_cancelled);
  return g_test_run ();
}
