#include "proto/sim/kinds.h"

#include "proto/error.h"
#include "proto/sim/bench.h"

#include <glib/gi18n.h>

/* NULL after the last. */
static const SbSimKind *
get_kind (guint index)
{
  for (const SbSimKind *const *table = sb_sim_makers; *table != NULL; table++)
    for (const SbSimKind *kind = *table; kind->name != NULL; kind++)
      if (index-- == 0)
        return kind;
  return NULL;
}

const SbSimKind *
sb_sim_kind_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = NULL;
  const SbSimKind *kind;

  for (guint i = 0; (kind = get_kind (i)) != NULL; i++)
    {
      if (g_str_equal (kind->name, name))
        return kind;
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", kind->name);
    }
  shown = sb_error_quote (name);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("“%s” is not a kind of simulated motor; use one of %s"), shown, names->str);
  return NULL;
}

const char *
sb_sim_kind_get_name (guint index)
{
  const SbSimKind *kind = get_kind (index);

  return kind != NULL ? kind->name : NULL;
}

const char *
sb_sim_kind_get_description (const char *kind)
{
  const SbSimKind *found = sb_sim_kind_find (kind, NULL);

  return found != NULL ? _ (found->description) : NULL;
}

gboolean
sb_sim_kind_get_medium (const char *kind, SbMedium *medium, GError **error)
{
  const SbSimKind *found = sb_sim_kind_find (kind, error);

  if (found != NULL)
    *medium = found->firmware->medium;
  return found != NULL;
}
