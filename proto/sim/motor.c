#include "proto/sim/motor.h"

#include "proto/sim/bench-private.h"
#include "proto/sim/sensors.h"

#include <math.h>

/* Returns the motor as it is at this moment. */
static SbSimMotor *
lock (SbSimMotor *self)
{
  sb_sim_bench_lock (self->bench);
  sb_sim_drive_catch_up (self);
  return self;
}

static void
unlock (SbSimMotor *self)
{
  sb_sim_bench_unlock (self->bench);
}

/* For a change to what the wire will do next. */
static void
wake_and_unlock (SbSimMotor *self)
{
  sb_sim_bench_wake_ports (self->bench);
  unlock (self);
}

static SbSimState
read_state (const SbSimMotor *self)
{
  const SbSimPhysics *physics = &self->physics;
  SbSimMode mode = self->paused ? SB_SIM_COAST : self->motion.mode;

  return (SbSimState){
    .speed_dps = physics->speed_dps,
    .angle_deg = physics->shaft_deg - self->zero_deg,
    .shaft_deg = physics->shaft_deg,
    .iq_a = physics->iq_a,
    .temperature_c = physics->temperature_c,
    .faults = self->faults,
    .driven = sb_sim_drive_is_driven (self),
    .target_iq_a = mode == SB_SIM_TORQUE ? self->motion.target : NAN,
    .target_speed_dps = mode == SB_SIM_SPEED ? self->motion.target : NAN,
    .target_angle_deg = mode == SB_SIM_POSITION ? self->motion.target : NAN,
    .calibrating = self->calibrating,
    .rom_writes = self->rom_writes,
    .commands = self->commands,
    .powered = self->powered,
    .boots = self->boots,
    .serial = self->serial,
    .overall = physics->overall,
    .while_driven = physics->while_driven,
  };
}

SbSimState
sb_sim_motor_get_state (SbSimMotor *self)
{
  SbSimState state = read_state (lock (self));

  unlock (self);
  return state;
}

SbSimState
sb_sim_motor_take_state (SbSimMotor *self)
{
  SbSimState state = read_state (lock (self));

  sb_sim_physics_reset_extremes (&self->physics);
  unlock (self);
  return state;
}

void
sb_sim_motor_set_powered (SbSimMotor *self, gboolean powered)
{
  lock (self);
  if (!powered)
    sb_sim_drive_cut_power (self, SB_FOREVER);
  else if (!self->powered)
    sb_sim_drive_boot (self);
  wake_and_unlock (self);
}

void
sb_sim_motor_power_cycle (SbSimMotor *self)
{
  sb_sim_drive_boot (lock (self));
  wake_and_unlock (self);
}

void
sb_sim_motor_cut_power (SbSimMotor *self, gint64 duration_us)
{
  sb_sim_drive_cut_power (lock (self), duration_us);
  wake_and_unlock (self);
}

void
sb_sim_motor_plan_brown_outs (SbSimMotor *self, const SbSimBrownOuts *plan)
{
  lock (self)->brown_outs = *plan;
  self->brown_out_us = plan->duration_us > 0 ? *self->now_us + plan->first_us : SB_FOREVER;
  wake_and_unlock (self);
}

void
sb_sim_motor_unplug (SbSimMotor *self)
{
  SbSimWire *wire = &lock (self)->bench->wire;
  guint index;

  sb_sim_drive_cut_power (self, SB_FOREVER);
  if (g_ptr_array_find (wire->motors, self, &index))
    g_ptr_array_add (wire->unplugged, g_ptr_array_steal_index (wire->motors, index));
  unlock (self);
}

double
sb_sim_motor_get_value (SbSimMotor *self, SbSimStore store, const char *name)
{
  double value = lock (self)->stores[store].of[sb_sim_value_from_name (name)];

  unlock (self);
  return value;
}

static void
store_value (SbSimMotor *self, SbSimStore store, SbSimValue value, double number)
{
  self->stores[store].of[value] = number;
  if (store == SB_SIM_ROM)
    self->stores[SB_SIM_STAGED].of[value] = number;
  if (store == SB_SIM_RAM && value == SB_SIM_ENCODER_OFFSET)
    sb_sim_sensors_forget_turns (self);
}

void
sb_sim_motor_set_value (SbSimMotor *self, SbSimStore store, const char *name, double value)
{
  store_value (lock (self), store, sb_sim_value_from_name (name), value);
  unlock (self);
}

void
sb_sim_motor_make_unique (SbSimMotor *self)
{
  guint offset;

  lock (self);
  offset = g_rand_int_range (self->random, 1, 1 << self->encoder_bits);
  self->mount_turns = g_rand_double (self->random);
  self->serial = g_rand_int_range (self->random, 100000000, 1000000000);
  store_value (self, SB_SIM_ROM, SB_SIM_ENCODER_OFFSET, offset);
  store_value (self, SB_SIM_RAM, SB_SIM_ENCODER_OFFSET, offset);
  unlock (self);
}

gboolean
sb_sim_motor_set_bitrate (SbSimMotor *self, guint bitrate)
{
  const guint *bitrates = self->kind->firmware->bitrates;
  SbSimValue value = sb_sim_drive_get_bitrate_value (self);

  for (guint code = 0; bitrates[code] != 0; code++)
    if (bitrates[code] == bitrate)
      {
        store_value (lock (self), SB_SIM_RAM, value, code);
        store_value (self, SB_SIM_ROM, value, code);
        wake_and_unlock (self);
        return TRUE;
      }
  return FALSE;
}

SbSimMechanics
sb_sim_motor_get_mechanics (SbSimMotor *self)
{
  SbSimMechanics mechanics = lock (self)->physics.mechanics;

  unlock (self);
  return mechanics;
}

void
sb_sim_motor_set_mechanics (SbSimMotor *self, const SbSimMechanics *mechanics)
{
  g_return_if_fail (mechanics->inertia_kgm2 > 0);

  lock (self)->physics.mechanics = *mechanics;
  unlock (self);
}

void
sb_sim_motor_set_load (SbSimMotor *self, double load_nm)
{
  lock (self)->physics.mechanics.load_nm = load_nm;
  unlock (self);
}

void
sb_sim_motor_set_supply (SbSimMotor *self, double supply_v)
{
  lock (self)->physics.supply_v = supply_v;
  unlock (self);
}

void
sb_sim_motor_set_temperature (SbSimMotor *self, double temperature_c)
{
  SbSimPhysics *physics = &lock (self)->physics;

  physics->temperature_c = physics->ambient_c = temperature_c;
  unlock (self);
}

void
sb_sim_motor_set_encoder_bits (SbSimMotor *self, guint bits)
{
  g_return_if_fail (bits >= 8 && bits <= 16);

  lock (self);
  /* The zero stays where it is. */
  for (guint i = 0; i < G_N_ELEMENTS (self->stores); i++)
    {
      double *offset = &self->stores[i].of[SB_SIM_ENCODER_OFFSET];

      *offset = floor (ldexp (*offset, (int) bits - (int) self->encoder_bits));
    }
  self->encoder_bits = bits;
  unlock (self);
}

void
sb_sim_motor_set_encoder_flaw (SbSimMotor *self,
                               double from_deg,
                               double width_deg,
                               double error_deg)
{
  lock (self)->flaw_from_deg = from_deg;
  self->flaw_width_deg = width_deg;
  self->flaw_error_deg = error_deg;
  unlock (self);
}

void
sb_sim_motor_set_noise (SbSimMotor *self, double scale)
{
  lock (self)->noise = scale;
  unlock (self);
}

SbSimRoughness
sb_sim_motor_get_roughness (SbSimMotor *self)
{
  SbSimRoughness roughness = lock (self)->roughness;

  unlock (self);
  return roughness;
}

void
sb_sim_motor_set_roughness (SbSimMotor *self, const SbSimRoughness *roughness)
{
  lock (self)->roughness = *roughness;
  unlock (self);
}

void
sb_sim_motor_set_faults (SbSimMotor *self, SbSimFaults faults)
{
  sb_sim_drive_clear_faults (lock (self));
  sb_sim_drive_raise (self, faults);
  unlock (self);
}

void
sb_sim_motor_set_quirks (SbSimMotor *self, SbSimQuirks quirks)
{
  lock (self)->quirks = quirks;
  unlock (self);
}

void
sb_sim_motor_turn (SbSimMotor *self, double by_deg)
{
  sb_sim_physics_turn (&lock (self)->physics, by_deg, FALSE);
  unlock (self);
}

void
sb_sim_motor_turn_slowly (SbSimMotor *self, double by_deg, double speed_dps)
{
  lock (self)->hand_deg = by_deg;
  self->hand_dps = speed_dps;
  unlock (self);
}

void
sb_sim_motor_spin (SbSimMotor *self, double speed_dps)
{
  sb_sim_drive_spin (lock (self), (SbSimMotion){ SB_SIM_SPEED, speed_dps });
  unlock (self);
}

void
sb_sim_motor_exercise (SbSimMotor *self)
{
  sb_sim_drive_exercise (lock (self));
  unlock (self);
}
