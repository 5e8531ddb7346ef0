#include "proto/sim/kinds.h"

#include "proto/error.h"
#include "proto/sim/bench.h"

#include <glib/gi18n.h>

#define LATEST (SB_SIM_MODERN | SB_SIM_TABLES)

static const SbSimKind kinds[] = {
  { "rmd-can", N_ ("GYEMS RMD on CAN"), &sb_sim_lk_can_firmware, 0, 14 },
  { "lk-can", N_ ("LK-TECH V2.36 on CAN"), &sb_sim_lk_can_firmware, LATEST, 16 },
  { "lk-rs485", N_ ("LK-TECH firmware 2.35 on RS485"), &sb_sim_lk_rs485_firmware, LATEST, 16,
    "MG5010" },
  { "haitai-rs485", N_ ("Haitai V2.3 on RS485"), &sb_sim_haitai_firmware, 0, 14 },
  { "lk-can-180", N_ ("LK-TECH on CAN, replying on 0x180 + ID"), &sb_sim_lk_can_firmware,
    LATEST | SB_SIM_REPLIES_180, 16 },
  { "lk-can-alt", N_ ("LK-TECH on CAN, with its stored limits at other addresses"),
    &sb_sim_lk_can_firmware, LATEST | SB_SIM_ALTERNATE, 16 },
  { "lk-can-235", N_ ("LK-TECH V2.35 on CAN: the new status with the old gain commands"),
    &sb_sim_lk_can_firmware, SB_SIM_MODERN, 16 },
  { "lk-rs485-old", N_ ("LK-TECH on RS485, before firmware 2.35"), &sb_sim_lk_rs485_firmware, 0, 14,
    "MG6010" },
  { "lk-rs485-early", N_ ("Early GYEMS on RS485, which reports only its encoder"),
    &sb_sim_lk_rs485_firmware, SB_SIM_EARLY, 14 },
  { "lk-rs485-ms", N_ ("LK-TECH MS series on RS485, which reports power in place of current"),
    &sb_sim_lk_rs485_firmware, LATEST | SB_SIM_MS_SERIES, 15, "MS4015" },
  { "lk-rs485-geared", N_ ("LK-TECH on RS485, with a 10:1 gearbox and the encoder on its output"),
    &sb_sim_lk_rs485_firmware, LATEST | SB_SIM_GEARED, 16, "MG4010E-i10" },
  { "myactuator-v2", N_ ("MyActuator V2, an unsupported motor that replies on the same CAN IDs"),
    &sb_sim_myactuator_firmware, 0, 16 },
  { "myactuator-v3", N_ ("MyActuator V3, an unsupported motor that replies on 0x240 + ID"),
    &sb_sim_myactuator_firmware, SB_SIM_V3, 16 },
};

const SbSimKind *
sb_sim_kind_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      if (g_str_equal (kinds[i].name, name))
        return &kinds[i];
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", kinds[i].name);
    }
  shown = sb_error_quote (name);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("“%s” is not a kind of simulated motor; use one of %s"), shown, names->str);
  return NULL;
}

const char *
sb_sim_kind_get_name (guint index)
{
  return index < G_N_ELEMENTS (kinds) ? kinds[index].name : NULL;
}

const char *
sb_sim_kind_get_description (const char *kind)
{
  const SbSimKind *found = sb_sim_kind_find (kind, NULL);

  return found != NULL ? _ (found->description) : NULL;
}

gboolean
sb_sim_kind_get_medium (const char *kind, SbMedium *medium, GError **error)
{
  const SbSimKind *found = sb_sim_kind_find (kind, error);

  if (found != NULL)
    *medium = found->firmware->medium;
  return found != NULL;
}
