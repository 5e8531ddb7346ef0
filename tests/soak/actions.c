/* What a user does to the joint. */
#include "app/core/procedures/write.h"
#include "tests/soak/episode.h"

#include "app/core/parameters/persistence.h"
#include "app/core/procedures/autotune.h"
#include "app/core/procedures/step-return.h"
#include "app/core/procedures/step.h"
#include "app/core/procedures/sweep.h"
#include "app/core/procedures/zero.h"
#include "app/core/safety/device-checks.h"
#include "app/core/safety/travel.h"

#define N_TRIES 10
#define GAIN "position.kp"

typedef gboolean (*Motion) (Episode *self, double *torque_a, GError **error);

static SbBus *
get_bus (const Episode *self)
{
  return self->rig->bus;
}

static double
get_joint_deg (const Episode *self)
{
  return episode_get_truth (self).shaft_deg - self->frame_deg;
}

static void
await_true_rest (Episode *self)
{
  guint n_still = 0;

  for (guint i = 0; i < 200 && n_still < 2; i++)
    {
      n_still = episode_get_truth (self).speed_dps == 0 ? n_still + 1 : 0;
      rig_run (self->rig, 50 * MS);
    }
}

static void
confirm_position (Episode *self)
{
  for (guint i = 0; i < N_TRIES; i++)
    if (sb_bus_confirm_position (get_bus (self), self->handle, get_joint_deg (self) / self->ratio,
                                 NULL))
      return;
}

void
episode_accept_position (Episode *self)
{
  SbSimState truth;

  if (self->handle == 0)
    return;
  await_true_rest (self);
  sb_bus_look_for_restart (get_bus (self), self->handle, NULL);
  truth = episode_get_truth (self);
  self->frame_deg = truth.shaft_deg - truth.angle_deg;
  confirm_position (self);
}

static double
draw_signed (Episode *self, double min, double max)
{
  return episode_draw (self, min, max) * (episode_chance (self, 0.5) ? 1 : -1);
}

static gboolean
run_for_a_while (Episode *self, double *torque_a, GError **error)
{
  SbMotion motion = { SB_MODE_SPEED, draw_signed (self, 20, 900) / self->ratio };

  if (episode_chance (self, 0.3) && sb_motor_has_mode (episode_get_motor (self), SB_MODE_TORQUE))
    {
      *torque_a = draw_signed (self, 0.2, 0.8);
      motion = (SbMotion){ SB_MODE_TORQUE, *torque_a };
    }
  return sb_control_command (get_bus (self), self->handle, &motion, NULL, error) &&
         sb_control_wait (get_bus (self), self->handle,
                          (gint64) episode_draw (self, 300 * MS, 2 * SECOND), error);
}

static gboolean
go_somewhere (Episode *self, double *torque_a, GError **error)
{
  gboolean is_relative = episode_chance (self, 0.3);
  double asked_deg = draw_signed (self, 5, is_relative ? 400 : 1000);
  double target_deg = asked_deg + (is_relative ? get_joint_deg (self) : 0);
  SbMotion motion = { is_relative ? SB_MODE_BY : SB_MODE_TO, asked_deg / self->ratio };
  gboolean turns_matter = is_relative || self->ratio != 1 || !isnan (self->travel_deg);
  double miss_deg;

  if (!sb_control_command (get_bus (self), self->handle, &motion, NULL, error) ||
      !sb_control_await_arrival (get_bus (self), self->handle, error))
    return FALSE;
  miss_deg = get_joint_deg (self) - target_deg;
  self->tally->claims[CLAIM_ARRIVED]++;
  episode_require (self, fabs (turns_matter ? miss_deg : remainder (miss_deg, 360)) < 3,
                   "it has “arrived” %.0f° from its target", miss_deg);
  return TRUE;
}

static gboolean
take_step (Episode *self, const SbStepOptions *step, GError **error)
{
  SbBus *bus = get_bus (self);
  g_autoptr (GArray) points = NULL;
  double origin_deg = 0;
  double start_deg;
  SbRun run;

  if (step->returns && !sb_step_return_prepare (bus, self->handle, &origin_deg, error))
    return FALSE;
  start_deg = get_joint_deg (self);
  points = sb_step_run (bus, self->handle, step, &run, error);
  if (points == NULL || !step->returns)
    return points != NULL;
  if (!sb_step_return_run (bus, &run, origin_deg, error))
    return FALSE;
  /* One that began outside its travel returns to the end of it. */
  episode_require (
      self, fabs (get_joint_deg (self) - start_deg) < 6 || fabs (start_deg) > self->travel_deg,
      "it has “returned” %.0f° from its start", get_joint_deg (self) - start_deg);
  return TRUE;
}

static gboolean
test_a_loop (Episode *self, double *torque_a, GError **error)
{
  SbLoop loop = episode_chance (self, 0.5) ? SB_LOOP_SPEED : SB_LOOP_POSITION;
  double size =
      (loop == SB_LOOP_SPEED ? episode_draw (self, 100, 400) : episode_draw (self, 5, 40)) /
      self->ratio;
  double choice = episode_draw (self, 0, 1);
  g_auto (SbAutotune) tuning = { 0 };
  gboolean done;
  SbRun run;

  if (choice < 0.65)
    {
      SbStepOptions step = { loop, size, 0.6, .returns = choice < 0.3 };

      done = take_step (self, &step, error);
    }
  else if (choice < 0.98)
    done = sb_sweep_run (get_bus (self), self->handle, &(SbSweepOptions){ loop, size, 0, 5, 8 },
                         NULL, NULL, &run, error);
  else
    done = sb_autotune_run (get_bus (self), self->handle, &(SbAutotuneOptions){ loop, size }, NULL,
                            NULL, &tuning, error);
  self->tally->claims[CLAIM_TESTED] += done;
  episode_require (self, !done || episode_get_truth (self).boots == self->boots_at_command,
                   "a test spans a restart");
  return done;
}

static void
drive (Episode *self, Motion motion)
{
  g_autoptr (GError) error = NULL;
  SbSimState before = sb_sim_motor_take_state (self->rig->motor);
  double torque_a = 0;

  self->n_commands = 0;
  episode_plan_fault (self, 1200 * MS);
  if (sb_control_arm (get_bus (self), self->handle, &error))
    motion (self, &torque_a, &error);
  self->tally->claims[CLAIM_BRAKED] +=
      error != NULL && strstr (error->message, "was about to") != NULL;
  episode_check_ending (self, sb_control_finish (get_bus (self)), &before, torque_a);
}

static void
run (Episode *self)
{
  drive (self, run_for_a_while);
}

static void
move (Episode *self)
{
  drive (self, go_somewhere);
}

static void
test (Episode *self)
{
  drive (self, test_a_loop);
}

static void
switch_off (Episode *self)
{
  episode_plan_fault (self, 20 * MS);
  sb_control_switch (get_bus (self), self->handle, SB_SWITCH_OFF, NULL);
}

static void
cycle_power (Episode *self)
{
  sb_sim_motor_cut_power (self->rig->motor, (gint64) episode_draw (self, 150 * MS, 3 * SECOND));
  rig_run (self->rig, 3200 * MS);
}

/* Another program has left every motor turning. */
static void
stop_all (Episode *self)
{
  g_autoptr (SbScan) scan = NULL;
  gboolean confirmed;

  rig_close_bus (self->rig);
  for (guint id = 2; id <= self->n_motors; id++)
    sb_sim_motor_spin (sb_sim_bench_get_motor (self->rig->bench, id), draw_signed (self, 5, 720));
  rig_open_bus (self->rig);
  scan = sb_scan_run (get_bus (self), &(SbScanOptions){ SB_ALL_IDS, .stop = TRUE }, NULL);
  confirmed = sb_bus_await_stop (get_bus (self)) && scan != NULL && scan->others->len == 0;
  for (guint id = 2; id <= self->n_motors; id++)
    {
      SbSimMotor *motor = sb_sim_bench_get_motor (self->rig->bench, id);

      episode_require (self, !confirmed || !sb_sim_motor_get_state (motor).driven,
                       "motor %u runs on after a confirmed stop", id);
      sb_sim_motor_power_cycle (motor);
    }
  episode_reconnect (self);
}

/* Returns the raw value if the product says that it is there, and otherwise NAN. */
static double
write_gain (Episode *self, SbStore store)
{
  const SbParameter *gain = sb_motor_get_parameter (episode_get_motor (self), GAIN);
  double present = sb_sim_motor_get_value (self->rig->motor, SB_SIM_ROM, GAIN);
  SbEdit edit = { gain, present > 20 ? round (episode_draw (self, 80, 120))
                                     : round (episode_draw (self, 12, 20)) / 8 * present / 2 };
  guint boots = episode_get_truth (self).boots;
  g_autoptr (SbPlan) plan = NULL;
  double found;

  edit.raw = (float) edit.raw;
  plan = gain != NULL ? sb_plan_make (get_bus (self), self->handle, store, &edit, 1, NULL) : NULL;
  episode_plan_fault (self, 150 * MS);
  if (plan == NULL || !sb_plan_run (plan, get_bus (self), NULL))
    return NAN;
  found = sb_sim_motor_get_value (self->rig->motor, store == SB_STORE_RAM ? SB_SIM_RAM : SB_SIM_ROM,
                                  GAIN);
  self->tally->claims[store == SB_STORE_RAM ? CLAIM_WRITTEN : CLAIM_SAVED]++;
  episode_require (
      self, found == edit.raw || (store == SB_STORE_RAM && episode_get_truth (self).boots != boots),
      "%g was “written”, and it holds %g", edit.raw, found);
  return edit.raw;
}

static void
try_a_gain (Episode *self)
{
  write_gain (self, SB_STORE_RAM);
}

/* Half of the time the user pulls the cable instead. */
static void
cycle_or_not (Episode *self)
{
  if (episode_chance (self, 0.5))
    sb_sim_motor_cut_power (self->rig->motor, SECOND);
  else
    sb_sim_bench_lose (self->rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 40, .id = 1 });
}

static void
on_prompt (SbPrompt prompt, const char *text, gpointer data)
{
  if (prompt == SB_PROMPT_POWER_OFF)
    cycle_or_not (data);
}

static void
save_and_verify (Episode *self)
{
  SbRestartOptions options = { SB_RESTART_POWER_CYCLE, 3 * SECOND, on_prompt, self };
  g_autoptr (GArray) values = NULL;

  if (isnan (write_gain (self, SB_STORE_ROM)))
    return;
  episode_recover (self);
  if (self->handle == 0)
    return;
  /* Flash that does not keep what it took. Only a restart shows that. */
  if (episode_chance (self, 0.3))
    {
      double staged = sb_sim_motor_get_value (self->rig->motor, SB_SIM_STAGED, GAIN);

      sb_sim_motor_set_value (self->rig->motor, SB_SIM_ROM, GAIN,
                              (float) (staged > 20 ? staged - 3 : staged * 0.875));
      sb_sim_motor_set_value (self->rig->motor, SB_SIM_STAGED, GAIN, staged);
    }
  if (sb_motor_can_restart (episode_get_motor (self)) && episode_chance (self, 0.5))
    options.restart = SB_RESTART_COMMAND;
  values = sb_persistence_check (get_bus (self), self->handle, &options, NULL);
  for (guint i = 0; values != NULL && i < values->len; i++)
    {
      const SbCheckedValue *checked = &g_array_index (values, SbCheckedValue, i);
      double rom = sb_sim_motor_get_value (self->rig->motor, SB_SIM_ROM, GAIN);

      if (!g_str_equal (checked->parameter->info->name, GAIN) || checked->fate == SB_FATE_UNKNOWN)
        continue;
      self->tally->claims[CLAIM_SURVIVED]++;
      episode_require (self, (checked->fate == SB_FATE_SURVIVED) == (rom == checked->saved),
                       "%g is “%s”, and ROM holds %g", checked->saved,
                       sb_fate_get_name (checked->fate), rom);
    }
  self->fault = FAULT_LOST_REPLIES;
}

static void
on_wizard_changed (const SbWizardView *view, gpointer data)
{
  Episode *self = data;

  if (view->manual_step != SB_MANUAL_CYCLE_POWER || self->fault != FAULT_NONE)
    return;
  self->fault = FAULT_LOST_REPLIES;
  cycle_or_not (self);
}

static void
zero (Episode *self)
{
  g_autoptr (SbWizard) wizard =
      sb_zero_wizard_new (self->handle, &(SbZeroOptions){ SB_ZERO_ROM, .patience_us = 3 * SECOND });
  const SbWizardView *view = sb_wizard_get_view (wizard);
  guint boots = episode_get_truth (self).boots;

  sb_sim_motor_set_quirks (self->rig->motor, episode_chance (self, 0.2) ? SB_SIM_REFUSES_SAVES : 0);
  sb_wizard_set_listener (wizard, on_wizard_changed, self);
  sb_wizard_advance (wizard, get_bus (self));
  /* The first question is for the zero. A later one would ask for the user's word. */
  if (view->stage == SB_STAGE_ASKING)
    sb_wizard_advance (wizard, get_bus (self));
  if (view->stage == SB_STAGE_ASKING)
    sb_wizard_leave (wizard, get_bus (self));
  if (view->conclusion == SB_CONCLUSION_VERIFIED)
    episode_require (self, episode_get_truth (self).boots != boots,
                     "a zero is verified with no restart");

  sb_sim_motor_set_quirks (self->rig->motor, 0);
  episode_recover (self);
  cycle_power (self);
  if (view->conclusion == SB_CONCLUSION_VERIFIED)
    {
      double angle_deg = remainder (episode_get_truth (self).angle_deg, 360);

      self->tally->claims[CLAIM_ZEROED]++;
      episode_require (self, fabs (angle_deg) < 2,
                       "a verified zero reads %.1f° after a power cycle", angle_deg);
    }
  episode_accept_position (self);
}

static void
swap (Episode *self)
{
  g_autofree char *old_key = g_strdup (episode_get_motor (self)->unit.key);

  episode_swap_unit (self);
  if (episode_chance (self, 0.5))
    episode_reconnect (self);
  else
    episode_scan (self);
  if (self->handle == 0)
    return;
  self->tally->claims[CLAIM_NEW_UNIT]++;
  episode_require (self,
                   *old_key == '\0' || !g_str_equal (old_key, episode_get_motor (self)->unit.key),
                   "a new unit passes for the old one");
  episode_accept_position (self);
}

void
episode_act (Episode *self)
{
  static const struct
  {
    const char *name;
    void (*act) (Episode *self);
    guint weight;
  } actions[] = {
    { "run", run, 22 },
    { "move", move, 22 },
    { "test", test, 14 },
    { "off", switch_off, 7 },
    { "power cycle", cycle_power, 4 },
    { "stop", stop_all, 3 },
    { "write", try_a_gain, 6 },
    { "save", save_and_verify, 7 },
    { "zero", zero, 3 },
    { "swap", swap, 3 },
    { "next command", episode_reconnect, 9 },
  };
  int choice = g_rand_int_range (self->random, 0, 100);
  guint i = 0;

  while ((choice -= (int) actions[i].weight) >= 0)
    i++;
  self->action = actions[i].name;
  self->tally->n_actions++;
  actions[i].act (self);
  episode_recover (self);
  if (self->handle == 0)
    return;

  await_true_rest (self);
  episode_check_position (self);
  if (sb_motor_lacks_position (episode_get_motor (self)) && episode_chance (self, 0.8))
    confirm_position (self);
}
