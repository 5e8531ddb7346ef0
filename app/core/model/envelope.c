#include "app/core/model/envelope.h"

#include "app/core/base/text.h"
#include "app/core/model/naming.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct
{
  const char *name;
  const char *label;
  const char *unit;
  gboolean geared;
  double min;
  double max;
} kinds[SB_N_BOUNDS] = {
  { "max-speed", N_ ("Speed"), "°/s", TRUE, 1, 30000 },
  { "max-current", N_ ("Current"), "A", FALSE, 0.05, 100 },
  { "max-temperature", N_ ("Temperature"), "°C", FALSE, 1, 125 },
  { "travel-min", N_ ("Lowest angle"), "°", TRUE, -2e7, 2e7 },
  { "travel-max", N_ ("Highest angle"), "°", TRUE, -2e7, 2e7 },
};

SbEnvelope
sb_envelope_get_default (const SbProtocol *protocol)
{
  SbUsualEnvelope usual =
      protocol != NULL ? protocol->envelope : (SbUsualEnvelope) SB_USUAL_ROTOR_ENVELOPE;
  SbEnvelope envelope = { { usual.speed_dps, usual.current_a, usual.temperature_c, NAN, NAN } };

  memcpy (envelope.defaults, envelope.bounds, sizeof envelope.defaults);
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
  const char *name =
      sb_naming_get () == SB_NAMING_LABELS ? sb_bound_get_label (bound) : kinds[bound].name;
  double value;

  if (*text == '\0' || sb_parameter_says_none (text))
    {
      self->bounds[bound] = self->defaults[bound];
      return TRUE;
    }
  if (!sb_parse_number (text, &value, error))
    {
      g_prefix_error (error, "%s: ", name);
      return FALSE;
    }
  self->bounds[bound] = value * factor;
  if (value * factor >= kinds[bound].min && value * factor <= kinds[bound].max)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("%s cannot be %.10g. It takes %.10g to %.10g."), name, value,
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
                           _ ("The lowest angle must be below the highest."));
      return FALSE;
    }
  *self = changed;
  return TRUE;
}

gboolean
sb_envelope_agrees (const SbEnvelope *self, const SbEnvelope *other, SbBound bound)
{
  double ours = self->bounds[bound];
  double theirs = other->bounds[bound];

  return ours == theirs || (isnan (ours) && isnan (theirs));
}

gboolean
sb_envelope_has_travel (const SbEnvelope *self)
{
  return !isnan (self->bounds[SB_BOUND_TRAVEL_MIN]) || !isnan (self->bounds[SB_BOUND_TRAVEL_MAX]);
}
