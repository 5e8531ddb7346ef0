/* Numbers, lists and names as people type them. Failures are SB_ERROR_REFUSED. */
#pragma once

#include "proto/ids.h"

#define SB_LINE_MAX_CHARS 200
#define SB_NOTE_MAX_CHARS 10000

/* A finite decimal number with a point or a comma, whatever the locale. */
gboolean sb_parse_number (const char *text, double *value, GError **error);
/* "1-4,7". */
gboolean sb_parse_ids (const char *text, SbIdRange allowed, SbIdSet *ids, GError **error);

/* "1, 2, 7". */
char *sb_format_ids (SbIdSet ids);

/* With a point, whatever the locale, and ten significant digits at most. */
char *sb_format_number (double value);

/* Anyone's bytes as one short line of UTF-8 with no control characters. */
char *sb_text_make_printable (const char *text);
/* The same for a note, which keeps its line ends and its length. */
char *sb_text_make_paragraphs (const char *text);
/* Makes plain spaces of the no-break ones, and ASCII of full-width signs. Takes any bytes. */
char *sb_text_normalize (const char *text);
/* As g_strlcpy(), but what is too long is cut at a character's boundary. */
void sb_text_copy (char *buffer, const char *text, gsize size);
