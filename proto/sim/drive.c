#include "proto/sim/drive.h"

#include "proto/sim/losses.h"
#include "proto/sim/sensors.h"

#include <math.h>

/* Faults and the exercise are looked at this often. */
#define SLICE_US 5000

#define LOW_SUPPLY_V 7.0
#define HIGH_SUPPLY_V 70.0
#define HOT_C 100.0

#define EXERCISE_STEP_US 1500000
#define EXERCISE_CAP_A 4.0

#define CALIBRATION_SWING_US G_USEC_PER_SEC
#define CALIBRATION_DPS 90.0
#define CALIBRATION_A 1.0
#define CALIBRATION_MAX_LOAD_NM 0.1

/* Small enough steps that even a motor that rings stays within 720 dps. */
static const double exercise_dps[] = { 360, 180, -180, -360, -180, 180 };

SbSimMotor *
sb_sim_drive_new (const SbSimKind *kind, guint id, const gint64 *now_us, guint32 seed)
{
  SbSimMotor *self = g_new0 (SbSimMotor, 1);
  SbSimValues *rom = &self->stores[SB_SIM_ROM];

  self->kind = kind;
  self->now_us = now_us;
  self->time_us = *now_us - *now_us % SB_SIM_STEP_US;
  self->random = g_rand_new_with_seed (seed);
  self->encoder_bits = kind->encoder_bits;
  self->noise = 1;
  self->serial = g_str_hash (kind->name) % 10000 * 100 + id;
  self->brown_out_us = SB_FOREVER;
  self->sniffed = g_byte_array_new ();
  self->replies = g_array_new (FALSE, FALSE, sizeof (SbFrame));
  if (kind->model != NULL)
    g_strlcpy (self->model, kind->model, sizeof self->model);
  sb_sim_physics_init (&self->physics);

  *rom = *kind->firmware->factory;
  rom->of[SB_SIM_BUS_ID] = id;
  rom->of[SB_SIM_BUS_TYPE] = kind->firmware->medium == SB_MEDIUM_CAN ? 2 : 1;
  if (kind->torque_limit > 0)
    rom->of[SB_SIM_TORQUE_LIMIT] = kind->torque_limit;
  sb_sim_drive_boot (self);
  self->boots = 0;
  return self;
}

void
sb_sim_drive_free (SbSimMotor *self)
{
  g_rand_free (self->random);
  g_byte_array_unref (self->sniffed);
  g_array_unref (self->replies);
  g_free (self);
}

gboolean
sb_sim_drive_has (const SbSimMotor *self, guint traits)
{
  return (self->kind->traits & traits) == traits;
}

guint
sb_sim_drive_get_id (const SbSimMotor *self)
{
  return self->stores[SB_SIM_RAM].of[SB_SIM_BUS_ID];
}

SbSimValue
sb_sim_drive_get_bitrate_value (const SbSimMotor *self)
{
  return self->kind->firmware->medium == SB_MEDIUM_CAN ? SB_SIM_CAN_BITRATE : SB_SIM_RS485_BAUD;
}

guint
sb_sim_drive_get_bitrate (const SbSimMotor *self)
{
  const SbSimFirmware *firmware = self->kind->firmware;
  const double *ram = self->stores[SB_SIM_RAM].of;

  if (!self->powered || ram[SB_SIM_BUS_TYPE] != (firmware->medium == SB_MEDIUM_CAN ? 2 : 1))
    return 0;
  for (guint code = 0; firmware->bitrates[code] != 0; code++)
    if (code == ram[sb_sim_drive_get_bitrate_value (self)])
      return firmware->bitrates[code];
  return 0;
}

static void
protect (SbSimMotor *self)
{
  const SbSimFirmware *firmware = self->kind->firmware;
  SbSimFaults faults = firmware->find_faults != NULL ? firmware->find_faults (self) : 0;

  if (self->physics.supply_v < LOW_SUPPLY_V)
    faults |= SB_SIM_FAULT_LOW_VOLTAGE;
  if (self->physics.supply_v > HIGH_SUPPLY_V)
    faults |= SB_SIM_FAULT_HIGH_VOLTAGE;
  if (self->physics.temperature_c > HOT_C)
    faults |= SB_SIM_FAULT_MOTOR_HOT;
  if (self->powered)
    sb_sim_drive_raise (self, faults);
}

static void
scale_gains (SbSimGains *gains, double scale)
{
  *gains = (SbSimGains){ gains->kp * scale, gains->ki * scale, gains->kd * scale };
}

static SbSimControl
get_control (const SbSimMotor *self)
{
  const SbSimMotion *motion = &self->motion;
  gboolean coasts = self->paused || (self->quirks & SB_SIM_NEVER_TURNS);
  SbSimControl control = { coasts ? SB_SIM_COAST : motion->mode, motion->target };

  self->kind->firmware->tune (self, &control);
  scale_gains (&control.position, self->physics.mechanics.gain_scale);
  scale_gains (&control.speed, self->physics.mechanics.gain_scale);
  if (control.mode == SB_SIM_POSITION)
    control.target += self->zero_deg;
  if (motion->speed_cap_dps > 0)
    control.speed_limit_dps = MIN (control.speed_limit_dps, motion->speed_cap_dps);
  if (motion->current_cap_a > 0)
    control.current_limit_a = MIN (control.current_limit_a, motion->current_cap_a);
  return control;
}

/* A calibration drags the rotor to and fro with the field, so the gains play no part. */
static void
swing (SbSimMotor *self, gint64 duration_us)
{
  SbSimPhysics *physics = &self->physics;
  gint64 swings_left = (self->calibration_end_us - self->time_us) / CALIBRATION_SWING_US;

  sb_sim_physics_set_speed (physics, swings_left % 2 ? CALIBRATION_DPS : -CALIBRATION_DPS);
  physics->iq_a = copysign (CALIBRATION_A, physics->speed_dps);
  sb_sim_physics_turn (physics, physics->speed_dps * duration_us / G_USEC_PER_SEC, TRUE);
}

static void
follow_hand (SbSimMotor *self, gint64 duration_us)
{
  double reach_deg = self->hand_dps * duration_us / G_USEC_PER_SEC;
  double step_deg = CLAMP (self->hand_deg, -reach_deg, reach_deg);

  self->hand_deg -= step_deg;
  sb_sim_physics_set_speed (&self->physics,
                            self->hand_deg != 0 ? copysign (self->hand_dps, step_deg) : 0);
  sb_sim_physics_turn (&self->physics, step_deg, FALSE);
}

/* TRUE when it has come to a lasting rest. */
static gboolean
run_slice (SbSimMotor *self, gint64 duration_us)
{
  SbSimControl control;

  if (self->calibrating)
    {
      swing (self, duration_us);
      return FALSE;
    }
  if (self->hand_deg != 0 && !sb_sim_drive_is_driven (self))
    {
      follow_hand (self, duration_us);
      return FALSE;
    }
  if (self->exercising)
    {
      gint64 step = (self->time_us - self->exercise_start_us) / EXERCISE_STEP_US;

      self->motion.target = exercise_dps[step % G_N_ELEMENTS (exercise_dps)];
    }
  control = get_control (self);
  return sb_sim_physics_run (&self->physics, &control, duration_us / SB_SIM_STEP_US) &&
         !self->exercising;
}

void
sb_sim_drive_catch_up (SbSimMotor *self)
{
  gint64 until_us = *self->now_us - *self->now_us % SB_SIM_STEP_US;

  protect (self);
  while (self->time_us < until_us)
    {
      gint64 duration_us = MIN (until_us - self->time_us, SLICE_US - self->time_us % SLICE_US);
      gboolean resting = run_slice (self, duration_us);

      self->time_us += duration_us;
      if (resting)
        {
          /* A current that holds a load can overheat, which must be noticed in time. */
          gint64 rest_us = fabs (self->physics.iq_a) > 1 ? 100 * SLICE_US : G_MAXINT64;

          rest_us = MIN (rest_us, until_us - self->time_us);
          sb_sim_physics_warm (&self->physics, (double) rest_us / G_USEC_PER_SEC);
          self->time_us += rest_us;
        }
      protect (self);
    }
}

gboolean
sb_sim_drive_accept (SbSimMotor *self, guint8 command, gboolean is_read)
{
  if (sb_sim_losses_take (self->losses, SB_SIM_REQUEST, sb_sim_drive_get_id (self), command))
    return FALSE;
  sb_sim_drive_catch_up (self);
  if (!is_read)
    self->commands++;
  return TRUE;
}

SbFrame
sb_sim_make_frame (guint32 can_id, const SbSimBytes *bytes)
{
  SbFrame frame = { .can_id = can_id, .length = bytes->length };

  memcpy (frame.data, bytes->data, bytes->length);
  return frame;
}

void
sb_sim_drive_reply (SbSimMotor *self, guint32 can_id, const SbSimBytes *bytes)
{
  if ((self->quirks & SB_SIM_SILENT) ||
      (self->calibrating && (self->quirks & SB_SIM_MUTE_WHILE_CALIBRATING)))
    return;
  self->last_reply = sb_sim_make_frame (can_id, bytes);
  self->last_reply.flags = self->kind->firmware->is_extended ? SB_FRAME_EXTENDED : 0;
  g_array_append_val (self->replies, self->last_reply);
}

void
sb_sim_drive_boot (SbSimMotor *self)
{
  guint switched_id = sb_sim_drive_get_id (self);

  self->powered = TRUE;
  self->boot_us = SB_FOREVER;
  self->boots++;
  self->stores[SB_SIM_RAM] = self->stores[SB_SIM_STAGED] = self->stores[SB_SIM_ROM];
  if (self->quirks & SB_SIM_HAS_ID_SWITCHES)
    self->stores[SB_SIM_RAM].of[SB_SIM_BUS_ID] = switched_id;
  self->disabled = self->physics.braked = FALSE;
  self->last_reply = (SbFrame){ 0 };
  g_byte_array_set_size (self->sniffed, 0);
  sb_sim_drive_release (self);
  sb_sim_sensors_forget_turns (self);
  sb_sim_drive_clear_faults (self);
}

void
sb_sim_drive_cut_power (SbSimMotor *self, gint64 duration_us)
{
  self->powered = FALSE;
  self->boot_us = duration_us == SB_FOREVER ? SB_FOREVER : *self->now_us + duration_us;
  sb_sim_drive_release (self);
}

gboolean
sb_sim_drive_write (SbSimMotor *self, SbSimStore store, const SbSimValues *values)
{
  if (store == SB_SIM_ROM && (self->quirks & SB_SIM_REFUSES_SAVES))
    return FALSE;
  if (self->quirks & SB_SIM_IGNORES_WRITES)
    return TRUE;

  self->stores[store] = *values;
  if (store == SB_SIM_ROM)
    {
      self->stores[SB_SIM_STAGED] = self->stores[SB_SIM_ROM];
      self->rom_writes++;
    }
  return TRUE;
}

gboolean
sb_sim_drive_save_value (SbSimMotor *self, SbSimValue value, double number)
{
  SbSimValues staged = self->stores[SB_SIM_STAGED];
  SbSimValues rom = self->stores[SB_SIM_ROM];
  gboolean saved;

  rom.of[value] = number;
  saved = sb_sim_drive_write (self, SB_SIM_ROM, &rom);
  staged.of[value] = self->stores[SB_SIM_ROM].of[value];
  self->stores[SB_SIM_STAGED] = staged;
  return saved;
}

gboolean
sb_sim_drive_move (SbSimMotor *self, SbSimMotion motion)
{
  if (!self->powered || self->disabled || self->calibrating || self->faults != 0)
    return FALSE;
  self->motion = motion;
  self->paused = self->exercising = FALSE;
  if (motion.mode != SB_SIM_POSITION)
    self->physics.loops.position_sum_dps = 0;
  return TRUE;
}

void
sb_sim_drive_release (SbSimMotor *self)
{
  self->motion = (SbSimMotion){ SB_SIM_COAST };
  self->paused = self->exercising = self->calibrating = FALSE;
  self->physics.iq_a = self->physics.winding_v = self->physics.loops.position_sum_dps = 0;
}

void
sb_sim_drive_pause (SbSimMotor *self)
{
  SbSimMotion kept = self->exercising ? (SbSimMotion){ SB_SIM_COAST } : self->motion;

  sb_sim_drive_release (self);
  self->motion = kept;
  self->paused = TRUE;
}

gboolean
sb_sim_drive_spin (SbSimMotor *self, SbSimMotion motion)
{
  self->disabled = FALSE;
  if (!sb_sim_drive_move (self, motion))
    return FALSE;
  sb_sim_physics_set_speed (&self->physics, motion.target);
  return TRUE;
}

void
sb_sim_drive_exercise (SbSimMotor *self)
{
  self->exercising =
      sb_sim_drive_spin (self, (SbSimMotion){ SB_SIM_SPEED, exercise_dps[0], 0, EXERCISE_CAP_A });
  self->exercise_start_us = self->time_us;
}

gboolean
sb_sim_drive_is_driven (const SbSimMotor *self)
{
  return self->calibrating || (self->motion.mode != SB_SIM_COAST && !self->paused);
}

void
sb_sim_drive_raise (SbSimMotor *self, SbSimFaults faults)
{
  self->faults |= faults;
  if (self->faults != 0)
    sb_sim_drive_release (self);
}

void
sb_sim_drive_clear_faults (SbSimMotor *self)
{
  self->faults = 0;
  protect (self);
}

void
sb_sim_drive_start_calibration (SbSimMotor *self, gint64 duration_us)
{
  sb_sim_drive_release (self);
  if (self->faults != 0)
    {
      self->kind->firmware->end_calibration (self, FALSE);
      return;
    }
  self->calibrating = TRUE;
  self->calibration_end_us = *self->now_us + duration_us;
}

static void
end_calibration (SbSimMotor *self)
{
  const SbSimMechanics *mechanics = &self->physics.mechanics;
  gboolean succeeded =
      self->calibrating && !(self->quirks & SB_SIM_FAILS_CALIBRATION) &&
      fabs (mechanics->load_nm) + fabs (mechanics->gravity_nm) <= CALIBRATION_MAX_LOAD_NM;

  sb_sim_physics_set_speed (&self->physics, 0);
  sb_sim_drive_release (self);
  if (succeeded)
    self->rom_writes++;
  self->kind->firmware->end_calibration (self, succeeded);
}

static void
brown_out (SbSimMotor *self)
{
  const SbSimBrownOuts *plan = &self->brown_outs;

  self->brown_out_us = plan->period_us > 0 ? *self->now_us + plan->period_us : SB_FOREVER;
  if (self->powered)
    sb_sim_drive_cut_power (self, plan->duration_us);
}

gint64
sb_sim_drive_get_next_event_us (const SbSimMotor *self)
{
  gint64 power_us = MIN (self->boot_us, self->brown_out_us);

  return self->calibrating ? MIN (power_us, self->calibration_end_us) : power_us;
}

void
sb_sim_drive_run_event (SbSimMotor *self)
{
  gboolean calibrated = self->calibrating && self->calibration_end_us <= *self->now_us;

  sb_sim_drive_catch_up (self);
  if (calibrated)
    end_calibration (self);
  else if (self->boot_us <= *self->now_us)
    sb_sim_drive_boot (self);
  else
    brown_out (self);
}
