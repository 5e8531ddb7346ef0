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
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("A name can have at most %d characters."),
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

static gboolean
refuse_ratio (const char *shown, GError **error)
{
  return SB_REFUSE (
      error,
      _ ("“%s” is not a gear ratio. Give the rotor’s turns for one turn of the output, "
         "such as 6 or 6:1, from 0.01 to 10000."),
      shown);
}

gboolean
sb_parse_ratio (const char *text, double *ratio, GError **error)
{
  g_autofree char *shown = sb_text_make_printable (text);
  g_autofree char *normal = sb_text_normalize (text);
  g_auto (GStrv) terms = g_strsplit (normal, strstr (normal, "∶") != NULL ? "∶" : ":", 2);
  double rotor_turns;
  double output_turns = 1;

  if (terms[0] == NULL || !sb_parse_number (terms[0], &rotor_turns, NULL) ||
      (terms[1] != NULL && !sb_parse_number (terms[1], &output_turns, NULL)) || rotor_turns <= 0 ||
      output_turns <= 0)
    return refuse_ratio (shown, error);
  /* Data sheets write the same reduction as 6:1 and as 1:6, and a guess could be 36 times out. */
  if (terms[1] != NULL && rotor_turns < output_turns)
    return SB_REFUSE (error,
                      _ ("“%s” could be read either way. For a reduction, put the larger number "
                         "first, as in 6:1. For an output that turns faster than the rotor, give a "
                         "number such as 0.5."),
                      shown);
  *ratio = rotor_turns / output_turns;
  return (*ratio >= SB_RATIO_MIN && *ratio <= SB_RATIO_MAX) || refuse_ratio (shown, error);
}

static gboolean
set_ratio (SbProfile *self, const char *text, GError **error)
{
  double ratio = 0;

  if (*text != '\0' && !sb_parse_ratio (text, &ratio, error))
    return FALSE;
  self->ratio = ratio;
  return TRUE;
}

static gboolean
set_encoder_bits (SbProfile *self, const char *text, GError **error)
{
  g_autofree char *shown = sb_text_make_printable (text);
  double bits;

  if (!parse_within (text, SB_ENCODER_BITS_MIN, SB_ENCODER_BITS_MAX, &bits) || bits != round (bits))
    return SB_REFUSE (error, _ ("“%s” is not an encoder resolution. Enter %d to %d bits."), shown,
                      SB_ENCODER_BITS_MIN, SB_ENCODER_BITS_MAX);
  self->encoder_bits = (guint) bits;
  return TRUE;
}

static gboolean
set_torque_constant (SbProfile *self, const char *text, GError **error)
{
  g_autofree char *shown = sb_text_make_printable (text);
  double nm_per_a;

  if (!parse_within (text, SB_TORQUE_CONSTANT_MIN, SB_TORQUE_CONSTANT_MAX, &nm_per_a))
    return SB_REFUSE (
        error,
        _ ("“%s” is not a torque constant. Give the N·m per ampere at the rotor, from "
           "0.0001 to 1000."),
        shown);
  self->torque_constant = nm_per_a;
  return TRUE;
}

gboolean
sb_profile_set (SbProfile *self, const char *key, const char *text, GError **error)
{
  if (g_str_equal (key, "name"))
    return set_name (self, text, error);
  if (g_str_equal (key, "series"))
    return set_series (self, text, error);
  if (g_str_equal (key, "ratio"))
    return set_ratio (self, text, error);
  if (g_str_equal (key, "torque-constant"))
    return set_torque_constant (self, text, error);
  g_return_val_if_fail (g_str_equal (key, "encoder-bits"), FALSE);
  return set_encoder_bits (self, text, error);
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
  if (overrides->torque_constant != 0)
    self->torque_constant = overrides->torque_constant;
}
