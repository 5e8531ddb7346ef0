/* One seeded stretch in the life of a small robot: a joint on ID 1 that is worked on, and its
 * neighbours. All that the product claims is held against the simulator's truth. */
#pragma once

#include "tests/core/rig.h"

typedef enum
{
  FAULT_NONE,
  FAULT_BROWN_OUT,
  FAULT_POWER_CUT, /* of every motor, until the program has gone */
  FAULT_UNPLUG,
  FAULT_BUS_OFF,
  FAULT_LOST_REPLIES,
  FAULT_FOREIGN_FRAME,
  FAULT_STOP_KEY,
  N_FAULTS,
} Fault;

/* The claims that were checked. */
typedef enum
{
  CLAIM_STOPPED,
  CLAIM_ALARM,
  CLAIM_ARRIVED,
  CLAIM_BRAKED,
  CLAIM_TESTED,
  CLAIM_WRITTEN,
  CLAIM_SAVED,
  CLAIM_SURVIVED,
  CLAIM_ZEROED,
  CLAIM_RESTARTED,
  CLAIM_POSITION_KNOWN,
  CLAIM_POSITION_LOST,
  CLAIM_NEW_UNIT,
  N_CLAIMS,
} Claim;

typedef struct
{
  guint faults[N_FAULTS];
  guint claims[N_CLAIMS];
  guint n_actions;
  guint n_breaches;
  gint64 duration_us;
} Tally;

typedef struct
{
  guint32 seed;
  GRand *random;
  Tally *tally;
  Rig *rig;
  const char *kind;
  guint n_motors;
  guint handle; /* the joint's; 0 while it is not found */
  const char *action;

  double ratio;
  double travel_deg; /* either way, at the rotor; NAN for none */
  double frame_deg;  /* the shaft's angle where the joint's is 0 */
  gboolean is_lossy;
  gboolean is_loaded;
  guint n_restarts_told;
  guint n_boots; /* of the units before this one */

  /* Of the present action. */
  Fault fault;
  gint64 fault_us;
  gint64 outage_us;
  guint n_commands;
  guint boots_at_command; /* the first */
} Episode;

/* world.c */

void episode_begin (Episode *self, guint32 seed, Tally *tally);
void episode_end (Episode *self);
double episode_draw (Episode *self, double min, double max);
gboolean episode_chance (Episode *self, double chance);
SbSimState episode_get_truth (const Episode *self);
const SbMotor *episode_get_motor (const Episode *self);
/* As the next command would: a new bus, and a scan. */
void episode_reconnect (Episode *self);
void episode_scan (Episode *self);
void episode_swap_unit (Episode *self);
/* Draws a fault for some moment within that time. */
void episode_plan_fault (Episode *self, gint64 within_us);
/* Ends whatever fault is left. */
void episode_recover (Episode *self);

/* checks.c */

void episode_require (Episode *self, gboolean holds, const char *format, ...) G_GNUC_PRINTF (3, 4);
void episode_trace (const Episode *self, const char *text);
void episode_on_event (const SbEvent *event, gpointer episode);
/* After sb_control_finish(). `before` is the truth from before the move. */
void
episode_check_ending (Episode *self, gboolean confirmed, const SbSimState *before, double torque_a);
void episode_check_position (Episode *self);

/* actions.c */

void episode_act (Episode *self);
/* The user looks at the joint, and takes it to be where the drive reads. */
void episode_accept_position (Episode *self);
