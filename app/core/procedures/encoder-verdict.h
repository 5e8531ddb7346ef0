/* What the findings of an encoder check amount to. */
#pragma once

#include "app/core/procedures/wizard.h"

/* Whether all its flaws are small and were seen on one pass. A flaw of the encoder is there on
 * every pass; what a late reading caused is not. */
gboolean sb_encoder_is_in_doubt (const SbEncoderFindings *found);

/* Gives the verdict on the findings in the wizard's view, and offers them for the profile. */
gboolean
sb_encoder_conclude (SbWizard *wizard, gboolean under_power, gboolean rises, GError **error);
