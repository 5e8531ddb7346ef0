/* The wizard that gives a motor a new zero. */

#pragma once

#include "app/core/procedures/wizard.h"

typedef enum
{
  SB_ZERO_RAM,     /* where the shaft stands, until power-off */
  SB_ZERO_ROM,     /* where the shaft stands, for good */
  SB_ZERO_OFFSET,  /* a count of the encoder, in ROM */
  SB_ZERO_RESTORE, /* the offset from before the latest zeroing */
  SB_N_ZERO_WAYS,
} SbZeroWay;

typedef struct
{
  SbZeroWay way;
  double offset;
  gboolean seeks_mark; /* begin by asking for the shaft to be brought to its mark */
  gint64 patience_us;  /* for the power cycle that proves a zero in ROM; 0 only asks for it */
} SbZeroOptions;

gboolean sb_motor_can_zero (const SbMotor *motor, SbZeroWay way);
SbWizard *sb_zero_wizard_new (guint handle, const SbZeroOptions *options);
