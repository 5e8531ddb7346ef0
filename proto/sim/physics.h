/* A winding, a rotor and its load under three cascaded loops. It knows no protocol. */
#pragma once

#include "proto/sim/motor.h"

/* Steps fall on a fixed grid, so that a motion does not depend on when it is looked at. */
#define SB_SIM_STEP_US 125
#define SB_SIM_MAX_DELAY_STEPS 32
#define SB_SIM_RIPPLES_PER_TURN 24

typedef enum
{
  SB_SIM_COAST,
  SB_SIM_VOLTAGE,  /* the target is a share of the supply, -1 to 1 */
  SB_SIM_TORQUE,   /* in A */
  SB_SIM_SPEED,    /* in dps */
  SB_SIM_POSITION, /* in degrees of the shaft */
} SbSimMode;

typedef struct
{
  double kp;
  double ki;
  double kd;
} SbSimGains;

/* What the loops are told. A ramp of 0 is no ramp. */
typedef struct
{
  SbSimMode mode;
  double target;
  SbSimGains position; /* degrees to dps */
  SbSimGains speed;    /* dps to A */
  SbSimGains current;  /* A to V */
  double speed_filter_s;
  double speed_limit_dps;
  double current_limit_a;
  double voltage_share;
  double speed_ramp_dps2;
  double current_ramp_aps;
} SbSimControl;

/* What the loops remember from step to step. */
typedef struct
{
  double position_sum_dps;
  double speed_sum_a;
  double current_sum_v;
  double wanted_dps;
  double wanted_a;
  double last_iq_a;
} SbSimLoops;

typedef struct
{
  SbSimMechanics mechanics;
  double supply_v;
  double ambient_c;
  gboolean braked;

  double shaft_deg;
  double speed_dps;
  double load_dps;
  double play_deg; /* of the rotor against its load, within the backlash */
  double iq_a;
  double winding_v;
  double temperature_c;

  double past_dps[SB_SIM_MAX_DELAY_STEPS];
  guint oldest; /* of those */
  double sensed_dps;
  double filtered_dps;
  SbSimLoops loops;

  SbSimExtremes overall;
  SbSimExtremes while_driven;
} SbSimPhysics;

void sb_sim_physics_init (SbSimPhysics *self);

/* TRUE when it has come to a rest that only a change from outside can end. */
gboolean sb_sim_physics_run (SbSimPhysics *self, const SbSimControl *control, gint64 steps);
/* Lets time pass in which nothing changes but the temperature. */
void sb_sim_physics_warm (SbSimPhysics *self, double duration_s);
/* Puts it in the steady state of this speed. */
void sb_sim_physics_set_speed (SbSimPhysics *self, double speed_dps);
/* Moves the shaft in no time, as far as the hard stops allow. */
void sb_sim_physics_turn (SbSimPhysics *self, double by_deg, gboolean driven);
void sb_sim_physics_reset_extremes (SbSimPhysics *self);

/* The voltage on the winding as a share of the most that the supply allows, -1 to 1. */
double sb_sim_physics_get_duty (const SbSimPhysics *self);
double sb_sim_physics_get_supply_a (const SbSimPhysics *self);
