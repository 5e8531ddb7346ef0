#include "app/core/base/text-file.h"

#include "app/core/base/output.h"
#include "app/core/base/text.h"
#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <stdlib.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

const char *
sb_text_guess_encoding (const guint8 *bytes, gsize length)
{
  if (length >= 4 && memcmp (bytes, "\xFF\xFE\0\0", 4) == 0)
    return "UTF-32LE";
  /* Without a mark, the zero half of the first ASCII character tells. */
  if (length >= 2 && (memcmp (bytes, "\xFF\xFE", 2) == 0 || (bytes[0] != 0 && bytes[1] == 0)))
    return "UTF-16LE";
  if (length >= 2 && (memcmp (bytes, "\xFE\xFF", 2) == 0 || (bytes[0] == 0 && bytes[1] != 0)))
    return "UTF-16BE";
  /* Only comments and names are not ASCII, so any code page may pass for Latin-1. */
  return g_utf8_validate_len ((const char *) bytes, length, NULL) ? "UTF-8" : "ISO-8859-1";
}

static GStrv
split_lines (const guint8 *bytes, gsize length)
{
  g_autoptr (GString) text = NULL;
  g_autofree char *utf8 = g_convert ((const char *) bytes, (gssize) length, "UTF-8",
                                     sb_text_guess_encoding (bytes, length), NULL, &length, NULL);

  if (utf8 == NULL || strlen (utf8) != length)
    return NULL;
  text = g_string_new (utf8);
  g_string_replace (text, "\xEF\xBB\xBF", "", 0);
  g_string_replace (text, "\x1A", "", 0);
  g_string_replace (text, "\r\r\n", "\n", 0);
  g_string_replace (text, "\r\n", "\n", 0);
  return g_strsplit_set (text->str, "\r\n", -1);
}

GStrv
sb_text_file_read_lines (const char *path, gsize max_bytes, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autofree guint8 *bytes = g_malloc (max_bytes + 1);
  g_autofree char *limit = g_format_size_full (max_bytes, G_FORMAT_SIZE_IEC_UNITS);
  g_autoptr (FILE) file = fopen (path, "rbe");
  gsize length = file != NULL ? fread (bytes, 1, max_bytes + 1, file) : 0;
  GStrv lines = NULL;

  if (file == NULL || ferror (file))
    g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND, _ ("Cannot read %s: %s. Check the path."),
                 name, g_strerror (errno));
  else if (length > max_bytes)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s is larger than %s, so it cannot be the right kind of file."), name, limit);
  else if ((lines = split_lines (bytes, length)) == NULL)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s is not a text file."), name);
  return lines;
}

/* A comment may follow a value, and quotes may surround it. */
static char *
dup_bare (const char *text)
{
  g_autofree char *bare = sb_text_normalize (text);
  gsize length;

  bare[strcspn (bare, "#;")] = '\0';
  length = strlen (g_strstrip (bare));
  if (length >= 2 && strchr ("\"'", bare[0]) != NULL && bare[length - 1] == bare[0])
    return g_strstrip (g_strndup (bare + 1, length - 2));
  return g_steal_pointer (&bare);
}

static char *
dup_name (const char *text, gsize length)
{
  g_autofree char *lower = g_ascii_strdown (text, (gssize) length);

  return sb_text_make_printable (g_strstrip (lower));
}

/* The text keeps its own signs, since it may be a name. */
static const char *
skip_equals (const char *line)
{
  const char *plain = strchr (line, '=');
  const char *wide = strstr (line, "＝");

  if (wide != NULL && (plain == NULL || wide < plain))
    return wide + strlen ("＝");
  return plain != NULL ? plain + 1 : NULL;
}

static SbIniLine
parse_line (const char *line, const char *normal)
{
  g_autofree char *bare = dup_bare (normal);
  const char *text = skip_equals (line);
  SbIniLine parsed = { .kind = SB_INI_INVALID };

  if (*normal == '#' || *normal == ';')
    parsed.kind = SB_INI_COMMENT;
  else if (*normal == '[' && g_str_has_suffix (bare, "]"))
    parsed = (SbIniLine){ .kind = SB_INI_SECTION, .name = dup_name (bare + 1, strlen (bare) - 2) };
  else if (*normal != '[' && text != NULL)
    parsed = (SbIniLine){ .kind = SB_INI_ENTRY, .name = dup_name (normal, strcspn (normal, "=")) };
  if (parsed.name == NULL)
    parsed.name = g_strdup ("");
  parsed.text = g_strstrip (g_strdup (parsed.kind == SB_INI_ENTRY ? text : line));
  parsed.value = dup_bare (parsed.text);
  return parsed;
}

static void
clear_line (gpointer data)
{
  SbIniLine *line = data;

  g_free (line->name);
  g_free (line->text);
  g_free (line->value);
}

GArray *
sb_ini_read (const char *path, gsize max_bytes, GError **error)
{
  g_auto (GStrv) texts = sb_text_file_read_lines (path, max_bytes, error);
  GArray *lines;

  if (texts == NULL)
    return NULL;
  lines = g_array_new (FALSE, FALSE, sizeof (SbIniLine));
  g_array_set_clear_func (lines, clear_line);
  for (guint i = 0; texts[i] != NULL; i++)
    {
      g_autofree char *normal = g_strstrip (sb_text_normalize (texts[i]));
      SbIniLine line;

      if (*normal == '\0')
        continue;
      line = parse_line (texts[i], normal);
      line.number = i + 1;
      line.has_line_end = texts[i + 1] != NULL;
      g_array_append_val (lines, line);
    }
  return lines;
}

gboolean
sb_text_file_write (const char *path,
                    const char *text,
                    gboolean replace,
                    const char *source_path,
                    GError **error)
{
  g_autoptr (SbOutput) output = sb_output_open (path, replace, source_path, error);

  if (output != NULL)
    fputs (text, output->stream);
  return output != NULL && sb_output_commit (output, error);
}
