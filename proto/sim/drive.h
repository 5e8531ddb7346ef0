/* What every firmware has in common: stores, motion, faults and calibration.
 * The bench's lock is held throughout. */
#pragma once

#include "proto/clock.h"
#include "proto/sim/bench.h"
#include "proto/sim/bytes.h"
#include "proto/sim/kinds.h"

/* A cap of 0 is none. */
typedef struct
{
  SbSimMode mode;
  double target; /* as for SbSimMode, but a position is from the drive's zero */
  double speed_cap_dps;
  double current_cap_a;
} SbSimMotion;

/* The latest reading of its kind that went out. */
typedef struct
{
  double value;
  gint64 until_us; /* it may go out again before this */
} SbSimReport;

struct SbSimMotor
{
  SbSimBench *bench;
  const SbSimKind *kind;
  const gint64 *now_us; /* the bench's */
  gint64 time_us;       /* how far the physics has come */
  GRand *random;
  GArray *losses; /* the wire's */

  SbSimPhysics physics;
  SbSimValues stores[SB_SIM_ROM + 1];
  SbSimQuirks quirks;
  guint encoder_bits;
  double mount_turns; /* what the encoder reads at a shaft angle of 0 */
  double noise;
  SbSimRoughness roughness;
  SbSimReport encoder_report;
  SbSimReport angle_report;
  double flaw_from_deg;
  double flaw_width_deg;
  double flaw_error_deg;
  double hand_deg; /* how far a hand has yet to turn it */
  double hand_dps;
  char model[21];
  guint32 serial;
  gboolean powered;
  gint64 boot_us;      /* when the power returns; or SB_FOREVER */
  gint64 brown_out_us; /* when it next goes; or SB_FOREVER */
  SbSimBrownOuts brown_outs;
  guint boots;
  guint rom_writes;
  guint commands;

  SbSimFaults faults;
  SbSimMotion motion;
  gboolean paused;   /* the motion is kept, but not followed */
  gboolean disabled; /* motion commands are ignored */
  double zero_deg;   /* the shaft's angle at the drive's zero */
  gboolean exercising;
  gint64 exercise_start_us;
  gboolean calibrating;
  gint64 calibration_end_us;

  GByteArray *sniffed; /* RS485: the start of a request */
  GArray *replies;     /* of SbFrame, for the wire to collect */
  SbFrame last_reply;
  guint8 calibration_sequence;
};

SbSimMotor *sb_sim_drive_new (const SbSimKind *kind, guint id, const gint64 *now_us, guint32 seed);
void sb_sim_drive_free (SbSimMotor *self);

gboolean sb_sim_drive_has (const SbSimMotor *self, guint traits);
guint sb_sim_drive_get_id (const SbSimMotor *self);
/* Where the code of its bit rate is kept. */
SbSimValue sb_sim_drive_get_bitrate_value (const SbSimMotor *self);
/* 0 while it hears nothing at all. */
guint sb_sim_drive_get_bitrate (const SbSimMotor *self);

/* Brings the physics up to the bench's time. It comes before any other look or change. */
void sb_sim_drive_catch_up (SbSimMotor *self);
/* Catches up and counts a request that is addressed to this motor. FALSE when it is lost. */
gboolean sb_sim_drive_accept (SbSimMotor *self, guint8 command, gboolean is_read);
void sb_sim_drive_reply (SbSimMotor *self, guint32 can_id, const SbSimBytes *bytes);
SbFrame sb_sim_make_frame (guint32 can_id, const SbSimBytes *bytes);

/* Powers it, and starts it afresh. */
void sb_sim_drive_boot (SbSimMotor *self);
/* It boots after that long, which may be SB_FOREVER. */
void sb_sim_drive_cut_power (SbSimMotor *self, gint64 duration_us);
/* Replaces a store, as a request asks. FALSE when it admits to failing. */
gboolean sb_sim_drive_write (SbSimMotor *self, SbSimStore store, const SbSimValues *values);
/* Writes one value to ROM, and leaves whatever else is staged. */
gboolean sb_sim_drive_save_value (SbSimMotor *self, SbSimValue value, double number);

/* FALSE when it is in no state to move. */
gboolean sb_sim_drive_move (SbSimMotor *self, SbSimMotion motion);
/* Enables it, and puts it at the motion's speed at once. */
gboolean sb_sim_drive_spin (SbSimMotor *self, SbSimMotion motion);
/* Ends whatever it is doing, and lets the rotor coast. */
void sb_sim_drive_release (SbSimMotor *self);
/* Like releasing, but a commanded motion is kept for later. */
void sb_sim_drive_pause (SbSimMotor *self);
void sb_sim_drive_exercise (SbSimMotor *self);
gboolean sb_sim_drive_is_driven (const SbSimMotor *self);

void sb_sim_drive_raise (SbSimMotor *self, SbSimFaults faults);
/* Those whose cause lasts come straight back. */
void sb_sim_drive_clear_faults (SbSimMotor *self);

void sb_sim_drive_start_calibration (SbSimMotor *self, gint64 duration_us);

/* When its power next goes or returns, or its calibration ends; or SB_FOREVER. */
gint64 sb_sim_drive_get_next_event_us (const SbSimMotor *self);
/* For the wire to call at that time. */
void sb_sim_drive_run_event (SbSimMotor *self);
