#include "app/core/motor/envelope.h"

#include "app/core/motor/profile.h"
#include "app/core/storage.h"
#include "app/core/text.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define GROUP "rotor-envelope"

static const struct
{
  const char *name;
  const char *label;
  const char *unit;
  gboolean geared;
  double initial;
  double min;
  double max;
} kinds[SB_N_BOUNDS] = {
  { "max-speed", N_ ("Speed"), "°/s", TRUE, 1080, 1, 30000 },
  { "max-current", N_ ("Current"), "A", FALSE, 5, 0.05, 100 },
  { "max-temperature", N_ ("Temperature"), "°C", FALSE, 80, 1, 125 },
  { "travel-min", N_ ("Lowest angle"), "°", TRUE, NAN, -2e7, 2e7 },
  { "travel-max", N_ ("Highest angle"), "°", TRUE, NAN, -2e7, 2e7 },
};

SbEnvelope
sb_envelope_get_default (void)
{
  SbEnvelope envelope = { 0 };

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    envelope.bounds[bound] = kinds[bound].initial;
  return envelope;
}

const char *
sb_bound_get_name (SbBound bound)
{
  return kinds[bound].name;
}

const char *
sb_bound_get_label (SbBound bound)
{
  return _ (kinds[bound].label);
}

const char *
sb_bound_get_unit (SbBound bound)
{
  return kinds[bound].unit;
}

double
sb_envelope_get (const SbEnvelope *self, SbBound bound, double ratio)
{
  return self->bounds[bound] / (kinds[bound].geared ? ratio : 1);
}

static gboolean
set_bound (SbEnvelope *self, SbBound bound, const char *text, double ratio, GError **error)
{
  double factor = kinds[bound].geared ? ratio : 1;
  double value;

  if (*text == '\0' || g_ascii_strcasecmp (text, "none") == 0)
    {
      self->bounds[bound] = kinds[bound].initial;
      return TRUE;
    }
  if (!sb_parse_number (text, &value, error))
    {
      g_prefix_error (error, "%s: ", kinds[bound].name);
      return FALSE;
    }
  self->bounds[bound] = value * factor;
  if (value * factor >= kinds[bound].min && value * factor <= kinds[bound].max)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("%s cannot be %.10g. It takes %.10g to %.10g."), kinds[bound].name, value,
               kinds[bound].min / factor, kinds[bound].max / factor);
  return FALSE;
}

gboolean
sb_envelope_set (SbEnvelope *self,
                 const char *const texts[SB_N_BOUNDS],
                 double ratio,
                 GError **error)
{
  SbEnvelope changed = *self;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    if (texts[bound] != NULL && !set_bound (&changed, bound, texts[bound], ratio, error))
      return FALSE;
  if (changed.bounds[SB_BOUND_TRAVEL_MIN] >= changed.bounds[SB_BOUND_TRAVEL_MAX])
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                           _ ("The lowest angle of the travel must be below the highest."));
      return FALSE;
    }
  *self = changed;
  return TRUE;
}

gboolean
sb_envelope_load (SbEnvelope *self, const char *motor_key, GError **error)
{
  g_autofree char *path = sb_profile_get_path (motor_key);
  g_autoptr (GKeyFile) file = sb_storage_load (path, error);
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);

  *self = sb_envelope_get_default ();
  for (SbBound bound = 0; file != NULL && bound < SB_N_BOUNDS; bound++)
    g_ptr_array_add (texts, g_key_file_get_string (file, GROUP, kinds[bound].name, NULL));
  if (file != NULL && sb_envelope_set (self, (const char *const *) texts->pdata, 1, error))
    return TRUE;
  if (file != NULL)
    g_prefix_error (error, "%s: ", path);
  self->unreadable = TRUE;
  return FALSE;
}

gboolean
sb_envelope_save (const SbEnvelope *self, const char *motor_key, GError **error)
{
  g_autofree char *path = sb_profile_get_path (motor_key);
  g_autoptr (GKeyFile) file = sb_storage_load (path, error);

  for (SbBound bound = 0; file != NULL && bound < SB_N_BOUNDS; bound++)
    {
      g_autofree char *text = sb_format_number (self->bounds[bound]);

      g_key_file_set_string (file, GROUP, kinds[bound].name,
                             isnan (self->bounds[bound]) ? "none" : text);
    }
  return file != NULL && sb_storage_save (file, path, error);
}
