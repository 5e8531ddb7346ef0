/* A kind of motor is a firmware and the traits that set it apart from its relatives. */
#pragma once

#include "proto/frame.h"
#include "proto/sim/physics.h"
#include "proto/sim/values.h"

typedef enum
{
  SB_SIM_MODERN = 1 << 0,      /* LK 2.35 on: the new 9A, the brake, and 88 only undoes 80 */
  SB_SIM_TABLES = 1 << 1,      /* LK: parameters by selector, in place of 30 to 34 and 91 */
  SB_SIM_REPLIES_180 = 1 << 2, /* LK: on 0x180 + ID */
  SB_SIM_ALTERNATE = 1 << 3,   /* LK: the other edition of V2.36 */
  SB_SIM_EARLY = 1 << 4,       /* LK: two-byte replies, and no status */
  SB_SIM_MS_SERIES = 1 << 5,   /* LK: no current sensing */
  SB_SIM_GEARED = 1 << 6,      /* 10:1, with the encoder on the output */
  SB_SIM_V3 = 1 << 7,          /* MyActuator */
} SbSimTraits;

typedef struct
{
  SbMedium medium;
  gint64 reply_us;     /* from the end of a request */
  guint command_index; /* among a frame's bytes */
  const SbSimValues *factory;
  const guint *bitrates; /* by their stored code, ended by 0 */

  /* Takes a standard CAN frame of 8 bytes, or any RS485 bytes, which followed this silence. */
  void (*receive) (SbSimMotor *motor, const SbFrame *frame, gint64 silence_us);
  /* Turns RAM into gains, limits and ramps. */
  void (*tune) (const SbSimMotor *motor, SbSimControl *control);
  /* The request that another controller would read the speed with. */
  SbFrame (*make_poll) (const SbSimMotor *motor);
  /* Optional: faults from thresholds that the user sets. */
  SbSimFaults (*find_faults) (const SbSimMotor *motor);
  /* Needed by those that start a calibration. */
  void (*end_calibration) (SbSimMotor *motor, gboolean succeeded);
} SbSimFirmware;

typedef struct
{
  const char *name;
  const char *description;
  const SbSimFirmware *firmware;
  SbSimTraits traits;
  guint encoder_bits;
  const char *model;
} SbSimKind;

extern const SbSimFirmware sb_sim_lk_can_firmware;
extern const SbSimFirmware sb_sim_lk_rs485_firmware;
extern const SbSimFirmware sb_sim_haitai_firmware;
extern const SbSimFirmware sb_sim_myactuator_firmware;

/* Fails with SB_ERROR_REFUSED, naming the valid kinds. */
const SbSimKind *sb_sim_kind_find (const char *name, GError **error);
