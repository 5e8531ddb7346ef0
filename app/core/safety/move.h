/* From what a user asks of a motor to the command that does it. Pure functions. */
#pragma once

#include "app/core/model/motor.h"
#include "proto/reasons.h"

typedef enum
{
  SB_MODE_TORQUE, /* iq in A */
  SB_MODE_POWER,  /* open loop, in the drive's own numbers */
  SB_MODE_SPEED,
  SB_MODE_TO,   /* an angle over many turns */
  SB_MODE_TURN, /* an angle within one turn, in a chosen direction */
  SB_MODE_BY,
  SB_MODE_HOME, /* to the origin, over however many turns; these two have no target */
  SB_MODE_HOME_SHORTEST,
  SB_N_MODES,
} SbMode;

/* In the output shaft's units. */
typedef struct
{
  SbMode mode;
  double target;
  double cap_dps;           /* the speed of a position move; 0 for half of the envelope's */
  gboolean reverse;         /* SB_MODE_TURN: towards smaller angles */
  gboolean cap_only_lowers; /* a drive whose own position speed is lower keeps it */
  /* Above 0 for a target that is steered on and on: how far the motor may get from its start. */
  double window_deg;
  gboolean is_local; /* SB_MODE_TO, reckoned from where it is: the whole turns do not matter */
} SbMotion;

/* Where a move starts from, in the rotor's units. */
typedef struct
{
  double angle_deg;
  double speed_dps;
  double effort_limit;   /* the drive's own, in counts; 0 for none */
  gboolean holds_target; /* a position command is in force */
} SbPose;

typedef struct
{
  SbMotion motion;
  SbMessage request;
  SbPose from;
  SbChannel channel; /* the one that is commanded */
  double target;     /* raw */
  double cap_dps;    /* raw; 0 when it is no position move */
  gint64 time_us;    /* when its reply came, once it has been sent */
} SbMove;

gboolean sb_motor_has_mode (const SbMotor *motor, SbMode mode);
/* For scripts: "torque", "power", "speed", "to", "turn", "by", "home", "home-shortest". */
const char *sb_mode_get_name (SbMode mode);
const char *sb_mode_get_label (SbMode mode);
/* Of the target; NULL for a mode that has none. */
const char *sb_mode_get_unit (SbMode mode);

/* What the motor lacks, and what lies outside its envelope or its commands' range, is
 * SB_ERROR_REFUSED. */
gboolean sb_move_plan (SbMove *self,
                       const SbMotor *motor,
                       const SbMotion *motion,
                       const SbPose *from,
                       GError **error);

/* Refuses a move that was planned anew, if it is no longer the one that was shown. */
gboolean
sb_move_check_same (const SbMove *self, const SbMove *shown, const SbMotor *motor, GError **error);
/* The request that does the same however often it arrives. */
SbMessage sb_move_get_repeat (const SbMove *self, const SbMotor *motor);
/* The request that has the speed loop bring the rotor to rest. */
SbMessage sb_move_get_brake (const SbMotor *motor);

/* "Move from 10.0° to 100.0°: a travel of +90.0°, at up to 540 °/s.", translated. */
char *sb_move_describe (const SbMove *self, const SbMotor *motor);
/* The same as data. */
SbReasons sb_move_explain (const SbMove *self, const SbMotor *motor);
