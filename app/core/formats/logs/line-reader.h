/* Streams a log's lines as ASCII in lower case, from UTF-8, UTF-16, UTF-32 or a code page, with any
 * line ends. Every other character becomes "?": no log says anything that matters in those. */

#pragma once

#include <glib.h>

#define SB_LINE_MAX_BYTES (1024 * 1024)

typedef struct SbLineReader SbLineReader;

typedef struct
{
  char *text; /* ended by NUL, and the caller's to change until the next line */
  gsize length;
  gboolean is_unended; /* the file ends within it */
} SbLine;

SbLineReader *sb_line_reader_open (const char *path, GError **error);
void sb_line_reader_free (SbLineReader *self);

/* FALSE at the end, or with an error. */
gboolean sb_line_reader_next (SbLineReader *self, SbLine *line, GError **error);
/* 0 for a pipe. */
double sb_line_reader_get_fraction (const SbLineReader *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbLineReader, sb_line_reader_free)
