/* Small text files, however an editor has saved them. */
#pragma once

#include <glib.h>

/* Its name for g_convert(). */
const char *sb_text_guess_encoding (const guint8 *bytes, gsize length);

/* Returns the lines as UTF-8, from UTF-8, UTF-16 or a Windows code page, with or without a
 * byte-order mark, and with any line ends. A file above `max_bytes` is SB_ERROR_REFUSED. */
GStrv sb_text_file_read_lines (const char *path, gsize max_bytes, GError **error);

typedef enum
{
  SB_INI_COMMENT,
  SB_INI_SECTION,
  SB_INI_ENTRY,
  SB_INI_INVALID,
} SbIniKind;

/* A line that is not blank, of a file of sections and NAME = VALUE entries. */
typedef struct
{
  guint number; /* from 1 */
  SbIniKind kind;
  char *name;  /* of a section or an entry, printable and in lower case; otherwise empty */
  char *text;  /* all that follows the "=", or else the whole line */
  char *value; /* the same in plain signs, without quotes or a comment after it */
  gboolean has_line_end;
} SbIniLine;

/* SbIniLine, in an array that owns them. Fails as sb_text_file_read_lines() does. */
GArray *sb_ini_read (const char *path, gsize max_bytes, GError **error);

/* Through an SbOutput. */
gboolean sb_text_file_write (const char *path,
                             const char *text,
                             gboolean replace,
                             const char *source_path,
                             GError **error);
