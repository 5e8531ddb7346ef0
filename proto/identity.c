#include "proto/identity.h"

const char *
sb_series_get_name (const SbSeries *self)
{
  return self != NULL ? self->name : NULL;
}

const SbSeries *
sb_series_lookup (const SbSeries *table, const char *name)
{
  for (const SbSeries *series = table; series != NULL && series->name != NULL; series++)
    if (g_ascii_strcasecmp (name, series->name) == 0)
      return series;
  return NULL;
}

void
sb_identity_copy_text (char *text, gsize text_size, const guint8 *bytes, gsize length)
{
  gsize i;

  for (i = 0; i < MIN (length, text_size - 1) && bytes[i] != 0; i++)
    text[i] = g_ascii_isprint (bytes[i]) ? (char) bytes[i] : '?';
  text[i] = '\0';
  g_strstrip (text);
}

void
sb_identity_set_serial (SbIdentity *self, const guint8 *bytes, gsize length)
{
  g_return_if_fail (length > 1 && 2 * length < sizeof self->serial);

  /* One byte repeated is blank memory, which would give many motors the same profile. */
  if (memcmp (bytes, bytes + 1, length - 1) == 0)
    return;
  for (gsize i = 0; i < length; i++)
    g_snprintf (self->serial + 2 * i, 3, "%02X", bytes[i]);
}
