#include "proto/error.h"

GQuark
sb_error_quark (void)
{
  return g_quark_from_static_string ("servobench-error");
}

char *
sb_error_quote (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *shown = g_string_new (NULL);

  for (const char *rest = valid; *rest != '\0'; rest = g_utf8_next_char (rest))
    {
      gunichar character = g_utf8_get_char (rest);

      g_string_append_unichar (shown, g_unichar_iscntrl (character) ? '?' : character);
    }
  return g_string_free (shown, FALSE);
}
