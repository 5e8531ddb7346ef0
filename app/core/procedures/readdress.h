/* The wizard that changes a motor's ID or bit rate, and finds it again. */

#pragma once

#include "app/core/procedures/wizard.h"

typedef struct
{
  guint id;                  /* 0 keeps it */
  guint bitrate;             /* 0 keeps it */
  gint64 patience_us;        /* for the restart */
  gboolean replaces_profile; /* of the new ID, if one is stored, with the motor's own */
} SbReaddressOptions;

/* The parameter whose choices are the motor's rates on its present bus. NULL where neither the
 * rate nor the ID can be set over the bus. */
const SbParameter *sb_motor_get_bitrate_parameter (const SbMotor *motor);

/* After a change of rate, the bus stays at the rate at which the motor was found. */
SbWizard *sb_readdress_wizard_new (guint handle, const SbReaddressOptions *options);
