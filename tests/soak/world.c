/* The robot, its wire, and what goes wrong with them. */
#include "tests/soak/episode.h"

#include <glib/gstdio.h>

#define N_SCANS 5
#define STOP_MARGIN_DEG 400

static const char *const can_kinds[] = { "rmd-can", "lk-can", "lk-can-180", "lk-can-alt",
                                         "lk-can-235" };
static const char *const rs485_kinds[] = { "haitai-rs485", "haitai-rs485", "lk-rs485", "lk-rs485",
                                           "lk-rs485-old" };

double
episode_draw (Episode *self, double min, double max)
{
  return g_rand_double_range (self->random, min, max);
}

gboolean
episode_chance (Episode *self, double chance)
{
  return g_rand_double (self->random) < chance;
}

SbSimState
episode_get_truth (const Episode *self)
{
  return sb_sim_motor_get_state (self->rig->motor);
}

const SbMotor *
episode_get_motor (const Episode *self)
{
  return sb_bus_get_motor (self->rig->bus, self->handle);
}

static gboolean
is_can (const Episode *self)
{
  return sb_sim_bench_get_medium (self->rig->bench) == SB_MEDIUM_CAN;
}

static void
empty_folder (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  const char *name;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);

      empty_folder (child);
      g_remove (child);
    }
}

static void
roughen_joint (Episode *self)
{
  SbSimMotor *motor = self->rig->motor;
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (motor);
  SbSimRoughness roughness = {
    episode_draw (self, 0, 30),  episode_draw (self, 0, 0.13), 9, 32, 0.001,
    episode_draw (self, 0, 0.07)
  };
  double reach_deg = (isnan (self->travel_deg) ? 360 : self->travel_deg) + STOP_MARGIN_DEG;

  mechanics.inertia_kgm2 *= episode_draw (self, 1, 2);
  if (self->is_loaded)
    {
      *(episode_chance (self, 0.5) ? &mechanics.load_nm : &mechanics.gravity_nm) =
          episode_draw (self, 0.02, 0.06);
      mechanics.gravity_ratio = self->ratio;
      mechanics.stop_min_deg = mechanics.load_nm > 0 ? -episode_draw (self, 0, 80) : -reach_deg;
      mechanics.stop_max_deg = reach_deg;
    }
  sb_sim_motor_make_unique (motor);
  sb_sim_motor_set_mechanics (motor, &mechanics);
  sb_sim_motor_set_roughness (motor, &roughness);
}

static void
roughen_wire (Episode *self)
{
  SbSimBench *bench = self->rig->bench;
  double loss = episode_chance (self, 0.5) ? 0.05 : 0.2;

  self->is_lossy = episode_chance (self, 0.6);
  if (self->is_lossy)
    {
      sb_sim_bench_set_reply_faults (
          bench, &(SbSimReplyFaults){ loss, 0.005, 0.005, is_can (self) ? 0 : 0.005 });
      sb_sim_bench_set_request_loss (bench, loss / 4);
    }
  if (episode_chance (self, 0.15))
    sb_sim_bench_set_latency (bench, 4 * MS);
  if (is_can (self) && episode_chance (self, 0.3))
    sb_sim_bench_set_transmit_buffers (bench, g_rand_int_range (self->random, 1, 4));
  else if (is_can (self))
    sb_sim_bench_set_can_queue (bench, 11);
  else
    sb_sim_bench_set_echo (bench, episode_chance (self, 0.3));
  self->rig->timeout_us = episode_chance (self, 0.1) ? 2 * SECOND : 0;
}

static void
strike (Episode *self)
{
  SbSimBench *bench = self->rig->bench;

  self->tally->faults[self->fault]++;
  episode_trace (self, "fault");
  if (self->fault == FAULT_BROWN_OUT)
    sb_sim_motor_cut_power (self->rig->motor, (gint64) episode_draw (self, 120 * MS, 600 * MS));
  for (guint id = 1; self->fault == FAULT_POWER_CUT && id <= self->n_motors; id++)
    sb_sim_motor_set_powered (sb_sim_bench_get_motor (bench, id), FALSE);
  if (self->fault == FAULT_UNPLUG || self->fault == FAULT_BUS_OFF)
    self->outage_us = (gint64) episode_draw (self, 100 * MS, 500 * MS);
  if (self->fault == FAULT_UNPLUG)
    {
      sb_sim_bench_unplug (bench);
      rig_after (self->rig, self->outage_us, rig_replug);
    }
  if (self->fault == FAULT_BUS_OFF)
    sb_sim_bench_plan_bus_off (bench, 0, self->outage_us);
  if (self->fault == FAULT_LOST_REPLIES)
    sb_sim_bench_lose (bench, &(SbSimLoss){ SB_SIM_REPLY, g_rand_int_range (self->random, 1, 30) });
  for (guint i = 0; self->fault == FAULT_FOREIGN_FRAME && i < 2; i++)
    sb_sim_bench_inject (
        bench, &(SbFrame){ .can_id = 0x241, .length = 8, .data = { i == 0 ? 0x9C : 0x9A } });
  if (self->fault == FAULT_STOP_KEY)
    sb_bus_request_stop (self->rig->bus);
}

static void
on_turn (gpointer data)
{
  Episode *self = data;

  if (sb_bus_now_us (self->rig->bus) < self->fault_us)
    return;
  self->fault_us = SB_FOREVER;
  strike (self);
}

void
episode_plan_fault (Episode *self, gint64 within_us)
{
  self->fault =
      episode_chance (self, 0.5) ? g_rand_int_range (self->random, 1, N_FAULTS) : FAULT_NONE;
  if (!is_can (self) && (self->fault == FAULT_BUS_OFF || self->fault == FAULT_FOREIGN_FRAME))
    self->fault = FAULT_BROWN_OUT;
  self->fault_us =
      sb_bus_now_us (self->rig->bus) + (gint64) episode_draw (self, 0, (double) within_us);
}

/* What a user sets with options or in the window. */
static void
fit (Episode *self)
{
  SbEnvelope envelope = episode_get_motor (self)->envelope;

  envelope.bounds[SB_BOUND_TRAVEL_MIN] = -self->travel_deg;
  envelope.bounds[SB_BOUND_TRAVEL_MAX] = self->travel_deg;
  sb_bus_set_profile (self->rig->bus, self->handle, &(SbProfile){ .ratio = self->ratio });
  sb_bus_set_envelope (self->rig->bus, self->handle, &envelope);
}

void
episode_scan (Episode *self)
{
  SbScanOptions options = { sb_id_set_of_range ((SbIdRange){ 1, self->n_motors }) };

  self->handle = 0;
  for (guint i = 0; i < N_SCANS && self->handle == 0; i++)
    {
      g_autoptr (SbScan) scan = sb_scan_run (self->rig->bus, &options, NULL);
      guint first =
          scan != NULL && scan->motors->len > 0 ? g_array_index (scan->motors, guint, 0) : 0;

      if (first != 0 && sb_bus_get_motor (self->rig->bus, first)->id == 1)
        self->handle = first;
    }
  if (self->handle != 0)
    fit (self);
}

static void
follow_new_bus (Episode *self)
{
  static const SbObserver observer = { .event = episode_on_event, .turn = on_turn };

  sb_bus_add_observer (self->rig->bus, &observer, self);
  /* The window polls every motor, and the command line none. */
  sb_bus_set_rate (self->rig->bus, episode_chance (self, 0.5) ? 50 : 0);
  episode_scan (self);
}

void
episode_reconnect (Episode *self)
{
  rig_close_bus (self->rig);
  sb_sim_bench_run_for (self->rig->bench, 100 * MS);
  rig_open_bus (self->rig);
  follow_new_bus (self);
}

void
episode_recover (Episode *self)
{
  gboolean was_cut = !episode_get_truth (self).powered && self->fault == FAULT_POWER_CUT;

  self->fault_us = SB_FOREVER;
  sb_sim_bench_clear_losses (self->rig->bench);
  if (was_cut)
    {
      rig_close_bus (self->rig);
      for (guint id = 1; id <= self->n_motors; id++)
        sb_sim_motor_set_powered (sb_sim_bench_get_motor (self->rig->bench, id), TRUE);
      /* What is queued arrives as it is: nobody is left to send it again. */
      sb_sim_bench_set_request_loss (self->rig->bench, 0);
      sb_sim_bench_run_for (self->rig->bench, SECOND);
      episode_require (self, !episode_get_truth (self).driven, "it starts at the next power-on");
      rig_open_bus (self->rig);
      follow_new_bus (self);
    }
  else if (self->fault != FAULT_NONE)
    {
      rig_run (self->rig, SECOND);
      if (self->handle == 0 || episode_get_motor (self)->presence > SB_PRESENCE_SILENT)
        episode_scan (self);
    }
  self->fault = FAULT_NONE;
  self->outage_us = 0;
}

void
episode_swap_unit (Episode *self)
{
  self->n_boots += episode_get_truth (self).boots + 1;
  sb_sim_motor_unplug (self->rig->motor);
  self->rig->motor = sb_sim_bench_add (self->rig->bench, 1, self->kind, NULL);
  roughen_joint (self);
}

void
episode_begin (Episode *self, guint32 seed, Tally *tally)
{
  const char *const *kinds = seed % 2 == 0 ? can_kinds : rs485_kinds;
  g_autoptr (GString) motors = g_string_new (NULL);

  empty_folder (g_get_user_config_dir ());
  empty_folder (g_get_user_data_dir ());
  empty_folder (g_get_user_state_dir ());
  *self = (Episode){ seed, g_rand_new_with_seed (seed), tally, .action = "start",
                     .fault_us = SB_FOREVER };
  self->n_motors = g_rand_int_range (self->random, 1, 5);
  for (guint id = self->n_motors; id >= 1; id--)
    {
      g_autofree char *motor = NULL;

      self->kind = kinds[g_rand_int_range (self->random, 0, G_N_ELEMENTS (can_kinds))];
      motor = g_strdup_printf ("%u:%s%s", id, self->kind, motors->len > 0 ? " " : "");
      g_string_prepend (motors, motor);
    }
  self->rig = rig_new_seeded (motors->str, seed);
  self->ratio = episode_chance (self, 0.5) ? 10 : 1;
  self->travel_deg = episode_chance (self, 0.8) ? episode_draw (self, 400, 1000) : NAN;
  self->is_loaded = episode_chance (self, 0.35);
  roughen_joint (self);
  roughen_wire (self);
  sb_sim_bench_run_for (self->rig->bench, 2 * SECOND);
  episode_reconnect (self);
  episode_accept_position (self);
}

void
episode_end (Episode *self)
{
  self->tally->duration_us += sb_bus_now_us (self->rig->bus);
  rig_free (self->rig);
  g_rand_free (self->random);
}
