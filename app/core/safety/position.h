/* Whether a joint's position is known. A drive forgets its whole turns when it restarts, and some
 * do when they are switched off. Where the readings on both sides leave no doubt how many those
 * were, they are carried over; otherwise the position is lost. Pure; in the rotor's degrees. */
#pragma once

#include "app/core/model/motor.h"
#include "app/core/model/position-record.h"

typedef struct
{
  SbPositionRecord record;

  /* Since the last angle. */
  gint64 angle_us;
  gint64 speed_us;
  double speed_dps;
  double travel_deg;
  double doubt_deg; /* the most that the travel can be off */
  double slack_deg; /* how far it may well be off */
  gboolean rested;
  gboolean clearing; /* we have sent what may clear the count */
  gboolean zeroing;  /* or a zero that acts at once */
  gboolean restarted;

  gint64 cleared_us;
  gint64 commanded_us;
  double commanded_dps; /* what it may have got up to just after that */
  gboolean has_gap;     /* at some time whole turns could have gone unseen */
} SbPosition;

/* `record` may be NULL: then the first angle is taken as it is. */
void sb_position_init (SbPosition *self, const SbPositionRecord *record);

void sb_position_on_request (SbPosition *self, const SbMotor *motor, SbOp op, gint64 time_us);
/* Takes any reply. TRUE when it shows that the count was cleared though we did not ask for that. */
gboolean sb_position_on_reply (SbPosition *self,
                               const SbMotor *motor,
                               const SbMessage *reply,
                               gint64 time_us);
/* For a restart that something else has shown. */
void sb_position_on_restart (SbPosition *self);

/* The user's word: of the angles that fit the encoder, the joint is at `joint_deg`. */
void sb_position_confirm (SbPosition *self, const SbMotor *motor, double joint_deg);
