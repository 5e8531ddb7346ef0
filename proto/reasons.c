#include "proto/reasons.h"

#include <string.h>

static guint16
keep_text (SbReasons *self, const char *text)
{
  guint place = self->n_bytes + 1;
  const char *end;

  if (text == NULL || *text == '\0' || place >= sizeof self->pool)
    return 0;
  g_utf8_validate_len (text, MIN (strlen (text), sizeof self->pool - place - 1), &end);
  g_strlcpy (&self->pool[place], text, end - text + 1);
  self->n_bytes += end - text + 1;
  return place;
}

SbReasons *
sb_reasons_add (SbReasons *self, const SbReason *reason)
{
  guint index = self->n_reasons;

  if (index == SB_MAX_REASONS)
    return self;
  self->n_reasons++;
  self->entries[index].name = reason->name;
  for (guint i = 0; i < SB_REASON_MAX_VALUES; i++)
    {
      self->entries[index].numbers[i] = reason->numbers[i];
      self->entries[index].texts[i] = keep_text (self, reason->texts[i]);
    }
  return self;
}

SbReasons *
sb_reasons_append (SbReasons *self, const SbReasons *more)
{
  if (self->n_reasons == 0)
    self->main = more->main;
  for (guint i = 0; i < more->n_reasons; i++)
    {
      SbReason reason = sb_reasons_get (more, i);

      sb_reasons_add (self, &reason);
    }
  return self;
}

SbReasons *
sb_reasons_prefix (SbReasons *self, const SbReasons *introduction)
{
  SbReasons whole = *introduction;

  sb_reasons_append (&whole, self);
  whole.main = MIN (introduction->n_reasons + self->main, whole.n_reasons - 1);
  *self = whole;
  return self;
}

SbReason
sb_reasons_get (const SbReasons *self, guint index)
{
  SbReason reason = { self->entries[index].name };

  for (guint i = 0; i < SB_REASON_MAX_VALUES; i++)
    {
      reason.numbers[i] = self->entries[index].numbers[i];
      reason.texts[i] = &self->pool[self->entries[index].texts[i]];
    }
  return reason;
}

const char *
sb_reasons_get_name (const SbReasons *self)
{
  return self->entries[self->main].name;
}
