/* Polls, reads and writes on a bus where everything goes wrong, by turns and then all at once.
 * With `-m slow` it makes a million transactions. */
#include "app/core/procedures/write.h"
#include "tests/core/rig.h"

#define N_MOTORS 4
#define QUICK_TRANSACTIONS 10000
#define SLOW_TRANSACTIONS 500000 /* on each of the two buses */
#define JOBS_PER_SPELL 6
/* Each gain of each motor keeps to a band of values of its own. */
#define BAND 20
#define FAULT_RATE 0.03
/* Simulated time, far beyond all of a job's time-outs together. */
#define JOB_MAX_US (60 * SECOND)
#define LATE_MAX_US (700 * MS)

typedef enum
{
  FAULT_DROPPED,
  FAULT_LATE,
  FAULT_DOUBLED,
  FAULT_CORRUPTED,
  FAULT_FOREIGN,
  FAULT_POWER,
  FAULT_UNPLUG,
  N_FAULTS,
} Fault;

static const char *const fault_names[N_FAULTS] = { "dropped", "late",  "doubled", "corrupted",
                                                   "foreign", "power", "unplug" };
static const char *const gains[] = { "speed.kp", "speed.ki", "position.kp" };

typedef struct
{
  Rig *rig;
  GRand *random;
  gboolean is_can;
  guint faults; /* a bit for each that is in force */
  gint64 next_mishap_us;
  gint64 replug_us; /* 0 while it is plugged in */
  SbFrame foreign;  /* the latest */
  guint64 n_foreign_heard;
  guint64 n_power_cuts;
  guint64 signs[N_FAULTS]; /* what the bus noticed while that fault alone was in force */
  guint64 n_samples[N_MOTORS];
  guint64 n_values;
  guint64 n_writes[N_MOTORS][SB_N_STORES]; /* that took */
  guint64 n_failed_writes;                 /* of those that were sent */
} Soak;

static guint
draw (Soak *self, guint n_choices)
{
  return g_rand_int (self->random) % n_choices;
}

/* Handles equal IDs here. */
static SbSimMotor *
get_motor (const Soak *self, guint id)
{
  return sb_sim_bench_get_motor (self->rig->bench, id);
}

static double
get_temperature_c (guint id)
{
  return 15 + 10 * id;
}

static double
get_supply_v (guint id)
{
  return 18 + 3 * id;
}

static guint
get_band_start (guint id, guint gain)
{
  return 1 + BAND * ((id - 1) * G_N_ELEMENTS (gains) + gain);
}

/* Replies of a motor on ID 9, at 99 °C and with gains in nobody's band; and other devices' talk. */
static void
send_foreign (Soak *self)
{
  static const char *const can[] = { "149: 9C 63 00 00 00 00 00 00", "149: 30 00 FF FF FF FF FF FF",
                                     "189: C0 0B FF 00 FF 00 FF 00", "701: 05",
                                     "141: 9C 63 00 00 00 00 00 00" };
  static const char *const rs485[] = { "3E 9C 09 07 EA 63 00 00 00 00 00 00 63",
                                       "3E 30 09 06 7D FF FF FF FF FF FF FA",
                                       "01 03 00 00 00 01 84 0A" };

  self->foreign = frame_from_text (self->is_can ? can[draw (self, G_N_ELEMENTS (can))]
                                                : rs485[draw (self, G_N_ELEMENTS (rs485))]);
  if (self->foreign.can_id == 0x141)
    self->foreign.flags = SB_FRAME_EXTENDED;
  sb_sim_bench_inject (self->rig->bench, &self->foreign);
}

static gboolean
has_fault (const Soak *self, Fault fault)
{
  return (self->faults >> fault & 1) != 0;
}

/* From within the bus's turns, so that mishaps fall in the middle of reads and writes. */
static void
on_turn (gpointer data)
{
  Soak *self = data;
  SbSimBench *bench = self->rig->bench;
  gint64 now_us = sb_bus_now_us (self->rig->bus);

  if (self->replug_us != 0 && now_us >= self->replug_us)
    {
      sb_sim_bench_replug (bench);
      self->replug_us = 0;
    }
  if (now_us < self->next_mishap_us)
    return;
  self->next_mishap_us = now_us + draw (self, 40 * MS);
  if (has_fault (self, FAULT_FOREIGN))
    send_foreign (self);
  if (has_fault (self, FAULT_CORRUPTED) && self->is_can)
    sb_sim_bench_inject (bench, &(SbFrame){ .can_id = 0x8, .flags = SB_FRAME_ERROR, .length = 8 });
  if (has_fault (self, FAULT_POWER) && draw (self, 8) == 0)
    {
      SbSimMotor *motor = get_motor (self, 1 + draw (self, N_MOTORS));

      sb_sim_motor_cut_power (motor, 1 + draw (self, LATE_MAX_US));
      self->n_power_cuts++;
    }
  if (has_fault (self, FAULT_UNPLUG) && self->replug_us == 0 && draw (self, 5) == 0)
    {
      sb_sim_bench_unplug (bench);
      self->replug_us = now_us + 1 + draw (self, 100 * MS);
    }
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  Soak *self = data;

  self->n_foreign_heard += sb_frame_equal (frame, &self->foreign);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  double temperature_c = sample->values[SB_CHANNEL_TEMPERATURE];
  double voltage_v = sample->values[SB_CHANNEL_VOLTAGE];

  g_assert_cmpuint (sample->motor - 1, <, N_MOTORS);
  g_assert_cmpfloat_with_epsilon (temperature_c, get_temperature_c (sample->motor), 3);
  if (!isnan (voltage_v))
    g_assert_cmpfloat_with_epsilon (voltage_v, get_supply_v (sample->motor), 1);
  ((Soak *) data)->n_samples[sample->motor - 1]++;
}

static void
set_faults (Soak *self, guint faults)
{
  SbSimReplyFaults replies = { .late_us = 1 + draw (self, LATE_MAX_US) };

  self->faults = faults;
  replies.dropped = has_fault (self, FAULT_DROPPED) ? FAULT_RATE : 0;
  replies.late = has_fault (self, FAULT_LATE) ? FAULT_RATE : 0;
  replies.doubled = has_fault (self, FAULT_DOUBLED) ? FAULT_RATE : 0;
  /* These CAN protocols have no checksum, so nothing could tell a flipped bit. The controller's
   * CRC does, and the host sees an error frame and at worst no reply. */
  if (has_fault (self, FAULT_CORRUPTED))
    *(self->is_can ? &replies.dropped : &replies.corrupted) = FAULT_RATE;
  sb_sim_bench_set_reply_faults (self->rig->bench, &replies);
}

static void
assert_in_band (double raw, guint id, guint gain)
{
  g_assert_cmpfloat (raw, >=, get_band_start (id, gain));
  g_assert_cmpfloat (raw, <, get_band_start (id, gain) + BAND);
}

static void
read_gains (Soak *self, guint id)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbValues) values = sb_values_read (self->rig->bus, id, NULL, &error);

  g_assert_true ((values == NULL) == (error != NULL));
  for (guint gain = 0; values != NULL && gain < G_N_ELEMENTS (gains); gain++)
    for (SbStore store = 0; store < SB_N_STORES; store++)
      {
        const SbValue *value = &sb_values_find (values, gains[gain])->in[store];

        if (value->state >= SB_VALUE_REMEMBERED)
          {
            assert_in_band (value->raw, id, gain);
            self->n_values++;
          }
      }
}

/* Returns how many there were. */
static guint
assert_commands_differ (Rig *rig, SbStore store)
{
  g_autofree char *commands = rig_take_commands (rig);
  g_auto (GStrv) lines = g_strsplit (commands, "\n", -1);

  for (guint i = 0; store == SB_STORE_ROM && lines[i] != NULL; i++)
    /* Haitai's 0D puts RAM back after a save. */
    if (!g_str_has_prefix (lines[i] + 2, " 0D ") &&
        g_strv_contains ((const char *const *) lines + i + 1, lines[i]))
      g_error ("A write was sent twice:\n%s", commands);
  return g_strv_length (lines);
}

static void
write_gain (Soak *self, guint id, SbStore store)
{
  SbBus *bus = self->rig->bus;
  guint gain = draw (self, G_N_ELEMENTS (gains));
  SbEdit edit = { sb_motor_get_parameter (sb_bus_get_motor (bus, id), gains[gain]),
                  get_band_start (id, gain) + draw (self, BAND) };
  g_autoptr (SbPlan) plan = sb_plan_make (bus, id, store, &edit, 1, NULL);
  guint64 n_power_cuts = self->n_power_cuts;
  SbSimState before[N_MOTORS];
  gboolean took;

  assert_commands (self->rig, "");
  if (plan == NULL)
    return;
  for (guint i = 0; i < N_MOTORS; i++)
    before[i] = sb_sim_motor_get_state (get_motor (self, i + 1));
  took = sb_plan_run (plan, bus, NULL);
  for (guint i = 0; i < N_MOTORS; i++)
    {
      SbSimState after = sb_sim_motor_get_state (get_motor (self, i + 1));

      g_assert_cmpuint (after.rom_writes - before[i].rom_writes, <=,
                        i + 1 == id && store == SB_STORE_ROM);
      g_assert_true (i + 1 == id || after.commands == before[i].commands);
    }
  if (assert_commands_differ (self->rig, store) == 0)
    return;
  self->n_writes[id - 1][store] += took;
  self->n_failed_writes += !took;
  if (took && (store == SB_STORE_ROM || self->n_power_cuts == n_power_cuts))
    g_assert_cmpfloat (sb_sim_motor_get_value (get_motor (self, id),
                                               store == SB_STORE_RAM ? SB_SIM_RAM : SB_SIM_ROM,
                                               gains[gain]),
                       ==, edit.raw);
}

static void
run_job (Soak *self)
{
  gint64 start_us = sb_bus_now_us (self->rig->bus);
  guint id = 1 + draw (self, N_MOTORS);
  guint choice = draw (self, 4);

  if (choice < 2)
    read_gains (self, id);
  else
    write_gain (self, id, choice == 2 ? SB_STORE_RAM : SB_STORE_ROM);
  g_assert_cmpint (sb_bus_now_us (self->rig->bus) - start_us, <, JOB_MAX_US);
  rig_run (self->rig, draw (self, 50 * MS));
  assert_commands (self->rig, "");

  /* A neighbour that was misread would have been written back with the wrong value. */
  for (guint gain = 0; gain < G_N_ELEMENTS (gains); gain++)
    {
      SbSimMotor *motor = get_motor (self, id);

      assert_in_band (sb_sim_motor_get_value (motor, SB_SIM_RAM, gains[gain]), id, gain);
      assert_in_band (sb_sim_motor_get_value (motor, SB_SIM_ROM, gains[gain]), id, gain);
    }
}

/* Once the faults end, every motor is heard again without anyone's help. */
static void
recover (Soak *self)
{
  set_faults (self, 0);
  sb_bus_set_rate (self->rig->bus, 10);
  rig_run (self->rig, 2 * SECOND);
  g_array_set_size (self->rig->samples, 0);
  rig_run (self->rig, 500 * MS);
  for (guint id = 1; id <= N_MOTORS; id++)
    g_assert_cmpuint (rig_count_samples (self->rig, id), >, 0);
}

static guint64
count_signs (const Soak *self, Fault fault)
{
  SbBusStats stats = sb_bus_get_stats (self->rig->bus);
  const guint64 signs[N_FAULTS] = {
    [FAULT_DROPPED] = stats.timeouts,
    [FAULT_LATE] = stats.stale,
    [FAULT_DOUBLED] = stats.stale,
    [FAULT_CORRUPTED] = stats.garbled,
    [FAULT_FOREIGN] = self->n_foreign_heard,
    [FAULT_POWER] = rig_count_events (self->rig, SB_EVENT_MOTOR_SILENT),
    [FAULT_UNPLUG] = rig_count_events (self->rig, SB_EVENT_LINK_LOST),
  };

  return signs[fault];
}

/* N_FAULTS stands for all of them. */
static void
run_spell (Soak *self, Fault fault)
{
  guint64 n_signs;

  g_array_set_size (self->rig->events, 0);
  n_signs = fault < N_FAULTS ? count_signs (self, fault) : 0;
  set_faults (self, fault < N_FAULTS ? 1U << fault : G_MAXUINT);
  sb_sim_bench_set_echo (self->rig->bench, draw (self, 2));
  sb_bus_set_rate (self->rig->bus, SB_RATE_MAX);
  for (guint i = 0; i < JOBS_PER_SPELL; i++)
    run_job (self);
  recover (self);
  if (fault < N_FAULTS)
    self->signs[fault] += count_signs (self, fault) - n_signs;
}

static void
tell_motors_apart (Soak *self)
{
  for (guint id = 1; id <= N_MOTORS; id++)
    {
      SbSimMotor *motor = get_motor (self, id);

      sb_sim_motor_set_temperature (motor, get_temperature_c (id));
      sb_sim_motor_set_supply (motor, get_supply_v (id));
      for (guint gain = 0; gain < G_N_ELEMENTS (gains); gain++)
        sb_sim_motor_set_value (motor, SB_SIM_ROM, gains[gain], get_band_start (id, gain));
      sb_sim_motor_power_cycle (motor);
    }
}

/* A soak in which something never happened has not tested it. */
static void
assert_thorough (const Soak *self)
{
  g_test_message ("%" G_GUINT64_FORMAT " exchanges, %" G_GUINT64_FORMAT
                  " gains read, %" G_GUINT64_FORMAT " writes failed",
                  sb_bus_get_stats (self->rig->bus).requests, self->n_values,
                  self->n_failed_writes);
  g_assert_cmpuint (self->n_values, >, 0);
  for (Fault fault = 0; fault < N_FAULTS; fault++)
    {
      g_test_message ("%s: %" G_GUINT64_FORMAT " signs", fault_names[fault], self->signs[fault]);
      g_assert_cmpuint (self->signs[fault], >, 0);
    }
  for (guint i = 0; i < N_MOTORS; i++)
    {
      g_test_message ("motor %u: %" G_GUINT64_FORMAT " samples, %" G_GUINT64_FORMAT
                      " RAM and %" G_GUINT64_FORMAT " ROM writes",
                      i + 1, self->n_samples[i], self->n_writes[i][SB_STORE_RAM],
                      self->n_writes[i][SB_STORE_ROM]);
      g_assert_cmpuint (self->n_writes[i][SB_STORE_RAM], >, 0);
      g_assert_cmpuint (self->n_writes[i][SB_STORE_ROM], >, 0);
    }
}

static void
test_soak (gconstpointer motors)
{
  static const SbObserver observer = { .frame = on_frame, .sample = on_sample, .turn = on_turn };
  g_autoptr (Rig) rig = rig_new (motors);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Soak self = { rig, random, sb_sim_bench_get_medium (rig->bench) == SB_MEDIUM_CAN };
  guint64 n_transactions = g_test_slow () ? SLOW_TRANSACTIONS : QUICK_TRANSACTIONS;

  tell_motors_apart (&self);
  rig_find_all (rig);
  g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, N_MOTORS);
  for (guint id = 1; id <= N_MOTORS; id++)
    g_assert_cmpuint (sb_bus_get_motor (rig->bus, id)->id, ==, id);

  sb_bus_add_observer (rig->bus, &observer, &self);
  for (guint round = 0; round < 3 || sb_bus_get_stats (rig->bus).requests < n_transactions; round++)
    for (Fault fault = 0; fault <= N_FAULTS; fault++)
      run_spell (&self, fault);
  sb_bus_remove_observer (rig->bus, &self);
  assert_thorough (&self);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_data_func ("/soak/can", "1:lk-can 2:rmd-can 3:lk-can-180 4:lk-can-235", test_soak);
  g_test_add_data_func ("/soak/rs485", "1:lk-rs485 2:lk-rs485-old 3:haitai-rs485 4:haitai-rs485",
                        test_soak);
  return g_test_run ();
}
