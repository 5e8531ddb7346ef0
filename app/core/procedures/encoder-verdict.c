#include "app/core/procedures/encoder-verdict.h"

#include "app/core/bus/offload.h"
#include "app/core/procedures/wizard-private.h"

#include <math.h>

#define COARSE_STEP_DEG 6
/* At the check's speed, no delay in a reading can look like a wider jump. */
#define SURE_FLAW_DEG 20
#define ROTOR_RATIO_TOLERANCE 0.03

static gboolean
is_on_rotor (const SbEncoderFindings *found)
{
  return fabs (found->ratio - 1) <= ROTOR_RATIO_TOLERANCE;
}

/* NAN for none. Gearboxes mostly have whole ratios, and this is good to about a part in 200. */
static double
get_gear_ratio (const SbEncoderFindings *found)
{
  double ratio = found->ratio;

  if (!(ratio > 1) || is_on_rotor (found))
    return NAN;
  return fabs (ratio - round (ratio)) <= ratio / 200 ? round (ratio) : round (ratio * 100) / 100;
}

/* The motor with what was found in its profile. */
static SbMotor
get_offered (const SbWizard *wizard)
{
  const SbEncoderFindings *found = &wizard->view.encoder;
  SbMotor motor = *wizard->motor;
  SbScales scales;

  sb_dialect_get_scales (&motor.dialect, NULL, &scales);
  /* A reply carries no more than 16 bits of a wider encoder. */
  if (scales.encoder_assumed && MIN (motor.profile.encoder_bits, 16) != found->bits)
    motor.profile.encoder_bits = found->bits;
  if (!isnan (get_gear_ratio (found)))
    motor.profile.ratio = get_gear_ratio (found);
  return motor;
}

static gboolean
store (SbWizard *wizard, GError **error)
{
  SbMotor offered = get_offered (wizard);

  /* The check's verdict is in the session already. */
  wizard->aftermath = NULL;
  if (!sb_bus_save_profile (wizard->bus, wizard->motor, &offered, error))
    return FALSE;
  sb_bus_set_profile (wizard->bus, wizard->motor->handle, &offered.profile);
  return sb_wizard_conclude (wizard, wizard->view.conclusion, SB_REASONS ("encoder-stored"));
}

static gboolean
offer (SbWizard *wizard)
{
  const SbProfile *profile = &wizard->motor->profile;
  SbMotor offered = get_offered (wizard);
  g_autofree char *verdict = g_strdup (wizard->view.text);
  g_autofree char *rescaling = sb_motor_describe_rescaling (wizard->motor, &offered);

  if (offered.profile.encoder_bits != profile->encoder_bits)
    sb_wizard_note (wizard, _ ("The encoder’s resolution, %u bits, can be saved to the profile."),
                    offered.profile.encoder_bits);
  if (offered.profile.ratio != profile->ratio)
    sb_wizard_note (wizard,
                    _ ("The gear ratio, %g:1, can be saved to the profile. Angles and speeds are "
                       "then shown for the output shaft."),
                    offered.profile.ratio);
  if (rescaling != NULL)
    sb_wizard_note (wizard, "%s", rescaling);
  wizard->view.is_offer = wizard->notes->len > 0;
  return !wizard->view.is_offer ||
         sb_wizard_ask (wizard, store, _ ("Save to Profile"), "%s", verdict);
}

gboolean
sb_encoder_is_in_doubt (const SbEncoderFindings *found)
{
  for (guint i = 0; i < found->n_flaws; i++)
    if (found->flaws[i].n_passes > 1 || found->flaws[i].width_deg > SURE_FLAW_DEG)
      return FALSE;
  return found->n_flaws > 0;
}

gboolean
sb_encoder_conclude (SbWizard *wizard, gboolean under_power, gboolean rises, GError **error)
{
  const SbEncoderFindings *found = &wizard->view.encoder;
  gboolean on_rotor = is_on_rotor (found);
  double ratio = get_gear_ratio (found);
  guint n_dead = 0;
  gboolean repeats = FALSE;

  if (found->angle_strays && found->n_flaws == 0)
    return sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("encoder-turns-lost"));
  for (guint i = 0; i < found->n_flaws; i++)
    {
      const SbEncoderFlaw *flaw = &found->flaws[i];

      n_dead += flaw->is_dead;
      repeats |= flaw->n_passes > 1;
      sb_wizard_note (wizard,
                      flaw->is_dead ? _ ("A dead spot at %.0f°, %.1f° wide.")
                                    : _ ("A jump at %.0f°, of %.1f°."),
                      flaw->at_deg, flaw->width_deg);
    }
  sb_wizard_add_fact (wizard, "encoder-bits", found->bits, NULL);
  sb_wizard_add_fact (wizard, under_power ? "count-driven" : "count-by-hand", NAN,
                      rises ? N_ ("rises") : N_ ("falls"));
  sb_wizard_add_fact (wizard, "mounting", NAN,
                      on_rotor        ? N_ ("rotor")
                      : isnan (ratio) ? NULL
                                      : N_ ("output"));
  sb_wizard_add_fact (wizard, "gear-ratio", ratio, NULL);
  sb_wizard_add_fact (wizard, "jumps", found->n_flaws - n_dead, NULL);
  sb_wizard_add_fact (wizard, "dead-spots", n_dead, NULL);

  if (repeats || (under_power && found->n_flaws > 0 && !sb_encoder_is_in_doubt (found)))
    {
      sb_wizard_note (wizard,
                      _ ("Check that the drive’s board sits flat and is centred on the magnet, "
                         "with no debris between them, and that the shaft turns freely."));
      return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED, SB_REASONS ("encoder-uneven"));
    }
  if (on_rotor)
    sb_wizard_note (wizard, _ ("An encoder on the rotor cannot show a gear ratio."));
  if (found->n_flaws > 0)
    sb_wizard_conclude (wizard, SB_CONCLUSION_UNVERIFIED,
                        SB_REASONS (under_power ? "encoder-late-reading" : "encoder-slip"));
  else if (found->mean_step_deg > COARSE_STEP_DEG)
    sb_wizard_conclude (wizard, SB_CONCLUSION_UNVERIFIED, SB_REASONS ("encoder-too-fast"));
  else
    sb_wizard_conclude (wizard, SB_CONCLUSION_VERIFIED,
                        SB_REASONS ("encoder-sound", { found->mean_step_deg }));
  return offer (wizard);
}
