/* The steps that take a motor from its box to a report, and how far one has come. */
#pragma once

#include "app/core/service/connection.h"

/* In their order. */
typedef enum
{
  SB_COMMISSION_PROFILE,
  SB_COMMISSION_ADDRESS,
  SB_COMMISSION_CALIBRATION,
  SB_COMMISSION_ENCODER,
  SB_COMMISSION_ZERO,
  SB_COMMISSION_REPORT,
  SB_N_COMMISSION_STEPS,
} SbCommissionStep;

typedef enum
{
  SB_CHECK_TO_DO,
  SB_CHECK_OPTIONAL, /* not done, and most motors do not need it */
  SB_CHECK_UNAVAILABLE,
  SB_CHECK_DONE,
  SB_CHECK_DOUBTFUL, /* done, but not proven or not lasting */
  SB_CHECK_FAILED,
} SbCheckState;

/* Text is plain and translated, and lives as long as the connection. */
typedef struct
{
  SbCheckState state;
  const char *verdict;     /* a word or two */
  const char *explanation; /* of the verdict, or of why the motor cannot do it; may be NULL */
  double time_s;           /* of the session; NAN for none */
} SbCommissionStatus;

const char *sb_commission_step_get_title (SbCommissionStep step);

/* What this connection has seen of that motor's unit. */
SbCommissionStatus
sb_commission_get_status (SbConnection *connection, const SbMotor *motor, SbCommissionStep step);
/* The first step from `first` on that is still to do or has failed, or else the report. */
SbCommissionStep
sb_commission_find_next (SbConnection *connection, const SbMotor *motor, SbCommissionStep first);
