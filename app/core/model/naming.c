#include "app/core/model/naming.h"

#include <glib/gi18n.h>
#include <string.h>

#define KEY_CHARS G_CSET_a_2_z G_CSET_DIGITS ".-"

const char *
sb_bound_get_display_name (SbBound bound)
{
  static const char *const labels[SB_N_BOUNDS] = {
    [SB_BOUND_SPEED] = N_ ("maximum speed"),
    [SB_BOUND_CURRENT] = N_ ("maximum current"),
    [SB_BOUND_TEMPERATURE] = N_ ("maximum temperature"),
    [SB_BOUND_TRAVEL_MIN] = N_ ("lowest angle"),
    [SB_BOUND_TRAVEL_MAX] = N_ ("highest angle"),
  };

  return sb_naming_get () == SB_NAMING_LABELS ? _ (labels[bound]) : sb_bound_get_name (bound);
}

static const char *
find_label (const char *key)
{
  const SbParameterInfo *info = sb_parameter_info_find (key);

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    if (g_str_equal (key, sb_bound_get_name (bound)))
      return sb_bound_get_display_name (bound);
  return info != NULL ? _ (info->label) : key;
}

char *
sb_naming_apply (const char *text)
{
  GString *named;

  if (sb_naming_get () == SB_NAMING_KEYS)
    return g_strdup (text);
  named = g_string_new (NULL);
  while (*text != '\0')
    {
      size_t length = strspn (text, KEY_CHARS);
      g_autofree char *word = NULL;

      /* A full stop is no part of a key. */
      while (length > 0 && text[length - 1] == '.')
        length--;
      length = MAX (length, 1);
      word = g_strndup (text, length);
      g_string_append (named, strpbrk (word + 1, ".-") != NULL ? find_label (word) : word);
      text += length;
    }
  return g_string_free (named, FALSE);
}
