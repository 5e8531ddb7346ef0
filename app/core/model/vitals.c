#include "app/core/model/vitals.h"

#include "app/core/base/text.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static void
append_value (SbVital *vital, double value, int decimals, const char *after)
{
  gsize length = strlen (vital->text);

  g_snprintf (vital->text + length, sizeof vital->text - length, "%.*f%s", decimals, value + 0.0,
              after);
}

static gboolean
describe (const SbMotor *motor, const SbSample *latest, SbChannel channel, SbVital *vital)
{
  SbChannel last = channel == SB_CHANNEL_PHASE_A ? SB_CHANNEL_PHASE_C : channel;
  SbChannelInfo info;

  if (!sb_motor_describe_channel (motor, channel, &info))
    return FALSE;
  *vital = (SbVital){ channel != last ? _ ("Phase currents") : info.label };
  if (isnan (latest->values[channel]))
    {
      sb_text_copy (vital->text, _ ("not measured"), sizeof vital->text);
      return TRUE;
    }
  for (SbChannel next = channel; next <= last; next++)
    append_value (vital, latest->values[next] * info.factor,
                  channel == SB_CHANNEL_TEMPERATURE ? 0 : 2, next < last ? " / " : " ");
  g_strlcat (vital->text, info.unit, sizeof vital->text);
  if (info.assumed)
    g_strlcat (vital->text, _ (" (the scale is assumed)"), sizeof vital->text);
  return TRUE;
}

/* Leaves out the empty ones, and returns how many remain. */
static guint
copy_texts (const char *const texts[][2], guint n_texts, SbVital *vitals)
{
  guint n_vitals = 0;

  for (guint i = 0; i < n_texts; i++)
    if (*texts[i][1] != '\0')
      {
        vitals[n_vitals].label = texts[i][0];
        sb_text_copy (vitals[n_vitals++].text, texts[i][1], sizeof vitals->text);
      }
  return n_vitals;
}

guint
sb_vitals_list (const SbMotor *motor, const SbSample *latest, SbVital vitals[SB_MAX_VITALS])
{
  static const SbChannel channels[] = { SB_CHANNEL_VOLTAGE, SB_CHANNEL_SUPPLY_CURRENT,
                                        SB_CHANNEL_TEMPERATURE, SB_CHANNEL_PHASE_A };
  const SbIdentity *identity = &motor->identity;
  const char *const texts[][2] = {
    { _ ("Drive"), motor->state == SB_STATE_UNKNOWN ? ""
                   : motor->state == SB_STATE_ON    ? _ ("on")
                                                    : _ ("off") },
    { _ ("Protocol"), motor->dialect.protocol->name },
    { _ ("Model"), *identity->model != '\0' ? identity->model : _ ("not reported by the motor") },
    { _ ("Driver"), identity->driver },
    { _ ("Hardware"), identity->hardware },
    { _ ("Firmware"), identity->firmware },
    { _ ("Serial number"), identity->serial },
  };
  guint n_vitals = 0;

  for (guint i = 0; i < G_N_ELEMENTS (channels); i++)
    n_vitals += describe (motor, latest, channels[i], &vitals[n_vitals]);
  return n_vitals + copy_texts (texts, G_N_ELEMENTS (texts), vitals + n_vitals);
}

guint
sb_vitals_list_identity (const SbMotor *motor, SbVital vitals[SB_MAX_VITALS])
{
  const SbIdentity *identity = &motor->identity;
  const char *const texts[][2] = {
    { _ ("Protocol"), motor->dialect.protocol->name },
    { _ ("Model"), identity->model },
    { _ ("Driver"), identity->driver },
    { _ ("Serial number"), identity->serial },
    { _ ("Serial number on its label"), motor->unit.label },
    { _ ("Hardware"), identity->hardware },
    { _ ("Firmware"), identity->firmware },
  };

  return copy_texts (texts, G_N_ELEMENTS (texts), vitals);
}
