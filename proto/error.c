#include "proto/error.h"

#include "proto/reasons.h"

typedef struct
{
  SbReasons reasons;
  guint message_hash;
} SbErrorPrivate;

static void
sb_error_private_init (SbErrorPrivate *self)
{
}

static void
sb_error_private_copy (const SbErrorPrivate *self, SbErrorPrivate *copy)
{
  *copy = *self;
}

static void
sb_error_private_clear (SbErrorPrivate *self)
{
}

G_DEFINE_EXTENDED_ERROR (SbError, sb_error)

void
sb_error_set_reasons (GError **error, const SbReasons *reasons)
{
  if (error != NULL && *error != NULL && (*error)->domain == SB_ERROR)
    *sb_error_get_private (*error) = (SbErrorPrivate){ *reasons, g_str_hash ((*error)->message) };
}

SbReasons
sb_error_get_reasons (const GError *error)
{
  const SbErrorPrivate *self = error->domain == SB_ERROR ? sb_error_get_private (error) : NULL;

  if (self != NULL && self->reasons.n_reasons > 0 &&
      self->message_hash == g_str_hash (error->message))
    return self->reasons;
  return *SB_REASONS ("text", .texts = { error->message });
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
