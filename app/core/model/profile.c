#include "app/core/model/profile.h"

#include "app/core/base/text.h"
#include "proto/error.h"
#include "proto/protocol.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean
set_name (SbProfile *self, const char *text, GError **error)
{
  g_autofree char *name = g_strstrip (sb_text_make_printable (text));

  if (g_utf8_strlen (name, -1) > SB_NAME_MAX_CHARS)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("A name has at most %d characters."),
                   SB_NAME_MAX_CHARS);
      return FALSE;
    }
  g_strlcpy (self->name, name, sizeof self->name);
  return TRUE;
}

static gboolean
set_series (SbProfile *self, const char *text, GError **error)
{
  const SbSeries *series = NULL;

  if (*text != '\0' && (series = sb_series_find (text, error)) == NULL)
    return FALSE;
  self->series = series;
  return TRUE;
}

static gboolean
parse_within (const char *text, double min, double max, double *value)
{
  *value = 0;
  return *text == '\0' || (sb_parse_number (text, value, NULL) && *value >= min && *value <= max);
}

gboolean
sb_profile_set (SbProfile *self, const char *key, const char *text, GError **error)
{
  g_autofree char *shown = sb_text_make_printable (text);
  double value;

  if (g_str_equal (key, "name"))
    return set_name (self, text, error);
  if (g_str_equal (key, "series"))
    return set_series (self, text, error);
  if (g_str_equal (key, "ratio"))
    {
      if (!parse_within (text, SB_RATIO_MIN, SB_RATIO_MAX, &value))
        {
          g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                       _ ("“%s” is not a gear ratio. Give the rotor’s turns for one of the output, "
                          "from 0.01 to 10000."),
                       shown);
          return FALSE;
        }
      self->ratio = value;
      return TRUE;
    }

  g_return_val_if_fail (g_str_equal (key, "encoder-bits"), FALSE);
  if (!parse_within (text, SB_ENCODER_BITS_MIN, SB_ENCODER_BITS_MAX, &value) ||
      value != round (value))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("“%s” is not an encoder’s width. Give its bits, from %d to %d."), shown,
                   SB_ENCODER_BITS_MIN, SB_ENCODER_BITS_MAX);
      return FALSE;
    }
  self->encoder_bits = (guint) value;
  return TRUE;
}

void
sb_profile_override (SbProfile *self, const SbProfile *overrides)
{
  if (overrides->series != NULL)
    self->series = overrides->series;
  if (overrides->ratio != 0)
    self->ratio = overrides->ratio;
  if (overrides->encoder_bits != 0)
    self->encoder_bits = overrides->encoder_bits;
}
