/* What a test can see of a simulated motor and do to it, behind the wire's back.
 * Angles, speeds and torques are the rotor's. */
#pragma once

#include <glib.h>

typedef struct SbSimMotor SbSimMotor;

typedef enum
{
  SB_SIM_RAM,
  SB_SIM_STAGED, /* written, but not yet saved */
  SB_SIM_ROM,
} SbSimStore;

typedef enum
{
  SB_SIM_FAULT_LOW_VOLTAGE = 1 << 0,
  SB_SIM_FAULT_HIGH_VOLTAGE = 1 << 1,
  SB_SIM_FAULT_DRIVER_HOT = 1 << 2,
  SB_SIM_FAULT_MOTOR_HOT = 1 << 3,
  SB_SIM_FAULT_OVER_CURRENT = 1 << 4,
  SB_SIM_FAULT_SHORT_CIRCUIT = 1 << 5,
  SB_SIM_FAULT_STALL = 1 << 6,
  SB_SIM_FAULT_INPUT_LOST = 1 << 7,
} SbSimFaults;

typedef enum
{
  /* Misbehaviour. */
  SB_SIM_IGNORES_WRITES = 1 << 0, /* but acknowledges them */
  SB_SIM_REFUSES_SAVES = 1 << 1,  /* and says so, where the protocol can */
  SB_SIM_IGNORES_STOP = 1 << 2,   /* 81, or Haitai's speed of 0; off still works */
  SB_SIM_IGNORES_OFF = 1 << 3,
  SB_SIM_SILENT = 1 << 4, /* obeys, but never replies */
  SB_SIM_FAILS_CALIBRATION = 1 << 5,

  /* The other reading of what the manuals leave open. */
  SB_SIM_SAVE_SETS_RAM = 1 << 6,             /* 32, and 44 on RS485 */
  SB_SIM_READS_ROM = 1 << 7,                 /* 40: not the staged value (CAN) or RAM (RS485) */
  SB_SIM_MUTE_WHILE_CALIBRATING = 1 << 8,    /* polls get no reply */
  SB_SIM_ANSWERS_AFTER_CALIBRATING = 1 << 9, /* Haitai's 20; LK's 18 always does */
  SB_SIM_UNSIGNED_TARGET = 1 << 10,          /* Haitai's 55 */
  SB_SIM_COUNTS_DOWN = 1 << 11,              /* its encoder, as the angle rises */
  SB_SIM_HAS_ID_SWITCHES = 1 << 12,          /* a stored ID has no effect */

  SB_SIM_NEVER_TURNS = 1 << 13, /* it acknowledges every command, and drives no current */
  SB_SIM_WRAPS_SPEED = 1 << 14, /* a reading past 16 bits wraps, where it would saturate */
} SbSimQuirks;

/* Of the shaft, over a stretch of time. Over none, `min_deg` is above `max_deg`. */
typedef struct
{
  double min_deg;
  double max_deg;
  double peak_dps; /* in either direction */
} SbSimExtremes;

/* The truth, free of noise and rounding. */
typedef struct
{
  double speed_dps;
  double angle_deg; /* from the drive's zero */
  double shaft_deg; /* from where it was when added, whatever was zeroed since */
  double iq_a;
  double temperature_c;
  SbSimFaults faults;
  gboolean driven; /* it follows a motion command, its exercise or a calibration */
  /* Of the command that it follows; NAN in another mode. */
  double target_iq_a;
  double target_speed_dps;
  double target_angle_deg;
  gboolean calibrating;
  guint rom_writes;
  guint commands; /* received, other than reads */
  gboolean powered;
  guint boots;    /* since it was added */
  guint32 serial; /* reported as "SIM%09u" by the kinds that have one */
  /* Since sb_sim_motor_take_state(), or else since it was added. */
  SbSimExtremes overall;
  SbSimExtremes while_driven;
} SbSimState;

typedef struct
{
  double inertia_kgm2;
  double friction_nm;
  double viscous_nms;
  double load_nm; /* pulls towards negative angles */
  double backlash_deg;
  double gain_scale;    /* multiplies what the position and speed gains' numbers do; 1 at first */
  double delay_s;       /* added to the speed that the drive measures; up to 4 ms */
  double gravity_nm;    /* of an arm that hangs down at a shaft angle of 0, when it is level */
  double gravity_ratio; /* turns of the rotor to one of that arm; 0 means 1 */
  double cogging_nm;    /* the peak of a torque that comes and goes 24 times a turn */
  double stop_min_deg;  /* hard stops, as shaft angles; none unless this is below the other */
  double stop_max_deg;
} SbSimMechanics;

/* What spoils the readings, but not the motion. A chance is for each reading, 0 to 1. */
typedef struct
{
  double speed_noise_dps; /* the peak, at rest too; the encoder stays clean */
  double ripple;          /* the peak, as a share of the speed, 24 times a turn */
  double blip_dps;        /* the most that one speed reading in 20 shows at rest */
  double spike_a;         /* what a spoilt current reading shows, with either sign */
  double spike_chance;
  double stale_angle_chance; /* that an angle or encoder repeats one of the last 50 ms */
} SbSimRoughness;

/* A bad supply. */
typedef struct
{
  gint64 first_us;    /* from now */
  gint64 period_us;   /* 0: only once */
  gint64 duration_us; /* 0: never */
} SbSimBrownOuts;

SbSimState sb_sim_motor_get_state (SbSimMotor *self);
/* The same, and starts the extremes afresh. */
SbSimState sb_sim_motor_take_state (SbSimMotor *self);

/* Switching on loads RAM from ROM, and forgets the turn count and every command. */
void sb_sim_motor_set_powered (SbSimMotor *self, gboolean powered);
void sb_sim_motor_power_cycle (SbSimMotor *self);
/* A brown-out: for that long it hears nothing, and coasts or falls. Then it boots. */
void sb_sim_motor_cut_power (SbSimMotor *self, gint64 duration_us);
/* The same later, in place of any that were planned. A motor that is switched off stays off. */
void sb_sim_motor_plan_brown_outs (SbSimMotor *self, const SbSimBrownOuts *plan);

/* Takes it off the wire and its supply for good, so that another can take its ID. It can still be
 * looked at. */
void sb_sim_motor_unplug (SbSimMotor *self);
/* Draws a serial number, an encoder offset and a rest angle from the bench's seed, as no two real
 * units agree in those. The shaft's angle stays as it is. */
void sb_sim_motor_make_unique (SbSimMotor *self);

/* Values are the wire's raw numbers. The names are `position.kp`, `speed.ki`, `current.kd` and
 * so on; `limit.torque`, `limit.speed`, `limit.angle-min`, `limit.angle-max`, `ramp.speed`,
 * `ramp.current`, `encoder.offset`, `bus.id`, `bus.type`, `bus.can-bitrate`, `bus.rs485-baud`;
 * and Haitai's `position.speed`, `speed.filter`, `limit.current`, `limit.voltage`, `limit.power`
 * and `reserved`. Setting ROM also sets the staged value. */
double sb_sim_motor_get_value (SbSimMotor *self, SbSimStore store, const char *name);
void sb_sim_motor_set_value (SbSimMotor *self, SbSimStore store, const char *name, double value);

/* In RAM and ROM. FALSE when this kind of motor has no such rate. */
gboolean sb_sim_motor_set_bitrate (SbSimMotor *self, guint bitrate);

SbSimMechanics sb_sim_motor_get_mechanics (SbSimMotor *self);
void sb_sim_motor_set_mechanics (SbSimMotor *self, const SbSimMechanics *mechanics);
void sb_sim_motor_set_load (SbSimMotor *self, double load_nm);
void sb_sim_motor_set_supply (SbSimMotor *self, double supply_v);
/* Of the motor and its surroundings, so that it lasts. */
void sb_sim_motor_set_temperature (SbSimMotor *self, double temperature_c);
/* 8 to 16. Haitai's replies keep their 14-bit unit. */
void sb_sim_motor_set_encoder_bits (SbSimMotor *self, guint bits);
/* Over that stretch of its turn, the encoder reads `error_deg` too much, or with 0 stands still. */
void sb_sim_motor_set_encoder_flaw (SbSimMotor *self,
                                    double from_deg,
                                    double width_deg,
                                    double error_deg);
/* Multiplies the noise on readings; 0 makes replies exact. */
void sb_sim_motor_set_noise (SbSimMotor *self, double scale);
/* Adds to that noise. */
SbSimRoughness sb_sim_motor_get_roughness (SbSimMotor *self);
void sb_sim_motor_set_roughness (SbSimMotor *self, const SbSimRoughness *roughness);
/* A fault switches the drive off until it is cleared. */
void sb_sim_motor_set_faults (SbSimMotor *self, SbSimFaults faults);
void sb_sim_motor_set_quirks (SbSimMotor *self, SbSimQuirks quirks);

/* As if by hand, in no time. */
void sb_sim_motor_turn (SbSimMotor *self, double by_deg);
/* The same at a steady speed, from now on. */
void sb_sim_motor_turn_slowly (SbSimMotor *self, double by_deg, double speed_dps);
/* As if another controller had commanded this speed a while ago. */
void sb_sim_motor_spin (SbSimMotor *self, double speed_dps);
/* Repeats a pattern of speed steps until the first stop, off or motion command. */
void sb_sim_motor_exercise (SbSimMotor *self);
