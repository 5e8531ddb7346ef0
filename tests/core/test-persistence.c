/* The check of ROM after a restart, against all that looks like a restart and is none. */
#include "tests/core/rig.h"

#include "app/core/parameters/persistence.h"

#define KINDS "rmd-can lk-can lk-can-alt lk-rs485 lk-rs485-old haitai-rs485"

typedef enum
{
  ACT_NOTHING,
  ACT_LOSE_THREE,
  ACT_PULL_CABLE,
  ACT_UNPLUG_ADAPTER,
  ACT_CANCEL,
  ACT_CYCLE,
  ACT_CYCLE_UNSEEN,
  ACT_PULL_THEN_CYCLE,
  ACT_SWAP,
  ACT_CYCLE_THEN_MUTE, /* to the read of the gains */
} Act;

typedef struct
{
  Rig *rig;
  Act act;
  const char *kind; /* of the motor to swap in */
  guint n_requests;
  gboolean was_told;
} User;

static void
on_prompt (SbPrompt prompt, const char *text, gpointer data)
{
  User *self = data;
  Rig *rig = self->rig;

  self->was_told |= prompt == SB_PROMPT_WITNESS;
  if (prompt != SB_PROMPT_POWER_OFF)
    return;
  if (self->n_requests++ > 0)
    {
      if (self->act == ACT_PULL_THEN_CYCLE)
        sb_sim_motor_cut_power (rig->motor, 2 * SECOND);
    }
  else if (self->act == ACT_LOSE_THREE)
    sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 3 });
  else if (self->act == ACT_PULL_CABLE || self->act == ACT_PULL_THEN_CYCLE)
    sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 30 });
  else if (self->act == ACT_UNPLUG_ADAPTER)
    {
      sb_sim_bench_unplug (rig->bench);
      rig_run (rig, SECOND);
      sb_sim_bench_replug (rig->bench);
    }
  else if (self->act == ACT_CANCEL)
    g_cancellable_cancel (rig->cancellable);
  else if (self->act == ACT_SWAP)
    {
      sb_sim_motor_unplug (rig->motor);
      rig->motor = sb_sim_bench_add (rig->bench, 1, self->kind, NULL);
      sb_sim_motor_make_unique (rig->motor);
      sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "speed.kp", 44);
      sb_sim_motor_power_cycle (rig->motor);
    }
  else if (self->act != ACT_NOTHING)
    sb_sim_motor_cut_power (rig->motor, self->act == ACT_CYCLE_UNSEEN ? 1 : 2 * SECOND);
  if (self->act == ACT_CYCLE_THEN_MUTE)
    sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1000, 0x30 });
}

static GArray *
check (Rig *rig, Act act, GError **error)
{
  User user = { rig, act };
  GArray *values = sb_persistence_check (
      rig->bus, 1, &(SbRestartOptions){ SB_RESTART_POWER_CYCLE, 15 * SECOND, on_prompt, &user },
      error);

  g_assert_true (user.was_told);
  g_cancellable_reset (rig->cancellable);
  return values;
}

static const SbCheckedValue *
find (const GArray *values, const char *name)
{
  g_assert_nonnull (values);
  for (guint i = 0; i < values->len; i++)
    if (g_str_equal (g_array_index (values, SbCheckedValue, i).parameter->info->name, name))
      return &g_array_index (values, SbCheckedValue, i);
  g_assert_not_reached ();
}

/* RAM has 44, and it seems to be saved; but unless it is `kept`, ROM holds 30. */
static Rig *
rig_new_saved (const char *kind, SbSimQuirks quirks, gboolean kept)
{
  Rig *rig = rig_new_found (kind);

  g_assert_true (sb_values_forget (rig->bus, 1, NULL));
  sb_sim_motor_set_quirks (rig->motor, quirks);
  rig_set (rig, SB_STORE_RAM, "speed.kp=44");
  rig_set (rig, SB_STORE_ROM, "speed.kp=44");
  if (!kept)
    {
      sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "speed.kp", 30);
      sb_sim_motor_set_value (rig->motor, SB_SIM_STAGED, "speed.kp", 44);
    }
  return rig;
}

static double
sum_witnesses (const Rig *rig)
{
  return sb_sim_motor_get_value (rig->motor, SB_SIM_RAM, "ramp.speed") +
         sb_sim_motor_get_value (rig->motor, SB_SIM_RAM, "position.speed");
}

static void
test_no_restart (gconstpointer kind)
{
  for (Act act = ACT_NOTHING; act <= ACT_CANCEL; act++)
    {
      g_autoptr (Rig) rig = rig_new_saved (kind, 0, FALSE);
      g_autoptr (GError) error = NULL;
      double witnesses = sum_witnesses (rig);

      g_assert_null (check (rig, act, &error));
      assert_contains (error->message, act == ACT_CANCEL ? "Cancelled" : "has not restarted");
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_CHECK), ==, 0);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_RESTARTED), ==, 0);
      g_assert_cmpfloat (sum_witnesses (rig), ==, witnesses);
      assert_stored (rig, SB_SIM_RAM, "speed.kp", 44);
      g_assert_false (rig_get (rig, SB_STORE_ROM, "speed.kp").proven);
    }
}

static void
test_power_cycle (gconstpointer kind)
{
  for (Act act = ACT_CYCLE; act <= ACT_PULL_THEN_CYCLE; act++)
    for (guint i = 0; i < 4; i++)
      {
        gboolean kept = i % 2 == 0;
        g_autoptr (Rig) rig = rig_new_saved (kind, i < 2 ? 0 : SB_SIM_SAVE_SETS_RAM, kept);
        g_autoptr (GArray) values = check (rig, act, NULL);
        const SbCheckedValue *gain = find (values, "speed.kp");

        g_assert_cmpint (gain->fate, ==, kept ? SB_FATE_SURVIVED : SB_FATE_LOST);
        g_assert_cmpfloat (gain->found, ==, kept ? 44 : 30);
        g_assert_cmpint (gain->evidence, ==, SB_EVIDENCE_RAM);
        g_assert_cmpuint (rig_count_events (rig, SB_EVENT_RESTARTED), ==, 1);
        g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 1);
        g_assert_cmpfloat (rig_get (rig, SB_STORE_ROM, "speed.kp").raw, ==, gain->found);
      }
}

static void
test_lossy_wire (gconstpointer kind)
{
  for (guint i = 0; i < 12; i++)
    {
      g_autoptr (Rig) rig = rig_new_saved (kind, 0, i % 2 == 0);
      g_autoptr (GArray) values = NULL;

      sb_sim_bench_set_reply_faults (
          rig->bench, &(SbSimReplyFaults){ .dropped = 0.1 + 0.01 * i, .late = 0.05 });
      values = check (rig, i % 3 == 0 ? ACT_NOTHING : ACT_CYCLE, NULL);
      if (i % 3 == 0)
        g_assert_null (values);
      else
        g_assert_cmpint (find (values, "speed.kp")->fate, ==,
                         i % 2 == 0 ? SB_FATE_SURVIVED : SB_FATE_LOST);
    }
}

/* The newcomer holds the very value that was saved. */
static void
test_swap (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_saved (kind, 0, FALSE);
  User user = { rig, ACT_SWAP, kind };
  SbRestartOptions options = { SB_RESTART_POWER_CYCLE, 15 * SECOND, on_prompt, &user };
  g_autoptr (GError) error = NULL;

  g_assert_null (sb_persistence_check (rig->bus, 1, &options, &error));
  assert_contains (error->message, "A different motor");
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_CHECK), ==, 0);
}

static void
test_failed_read (void)
{
  g_autoptr (Rig) rig = rig_new_saved ("rmd-can", 0, TRUE);
  g_autoptr (GArray) unread = check (rig, ACT_CYCLE_THEN_MUTE, NULL);
  g_autoptr (GArray) again = NULL;

  g_assert_cmpint (find (unread, "speed.kp")->fate, ==, SB_FATE_UNKNOWN);
  g_assert_cmpstr (g_array_index (rig->events, SbEvent, rig->events->len - 1).result, ==,
                   "unknown");
  sb_sim_bench_clear_losses (rig->bench);
  again = check (rig, ACT_CYCLE, NULL);
  g_assert_cmpint (find (again, "speed.kp")->fate, ==, SB_FATE_SURVIVED);
}

/* Were the witness the very value that ROM holds, the restart would not show. */
static void
test_witness_differs_from_rom (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-rs485");
  g_autoptr (GArray) values = NULL;

  rig_set (rig, SB_STORE_ROM, "ramp.speed=59999");
  values = check (rig, ACT_CYCLE, NULL);
  g_assert_cmpint (find (values, "ramp.speed")->fate, ==, SB_FATE_SURVIVED);
}

static void
test_word (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  SbRestartOptions options = { SB_RESTART_DONE };
  g_autoptr (GArray) values = NULL;
  g_autoptr (GError) error = NULL;

  rig_set (rig, SB_STORE_ROM, "speed.kp=60");
  g_free (rig_take_commands (rig));
  g_assert_null (sb_persistence_check (rig->bus, 1, &options, &error));
  assert_contains (error->message, "still uses its old speed.kp");

  sb_sim_motor_power_cycle (rig->motor);
  rig_reopen (rig);
  values = sb_persistence_check (rig->bus, 1, &options, NULL);
  g_assert_cmpint (find (values, "speed.kp")->evidence, ==, SB_EVIDENCE_WORD);
  assert_commands (rig, "");
}

/* Its reads return ROM, so no witness can be seen. */
static void
test_needs_word (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-rs485");
  User user = { rig, ACT_PULL_CABLE };
  gboolean needs_word = FALSE;
  SbRestartOptions options = { SB_RESTART_POWER_CYCLE, 15 * SECOND, on_prompt, &user,
                               .needs_word = &needs_word };
  double witnesses = sum_witnesses (rig);

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_READS_ROM);
  rig_set (rig, SB_STORE_ROM, "speed.kp=60");
  g_assert_null (sb_persistence_check (rig->bus, 1, &options, NULL));
  g_assert_true (needs_word);
  g_assert_cmpfloat (sum_witnesses (rig), ==, witnesses);
}

static void
test_command (void)
{
  g_autoptr (Rig) rig = rig_new_saved ("lk-can", 0, TRUE);
  SbRestartOptions options = { SB_RESTART_COMMAND };
  g_autoptr (GArray) values = NULL;
  g_autoptr (GError) error = NULL;

  g_free (rig_take_commands (rig));
  sb_sim_motor_spin (rig->motor, 100);
  g_assert_null (sb_persistence_check (rig->bus, 1, &options, NULL));
  assert_commands (rig, "");
  sb_bus_request_stop (rig->bus);
  sb_bus_await_stop (rig->bus);

  /* The command is lost, and so are the replies after it. */
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 1, 0x07 });
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 12, 0x9A, .skip = 5 });
  g_assert_null (sb_persistence_check (rig->bus, 1, &options, &error));
  assert_contains (error->message, "has not restarted");

  g_free (rig_take_commands (rig));
  values = sb_persistence_check (rig->bus, 1, &options, NULL);
  assert_commands (rig, "141: C1 26 00 00 5F EA 00 00\n141: 07 00 00 00 00 00 00 00");
  g_assert_cmpint (find (values, "speed.kp")->fate, ==, SB_FATE_SURVIVED);
  g_assert_true (rig_get (rig, SB_STORE_ROM, "speed.kp").proven);
}

static void
test_new_id (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autoptr (GArray) values = NULL;

  rig_set (rig, SB_STORE_ROM, "bus.id=6 speed.kp=44");
  g_assert_null (check (rig, ACT_PULL_CABLE, NULL));
  values = check (rig, ACT_CYCLE, NULL);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 44);
  g_assert_cmpint (find (values, "bus.id")->fate, ==, SB_FATE_SURVIVED);
  g_assert_cmpint (find (values, "speed.kp")->fate, ==, SB_FATE_SURVIVED);
  g_assert_cmpuint (sb_bus_get_motor (rig->bus, 2)->id, ==, 6);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_WARNING), ==, 0);
}

static void
test_new_id_taken_since (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (GError) error = NULL;

  rig_set (rig, SB_STORE_ROM, "bus.id=6");
  sb_sim_bench_add (rig->bench, 6, "lk-can", NULL);
  g_free (rig_take_commands (rig));
  g_assert_null (
      sb_persistence_check (rig->bus, 1, &(SbRestartOptions){ SB_RESTART_COMMAND }, &error));
  assert_contains (error->message, "ID 6 is taken");
  assert_commands (rig, "");
}

static void
test_lowest_angle (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) symmetric = NULL;
  g_autoptr (SbPlan) plan = NULL;
  g_autoptr (GArray) values = NULL;

  rig_set (rig, SB_STORE_RAM, "limit.angle-min=-120 limit.angle-max=120");
  symmetric = rig_plan (rig, SB_STORE_ROM, "limit.angle-max=120", NULL);
  g_assert_null (symmetric->caveat);

  rig_set (rig, SB_STORE_RAM, "limit.angle-min=-30");
  plan = rig_plan (rig, SB_STORE_ROM, "limit.angle-max=120", NULL);
  assert_contains ((char *) plan->notes->pdata[0], "lowest angle will be -120°, not -30°");
  g_assert_true (sb_plan_run (plan, rig->bus, NULL));
  values = check (rig, ACT_CYCLE, NULL);
  assert_stored (rig, SB_SIM_RAM, "limit.angle-min", -12000);
  g_assert_cmpint (find (values, "limit.angle-min")->fate, ==, SB_FATE_REPLACED);
  g_assert_cmpfloat (find (values, "limit.angle-min")->found, ==, -12000);
}

static void
test_trials_are_forgotten (void)
{
  g_autoptr (Rig) rig = rig_new_saved ("haitai-rs485", 0, TRUE);

  rig_set (rig, SB_STORE_RAM, "speed.ki=3");
  g_array_unref (check (rig, ACT_CYCLE, NULL));
  rig_set (rig, SB_STORE_RAM, "speed.kp=5");
  assert_stored (rig, SB_SIM_RAM, "speed.ki", 0.25);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/persistence/new-id", "lk-can haitai-rs485", test_new_id);
  g_test_add_func ("/persistence/new-id-taken-since", test_new_id_taken_since);
  rig_add_for_kinds ("/persistence/no-restart", KINDS, test_no_restart);
  rig_add_for_kinds ("/persistence/power-cycle", KINDS, test_power_cycle);
  rig_add_for_kinds ("/persistence/lossy-wire", KINDS, test_lossy_wire);
  rig_add_for_kinds ("/persistence/swap", KINDS, test_swap);
  g_test_add_func ("/persistence/failed-read", test_failed_read);
  g_test_add_func ("/persistence/witness-differs", test_witness_differs_from_rom);
  g_test_add_func ("/persistence/word", test_word);
  g_test_add_func ("/persistence/needs-word", test_needs_word);
  g_test_add_func ("/persistence/command", test_command);
  g_test_add_func ("/persistence/lowest-angle", test_lowest_angle);
  g_test_add_func ("/persistence/trials-forgotten", test_trials_are_forgotten);
  return g_test_run ();
}
