#include "app/core/procedures/zero-warnings.h"

#include "app/core/parameters/shadow.h"
#include "app/core/procedures/wizard-private.h"

gboolean
sb_zero_warn_of_limits (SbWizard *self, GError **error)
{
  static const char *const names[] = { "limit.angle-min", "limit.angle-max" };
  g_autoptr (SbShadow) shadow = sb_shadow_open (self->bus, self->motor->handle, error);
  g_autoptr (GString) limits = g_string_new (NULL);
  const double *bounds = self->motor->envelope.bounds;

  for (guint i = 0; shadow != NULL && i < G_N_ELEMENTS (names) * SB_N_STORES; i++)
    {
      const SbParameter *limit = sb_motor_get_parameter (self->motor, names[i / SB_N_STORES]);
      SbStore store = i % SB_N_STORES;
      double raw = limit != NULL ? sb_shadow_get_value (shadow, limit, store).raw : NAN;
      g_autofree char *text = isnan (raw) ? NULL : sb_raw_to_text (raw, limit, self->motor);

      if (text != NULL)
        g_string_append_printf (limits, "%s%s %s (%s)", limits->len > 0 ? ", " : "",
                                names[i / SB_N_STORES], text,
                                store == SB_STORE_RAM ? "RAM" : "ROM");
    }
  if (limits->len > 0)
    sb_wizard_note (self,
                    _ ("The drive’s angle limits count from the zero, so they shift with it: %s."),
                    limits->str);
  if (!isnan (bounds[SB_BOUND_TRAVEL_MIN]) || !isnan (bounds[SB_BOUND_TRAVEL_MAX]))
    sb_wizard_note (
        self,
        _ ("The safety envelope’s travel shifts with the zero too. Set it again afterwards."));
  return shadow != NULL && sb_shadow_check (shadow, error);
}

void
sb_zero_warn_of_gearbox (SbWizard *self)
{
  double ratio =
      self->motor->profile.ratio > 0 ? self->motor->profile.ratio : self->motor->identity.ratio;

  if (ratio > 1)
    sb_wizard_note (self,
                    _ ("If the encoder is on the rotor, behind this %g:1 gearbox, the zero comes "
                       "round every %.4g° of the output. Power the joint up near its mark. The "
                       "encoder check tells where the encoder is."),
                    ratio, 360 / ratio);
  else if (ratio == 0)
    sb_wizard_note (self, _ ("If the motor has a gearbox and its encoder is on the rotor, the zero "
                             "does not fix the output’s position across a power cycle."));
}
