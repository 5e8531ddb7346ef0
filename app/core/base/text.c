#include "app/core/base/text.h"

#include "proto/error.h"
#include "proto/frame.h"

#include <glib/gi18n.h>
#include <math.h>

static char *
make_printable (const char *text, guint max_chars, gunichar line_end)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *line = g_string_new (NULL);
  const char *rest = valid;

  for (guint i = 0; *rest != '\0' && i < max_chars; i++, rest = g_utf8_next_char (rest))
    {
      gunichar character = g_utf8_get_char (rest);

      g_string_append_unichar (line, character == '\n'               ? line_end
                                     : g_unichar_iscntrl (character) ? ' '
                                                                     : character);
    }
  if (*rest != '\0')
    g_string_append (line, "…");
  return g_string_free (line, FALSE);
}

char *
sb_text_make_printable (const char *text)
{
  return make_printable (text, SB_LINE_MAX_CHARS, ' ');
}

char *
sb_text_make_paragraphs (const char *text)
{
  return make_printable (text, SB_NOTE_MAX_CHARS, '\n');
}

char *
sb_text_normalize (const char *text)
{
  /* GLib writes past its buffer for bytes that are not UTF-8. */
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  return g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);
}

/* Input methods give full-width digits, and word processors a true minus sign. */
static char *
to_plain_ascii (const char *text)
{
  g_autofree char *normal = sb_text_normalize (text);
  GString *plain = g_string_new (normal);

  g_string_replace (plain, "−", "-", 0);
  g_string_replace (plain, "–", "-", 0);
  return g_strstrip (g_string_free (plain, FALSE));
}

gboolean
sb_parse_number (const char *text, double *value, GError **error)
{
  g_autofree char *plain = g_strdelimit (to_plain_ascii (text), ",", '.');
  g_autofree char *shown = NULL;
  char *end;

  *value = g_ascii_strtod (plain, &end);
  if (end != plain && *end == '\0' && plain[strspn (plain, "0123456789+-.eE")] == '\0' &&
      isfinite (*value))
    return TRUE;
  shown = sb_text_make_printable (text);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("“%s” is not a finite number. Enter one such as 40, -1.5 or 0,25."), shown);
  return FALSE;
}

static gboolean
parse_id (char *text, SbIdRange allowed, guint64 *id)
{
  return g_ascii_string_to_unsigned (g_strstrip (text), 10, allowed.min, allowed.max, id, NULL);
}

static gboolean
add_id_range (SbIdSet *ids, const char *text, SbIdRange allowed)
{
  g_auto (GStrv) ends = g_strsplit (text, "-", 2);
  guint64 first;
  guint64 last;

  if (ends[0] == NULL || !parse_id (ends[0], allowed, &first) ||
      !parse_id (ends[1] != NULL ? ends[1] : ends[0], allowed, &last))
    return FALSE;
  *ids = sb_id_set_unite (*ids, sb_id_set_of_range ((SbIdRange){ first, last }));
  return first <= last;
}

gboolean
sb_parse_ids (const char *text, SbIdRange allowed, SbIdSet *ids, GError **error)
{
  g_autofree char *plain = to_plain_ascii (text);
  g_auto (GStrv) ranges = g_strsplit (plain, ",", -1);
  g_autofree char *shown = NULL;
  gboolean sound = ranges[0] != NULL;

  *ids = (SbIdSet){ 0 };
  for (guint i = 0; ranges[i] != NULL; i++)
    sound &= add_id_range (ids, ranges[i], allowed);
  if (sound)
    return TRUE;
  shown = sb_text_make_printable (text);
  return SB_REFUSE (error, _ ("“%s” is not a list of IDs. Use IDs from %u to %u, such as 1-4,7."),
                    shown, allowed.min, allowed.max);
}

char *
sb_format_ids (SbIdSet ids)
{
  GString *text = g_string_new (NULL);

  SB_FOR_EACH_ID (id, ids)
    g_string_append_printf (text, "%s%u", text->len > 0 ? ", " : "", id);
  return g_string_free (text, FALSE);
}

char *
sb_format_number (double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  /* Adding 0 turns -0 into 0. */
  return g_strdup (g_ascii_formatd (text, sizeof text, "%.10g", value + 0.0));
}

void
sb_text_copy (char *buffer, const char *text, gsize size)
{
  const char *end;

  g_strlcpy (buffer, text, size);
  g_utf8_validate (buffer, -1, &end);
  buffer[end - buffer] = '\0';
}
