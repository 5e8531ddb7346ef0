/* A kind of motor is a firmware and the traits that set it apart from its relatives. */
#pragma once

#include "proto/frame.h"
#include "proto/ids.h"
#include "proto/sim/physics.h"
#include "proto/sim/values.h"

typedef struct
{
  SbMedium medium;
  gboolean is_extended; /* CAN: it hears and sends only 29-bit identifiers */
  SbIdRange ids;
  gint64 reply_us;     /* from the end of a request */
  guint command_index; /* among a frame's bytes */
  const SbSimValues *factory;
  const guint *bitrates; /* by their stored code, ended by 0 */

  /* Takes a CAN data frame, or any RS485 bytes, which followed this silence. */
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
  const char *name; /* NULL ends a table */
  const char *description;
  const SbSimFirmware *firmware;
  guint traits; /* each maker defines its own */
  guint encoder_bits;
  const char *model;
  double encoder_ratio; /* turns of the rotor to one of the encoder; 0 means 1 */
  double torque_limit;  /* in place of the firmware's factory value, unless 0 */
} SbSimKind;

/* The table that each folder of firmware/ registers, as `sb_sim_FOLDER_kinds`; ended by NULL. */
extern const SbSimKind *const sb_sim_makers[];

/* Fails with SB_ERROR_REFUSED, naming the valid kinds. */
const SbSimKind *sb_sim_kind_find (const char *name, GError **error);
