#include "proto/sim/firmware/lk/lk.h"

#include <glib/gi18n.h>

#define LATEST (SB_SIM_MODERN | SB_SIM_TABLES)

const SbSimKind sb_sim_lk_kinds[] = {
  { "rmd-can", N_ ("GYEMS RMD on CAN"), &sb_sim_lk_can_firmware, 0, 14 },
  { "lk-can", N_ ("LK-TECH V2.36 on CAN"), &sb_sim_lk_can_firmware, LATEST, 16 },
  { "lk-rs485", N_ ("LK-TECH firmware 2.35 on RS485"), &sb_sim_lk_rs485_firmware, LATEST, 16,
    "MG5010" },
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
    &sb_sim_lk_rs485_firmware, LATEST | SB_SIM_MS_SERIES, 15, "MS4015", .torque_limit = 850 },
  { "lk-rs485-geared", N_ ("LK-TECH on RS485, with a 10:1 gearbox and the encoder on its output"),
    &sb_sim_lk_rs485_firmware, LATEST, 16, "MG4010E-i10", .encoder_ratio = 10 },
  { 0 },
};
