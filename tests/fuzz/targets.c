#include "tests/fuzz/targets.h"

#include "proto/error.h"

#include <glib/gstdio.h>

const FuzzTarget fuzz_targets[] = {
  { "backup", fuzz_backup, 600 },
  { "fields", fuzz_fields, 5000 },
  { "framer", fuzz_framer, 3000 },
  { "frames", fuzz_frames, 3000 },
  { "import", fuzz_import, 40 },
  { "log", fuzz_log, 2000 },
  { "profile", fuzz_profile, 1500 },
  { "session", fuzz_session, 60 },
  { "slcan", fuzz_slcan, 5000 },
  { "words", fuzz_words, 5000 },
  { NULL },
};

char *
fuzz_make_path (const char *name)
{
  char *path = g_build_filename (g_get_user_cache_dir (), name, NULL);

  g_mkdir_with_parents (g_get_user_cache_dir (), 0700);
  g_unlink (path);
  return path;
}

char *
fuzz_write_input (const guint8 *bytes, gsize length)
{
  char *path = fuzz_make_path ("input");

  g_assert_true (g_file_set_contents_full (path, (const char *) bytes, (gssize) length,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

void
fuzz_assert_line (const char *text)
{
  g_assert_true (g_utf8_validate (text, -1, NULL));
  for (const char *rest = text; *rest != '\0'; rest = g_utf8_next_char (rest))
    if (g_unichar_iscntrl (g_utf8_get_char (rest)))
      g_error ("A control character in: %s", g_strescape (text, NULL));
}

void
fuzz_assert_outcome (gboolean succeeded, const GError *error)
{
  if (succeeded)
    {
      g_assert_no_error (error);
      return;
    }
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  g_assert_cmpstr (error->message, !=, "");
  fuzz_assert_line (error->message);
}
