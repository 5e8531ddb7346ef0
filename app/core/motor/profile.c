#include "app/core/motor/profile.h"

#include "app/core/storage.h"
#include "app/core/text.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

#define GROUP "profile"

static const char *const keys[] = { "name", "series", "ratio", "encoder-bits" };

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
  SbMotorSeries series = sb_series_from_name (text);
  g_autofree char *shown = sb_text_make_printable (text);

  if (series == SB_SERIES_UNKNOWN && *text != '\0')
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("“%s” is not a series. Give mf, mg, mh or ms."), shown);
      return FALSE;
    }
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
  if (overrides->series != SB_SERIES_UNKNOWN)
    self->series = overrides->series;
  if (overrides->ratio != 0)
    self->ratio = overrides->ratio;
  if (overrides->encoder_bits != 0)
    self->encoder_bits = overrides->encoder_bits;
}

char *
sb_profile_get_path (const char *motor_key)
{
  return sb_storage_get_motor_path (g_get_user_config_dir (), "motors", motor_key);
}

gboolean
sb_profile_load (SbProfile *self, const char *motor_key, GError **error)
{
  g_autofree char *path = sb_profile_get_path (motor_key);
  g_autoptr (GKeyFile) file = sb_storage_load (path, error);

  *self = (SbProfile){ 0 };
  for (guint i = 0; file != NULL && i < G_N_ELEMENTS (keys); i++)
    {
      g_autofree char *text = g_key_file_get_string (file, GROUP, keys[i], NULL);

      if (text != NULL && !sb_profile_set (self, keys[i], g_strstrip (text), error))
        {
          g_prefix_error (error, "%s: ", path);
          return FALSE;
        }
    }
  return file != NULL;
}

static void
put_number (GKeyFile *file, const char *key, double value)
{
  g_autofree char *text = sb_format_number (value);

  g_key_file_set_string (file, GROUP, key, value != 0 ? text : "");
}

gboolean
sb_profile_save (const SbProfile *self, const char *motor_key, GError **error)
{
  g_autofree char *path = sb_profile_get_path (motor_key);
  /* Built on the old file, which holds the safety envelope too. */
  g_autoptr (GKeyFile) file = sb_storage_load (path, error);
  const char *series = sb_series_get_name (self->series);

  if (file == NULL)
    return FALSE;
  g_key_file_set_string (file, GROUP, "name", self->name);
  g_key_file_set_string (file, GROUP, "series", series != NULL ? series : "");
  put_number (file, "ratio", self->ratio);
  put_number (file, "encoder-bits", self->encoder_bits);
  return sb_storage_save (file, path, error);
}

gboolean
sb_profile_copy (const char *from_key, const char *to_key, GError **error)
{
  g_autofree char *from = sb_profile_get_path (from_key);
  g_autofree char *to = sb_profile_get_path (to_key);
  g_autofree char *aside = g_strconcat (to, "~", NULL);
  g_autoptr (GKeyFile) file = sb_storage_load (from, error);

  if (file == NULL)
    return FALSE;
  g_rename (to, aside);
  return !g_file_test (from, G_FILE_TEST_EXISTS) || sb_storage_save (file, to, error);
}

void
sb_profile_remove (const char *motor_key)
{
  g_autofree char *path = sb_profile_get_path (motor_key);

  g_unlink (path);
}
