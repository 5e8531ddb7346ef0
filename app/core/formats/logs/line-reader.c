#include "app/core/formats/logs/line-reader.h"

#include "app/core/base/text-file.h"
#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define CHUNK_BYTES (64 * 1024)
#define ESCAPE 0x1B
#define NO_BREAK_SPACE 0xA0
#define UTF8_LATIN_LEAD 0xC2

struct SbLineReader
{
  FILE *file;
  char *name;
  goffset size;
  goffset n_read;
  guint unit_bytes; /* 0 before the first chunk */
  guint low_byte;   /* within a unit */
  gboolean after_cr;
  gboolean in_escape;
  gboolean at_end;
  guint64 n_lines;
  char *text;
  gsize start;
  gsize length;
};

SbLineReader *
sb_line_reader_open (const char *path, GError **error)
{
  g_autoptr (SbLineReader) self = g_new0 (SbLineReader, 1);
  struct stat status;

  self->name = g_filename_display_name (path);
  self->text = g_malloc (SB_LINE_MAX_BYTES + CHUNK_BYTES + 1);
  self->file = fopen (path, "rbe");
  if (self->file == NULL || fstat (fileno (self->file), &status) != 0)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND, _ ("Cannot read %s: %s. Check the path."),
                   self->name, g_strerror (errno));
      return NULL;
    }
  self->size = status.st_size;
  return g_steal_pointer (&self);
}

void
sb_line_reader_free (SbLineReader *self)
{
  if (self->file != NULL)
    fclose (self->file);
  g_free (self->text);
  g_free (self->name);
  g_free (self);
}

/* Returns the length of the byte-order mark. */
static gsize
choose_encoding (SbLineReader *self, const guint8 *bytes, gsize length)
{
  static const char *const marks[] = { "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF" };
  const char *encoding = sb_text_guess_encoding (bytes, length);

  self->unit_bytes = g_str_has_prefix (encoding, "UTF-32")   ? 4
                     : g_str_has_prefix (encoding, "UTF-16") ? 2
                                                             : 1;
  self->low_byte = g_str_has_suffix (encoding, "BE") ? self->unit_bytes - 1 : 0;
  for (guint i = 0; i < G_N_ELEMENTS (marks); i++)
    if (length >= strlen (marks[i]) && memcmp (bytes, marks[i], strlen (marks[i])) == 0)
      return MAX (strlen (marks[i]), self->unit_bytes);
  return 0;
}

/* Has no branch, as digits and letters alternate too freely for one to be predicted. */
static char
fold (guint8 byte)
{
  guint8 is_plain = (guint8) (byte - 1) < 0x7F;

  return (char) (is_plain * (byte | ((guint8) (byte - 'A') < 26) << 5) + !is_plain * '?');
}

/* A terminal's colour codes are left out. A space that does not break, as web pages and chats put
 * in, becomes a plain one, whether it has one byte or two. */
static gboolean
is_dressing (SbLineReader *self, guint8 *byte)
{
  gboolean was_in_escape = self->in_escape && *byte >= ' ';

  self->in_escape = *byte == ESCAPE || (was_in_escape && !g_ascii_isalpha (*byte));
  if (*byte == NO_BREAK_SPACE)
    *byte = ' ';
  return self->in_escape || was_in_escape || *byte == UTF8_LATIN_LEAD;
}

static void
take_chunk (SbLineReader *self, const guint8 *bytes, gsize length)
{
  gsize first = self->unit_bytes == 0 ? choose_encoding (self, bytes, length) : 0;
  const guint unit_bytes = self->unit_bytes;
  const guint low_byte = self->low_byte;
  char *end = self->text + self->length;
  gboolean after_cr = self->after_cr;

  for (gsize i = first; i + unit_bytes <= length; i += unit_bytes)
    {
      guint8 byte = bytes[i + low_byte];

      if (unit_bytes > 1 && bytes[i + (low_byte ^ 1)] != 0)
        byte = '?';
      if (G_UNLIKELY (self->in_escape || byte == ESCAPE || byte >= 0x80) &&
          is_dressing (self, &byte))
        continue;
      if (!(after_cr && (byte == '\n' || byte == '\r')))
        *end++ = fold (byte == '\r' ? '\n' : byte);
      after_cr = byte == '\r';
    }
  self->after_cr = after_cr;
  self->length = end - self->text;
}

static gboolean
refill (SbLineReader *self, GError **error)
{
  guint8 bytes[CHUNK_BYTES];
  gsize length = fread (bytes, 1, sizeof bytes, self->file);

  if (ferror (self->file))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot read %s: %s. Check the path."),
                   self->name, g_strerror (errno));
      return FALSE;
    }
  self->length -= self->start;
  memmove (self->text, self->text + self->start, self->length);
  self->start = 0;
  self->n_read += (goffset) length;
  self->at_end = length < sizeof bytes;
  take_chunk (self, bytes, length);
  return TRUE;
}

gboolean
sb_line_reader_next (SbLineReader *self, SbLine *line, GError **error)
{
  for (;;)
    {
      char *start = self->text + self->start;
      gsize n_left = self->length - self->start;
      char *end = memchr (start, '\n', n_left);

      *line = (SbLine){ start, end != NULL ? (gsize) (end - start) : n_left, end == NULL };
      if (line->length > SB_LINE_MAX_BYTES)
        {
          g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                       _ ("Line %lu of %s is longer than 1 MiB, so this is not a bus log."),
                       (gulong) self->n_lines + 1, self->name);
          return FALSE;
        }
      if (end != NULL || self->at_end)
        {
          start[line->length] = '\0';
          self->start += line->length + (end != NULL);
          self->n_lines++;
          return n_left > 0;
        }
      if (!refill (self, error))
        return FALSE;
    }
}

double
sb_line_reader_get_fraction (const SbLineReader *self)
{
  return self->size > 0 ? MIN ((double) self->n_read / (double) self->size, 1) : 0;
}
