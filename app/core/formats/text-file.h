/* Small text files, however an editor has saved them. */
#pragma once

#include <glib.h>

/* Its name for g_convert(). */
const char *sb_text_guess_encoding (const guint8 *bytes, gsize length);

/* Returns the lines as UTF-8, from UTF-8, UTF-16 or a Windows code page, with or without a
 * byte-order mark, and with any line ends. A file above `max_bytes` is SB_ERROR_REFUSED. */
GStrv sb_text_file_read_lines (const char *path, gsize max_bytes, GError **error);

/* Through an SbOutput. */
gboolean sb_text_file_write (const char *path,
                             const char *text,
                             gboolean replace,
                             const char *source_path,
                             GError **error);
