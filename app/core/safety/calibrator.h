/* The bus's part in an encoder calibration. The motor then moves of itself and may answer nothing,
 * so it counts as driven but never as lost. Any stop ends that, and clears its `calibrating`. */

#pragma once

#include "app/core/safety/control.h"

typedef struct
{
  gint64 sent_us;
  gint64 replied_us; /* of the latest reply to the command; 0 for none */
  SbMessage reply;
  SbMessage sent;
  const SbMotor *motor;
} SbCalibration;

/* Sends the command once. `self` takes its replies, whenever they come, until the end. */
gboolean sb_calibration_begin (SbCalibration *self, SbBus *bus, guint handle, GError **error);
/* A motor that is not known to be `at_rest` is stopped. FALSE if that is not confirmed. */
gboolean sb_calibration_end (SbCalibration *self, SbBus *bus, gboolean at_rest);
