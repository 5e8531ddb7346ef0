#include "app/core/procedures/zero-warnings.h"

#include "app/core/parameters/shadow.h"
#include "app/core/procedures/wizard-private.h"
#include "proto/parameter-label.h"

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
      gboolean is_none = isnan (raw) || (sb_naming_get () == SB_NAMING_LABELS &&
                                         sb_parameter_is_unlimited (limit, raw));
      g_autofree char *text = is_none ? NULL : sb_raw_to_text (raw, limit, self->motor);

      if (text != NULL)
        g_string_append_printf (limits, "%s%s %s (%s)", limits->len > 0 ? ", " : "",
                                sb_parameter_get_display_name (limit), text,
                                store == SB_STORE_RAM ? "RAM" : "ROM");
    }
  if (limits->len > 0)
    sb_wizard_note (
        self, _ ("The drive’s angle limits are measured from the zero, so they shift with it: %s."),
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
                    _ ("If the encoder is on the rotor side of this %g:1 gearbox, the zero repeats "
                       "every %.4g° of the output, so switch the joint on near its zero position. "
                       "The encoder check shows which side it is on."),
                    ratio, 360 / ratio);
  else if (ratio == 0)
    sb_wizard_note (self, _ ("If the motor has a gearbox and its encoder is on the rotor, the "
                             "output’s position is ambiguous after a power cycle."));
}
