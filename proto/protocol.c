#include "proto/protocol.h"

#include "proto/error.h"

#include <glib/gi18n.h>

#define FOR_EACH_PROTOCOL(each)                                                                    \
  for (const SbProtocol *const *(each) = sb_protocols_list (); *(each) != NULL; (each)++)

typedef struct
{
  const SbProtocol *protocols[SB_MAX_PROTOCOLS + 1];
  const SbIdentifier *lookalikes[SB_MAX_PROTOCOLS + 1];
} Registry;

static Registry registry;

/* Before any thread can ask, which spares each frame a lock. */
__attribute__ ((constructor)) static void
fill_registry (void)
{
  guint n_protocols = 0;
  guint n_lookalikes = 0;

  for (const SbMaker *const *maker = sb_makers; *maker != NULL; maker++)
    {
      for (guint i = 0; (*maker)->protocols != NULL && (*maker)->protocols[i] != NULL; i++)
        {
          g_assert (n_protocols < SB_MAX_PROTOCOLS);
          registry.protocols[n_protocols++] = (*maker)->protocols[i];
        }
      for (guint i = 0; (*maker)->lookalikes != NULL && (*maker)->lookalikes[i] != NULL; i++)
        {
          g_assert (n_lookalikes < SB_MAX_PROTOCOLS);
          registry.lookalikes[n_lookalikes++] = (*maker)->lookalikes[i];
        }
    }
}

const SbProtocol *const *
sb_protocols_list (void)
{
  return registry.protocols;
}

const SbIdentifier *const *
sb_lookalikes_list (void)
{
  return registry.lookalikes;
}

gboolean
sb_protocols_are_kin (const SbProtocol *a, const SbProtocol *b)
{
  return a->identifier == b->identifier;
}

gboolean
sb_protocol_has_kin (const SbProtocol *self)
{
  FOR_EACH_PROTOCOL (other)
    if (*other != self && sb_protocols_are_kin (*other, self))
      return TRUE;
  return FALSE;
}

static char *
join_choices (GPtrArray *names)
{
  g_autofree char *others = NULL;
  const char *last;

  if (names->len < 2)
    return g_strdup (names->len == 1 ? names->pdata[0] : "");
  last = names->pdata[names->len - 1];
  names->pdata[names->len - 1] = NULL;
  others = g_strjoinv (", ", (GStrv) names->pdata);
  /* Translators: all but the last of a list of names, and the last. */
  return g_strdup_printf (C_ ("choices", "%s or %s"), others, last);
}

char *
sb_protocols_describe (gboolean (*filter) (const SbProtocol *protocol))
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  FOR_EACH_PROTOCOL (protocol)
    if (filter == NULL || filter (*protocol))
      g_ptr_array_add (names, (gpointer) (*protocol)->name);
  return join_choices (names);
}

char *
sb_series_describe (void)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  FOR_EACH_PROTOCOL (protocol)
    for (const SbSeries *series = (*protocol)->series; series != NULL && series->name != NULL;
         series++)
      if (!g_ptr_array_find (names, series->name, NULL))
        g_ptr_array_add (names, (gpointer) series->name);
  return join_choices (names);
}

const SbProtocol *
sb_protocol_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = NULL;

  FOR_EACH_PROTOCOL (protocol)
    {
      if (g_ascii_strcasecmp (name, (*protocol)->name) == 0)
        return *protocol;
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", (*protocol)->name);
    }
  shown = sb_error_quote (name);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("There is no protocol “%s”. Use one of %s."),
               shown, names->str);
  return NULL;
}

const SbSeries *
sb_series_find (const char *name, GError **error)
{
  g_autofree char *names = NULL;
  g_autofree char *shown = NULL;

  FOR_EACH_PROTOCOL (protocol)
    {
      const SbSeries *series = sb_series_lookup ((*protocol)->series, name);

      if (series != NULL)
        return series;
    }
  names = sb_series_describe ();
  shown = sb_error_quote (name);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("“%s” is not a series. Use %s."), shown,
               names);
  return NULL;
}

SbIdRange
sb_protocols_get_ids (const SbProtocol *named)
{
  SbIdRange all = { G_MAXUINT8, 0 };

  FOR_EACH_PROTOCOL (protocol)
    if (named == NULL || named == *protocol)
      all = sb_id_range_unite (all, (*protocol)->ids);
  return all;
}

static void
add_bitrate (GArray *bitrates, guint bitrate)
{
  for (guint i = 0; i < bitrates->len; i++)
    if (g_array_index (bitrates, guint, i) == bitrate)
      return;
  g_array_append_val (bitrates, bitrate);
}

GArray *
sb_protocols_list_bitrates (SbMedium medium)
{
  GArray *bitrates = g_array_new (TRUE, FALSE, sizeof (guint));

  FOR_EACH_PROTOCOL (protocol)
    for (const guint *rate = (*protocol)->bitrates; (*protocol)->medium == medium && *rate != 0;
         rate++)
      add_bitrate (bitrates, *rate);
  return bitrates;
}
