#include "tests/core/rig.h"

#include "app/core/formats/backup-file.h"

#define HEADER "[servobench-backup]\nformat = 1\nprotocol = lk-can\n"

static char *
make_path (void)
{
  g_mkdir_with_parents (g_get_user_cache_dir (), 0700);
  return g_build_filename (g_get_user_cache_dir (), "backup.ini", NULL);
}

static SbBackup *
load_bytes (const char *bytes, gssize length, GError **error)
{
  g_autofree char *path = make_path ();

  g_assert_true (g_file_set_contents (path, bytes, length, NULL));
  return sb_backup_load (path, error);
}

static SbBackup *
take_through_file (Rig *rig, guint handle)
{
  g_autofree char *path = make_path ();
  g_autoptr (SbBackup) backup = sb_backup_take (rig->bus, handle, NULL);
  g_autoptr (GError) error = NULL;
  SbBackup *loaded;

  g_assert_true (sb_backup_save (backup, path, TRUE, NULL));
  loaded = sb_backup_load (path, &error);
  g_assert_no_error (error);
  return loaded;
}

static guint
count_differences (Rig *rig, const SbBackup *backup, SbBackupExtras extras)
{
  g_autoptr (GArray) differences = sb_backup_compare (backup, rig->bus, 1, extras, NULL);
  guint count = 0;

  for (guint i = 0; i < differences->len; i++)
    count += g_array_index (differences, SbDifference, i).counts;
  return count;
}

static void
restore (Rig *rig, const SbBackup *backup, SbStore store, SbBackupExtras extras)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbPlan) plan = sb_backup_plan_restore (backup, rig->bus, 1, store, extras, &error);

  g_assert_no_error (error);
  sb_plan_run (plan, rig->bus, &error);
  g_assert_no_error (error);
}

/* Motor 1 replaces motor 2, whose ratio gives its values no short decimal form. */
static void
test_replacement (gconstpointer kind)
{
  g_autofree char *motors = g_strdup_printf ("1:%s 2:%s", (const char *) kind, (const char *) kind);
  g_autoptr (Rig) rig = rig_new (motors);
  SbSimMotor *old = sb_sim_bench_get_motor (rig->bench, 2);
  gboolean is_haitai = strstr (kind, "haitai") != NULL;
  gboolean has_limits = g_str_equal (kind, "lk-can") || g_str_equal (kind, "lk-rs485");
  double gain = is_haitai ? 0.123456791f : 123;
  g_autoptr (SbBackup) backup = NULL;

  sb_sim_motor_set_value (old, SB_SIM_ROM, "speed.kp", gain);
  sb_sim_motor_set_value (old, SB_SIM_ROM, "encoder.offset", 1234);
  if (has_limits)
    {
      sb_sim_motor_set_value (old, SB_SIM_ROM, "limit.speed", 100001);
      sb_sim_motor_set_value (old, SB_SIM_ROM, "limit.torque", 1999);
    }
  sb_sim_motor_power_cycle (old);
  rig_find_all (rig);
  sb_bus_set_profile (rig->bus, 2, &(SbProfile){ "Knee #2", sb_series_find ("mf", NULL), 9.67 });
  backup = take_through_file (rig, 2);
  g_assert_cmpuint (count_differences (rig, backup, 0), >, 0);

  restore (rig, backup, SB_STORE_RAM, 0);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", gain);
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 0);
  restore (rig, backup, SB_STORE_ROM, 0);
  sb_sim_motor_power_cycle (rig->motor);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", gain);
  if (has_limits)
    {
      assert_stored (rig, SB_SIM_RAM, "limit.speed", 100001);
      assert_stored (rig, SB_SIM_RAM, "limit.torque", 1999);
    }
  assert_stored (rig, SB_SIM_ROM, "bus.id", 1);
  assert_stored (rig, SB_SIM_ROM, "encoder.offset", 0);
  g_assert_cmpuint (count_differences (rig, backup, 0), ==, 0);
  g_assert_cmpuint (count_differences (rig, backup, SB_WITH_BUS | SB_WITH_ZERO), >, 0);
}

static void
test_extras (void)
{
  g_autoptr (Rig) rmd = rig_new_found ("rmd-can");
  g_autoptr (Rig) lk = rig_new_found ("lk-can");
  g_autoptr (SbBackup) zero = load_bytes (
      "[servobench-backup]\nformat=1\nprotocol=rmd-can\n[rom]\nencoder.offset=1234", -1, NULL);
  g_autoptr (SbBackup) id = load_bytes (HEADER "[rom]\nbus.id=5", -1, NULL);

  restore (rmd, zero, SB_STORE_ROM, SB_WITH_ZERO);
  assert_commands (rmd, "141: 91 00 00 00 00 00 D2 04");
  restore (lk, id, SB_STORE_ROM, SB_WITH_BUS);
  assert_stored (lk, SB_SIM_ROM, "bus.id", 5);
}

/* The offset in force is the one restored, while ROM holds a newer. */
static void
test_lost_zero (void)
{
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  g_autoptr (SbBackup) backup = load_bytes (
      "[servobench-backup]\nformat=1\nprotocol=rmd-can\n[rom]\nencoder.offset=0", -1, NULL);
  g_autoptr (SbPlan) plan =
      sb_backup_plan_restore (backup, rig->bus, 1, SB_STORE_ROM, SB_WITH_ZERO, NULL);

  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "encoder.offset", 1234);
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 1, 0x91 });
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  g_assert_cmpint (g_array_index (plan->changes, SbChange, 0).result, ==, SB_RESULT_UNKNOWN);
  assert_stored (rig, SB_SIM_ROM, "encoder.offset", 1234);
}

static void
test_cut_off (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbBackup) backup = load_bytes (HEADER "[rom]\nspeed.kp=5\nbus.id=0", -1, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_null (sb_backup_plan_restore (backup, rig->bus, 1, SB_STORE_ROM, SB_WITH_BUS, &error));
  assert_contains (error->message, "bus.id cannot be 0");

  /* Its switches set its ID, so that is what it holds. */
  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "bus.id", 0);
  restore (rig, backup, SB_STORE_ROM, SB_WITH_BUS);
  assert_stored (rig, SB_SIM_ROM, "speed.kp", 5);
}

static void
test_unset_id (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  const SbParameter *id = sb_motor_get_parameter (sb_bus_get_motor (rig->bus, 1), "bus.id");
  g_autofree char *range = sb_parameter_describe_range (id, &(SbGearing){ 1 });
  g_autofree char *path = NULL;
  g_autofree char *text = NULL;
  g_autoptr (SbBackup) backup = NULL;

  g_assert_cmpstr (range, ==, "1 to 32");
  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "bus.id", 0);
  path = sb_backup_take_automatically (rig->bus, 1, NULL);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  assert_contains (text, "\nbus.id = 0");
  backup = load_bytes (text, -1, NULL);
  g_assert_nonnull (backup);
}

static void
test_other_motors (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 2:rmd-can");
  g_autoptr (SbBackup) backup = load_bytes (HEADER "series = mf\n[ram]\nspeed.kp = 5", -1, NULL);
  g_autoptr (SbPlan) plan = NULL;
  g_autoptr (GError) error = NULL;

  rig_find_all (rig);
  g_assert_null (sb_backup_plan_restore (backup, rig->bus, 2, SB_STORE_RAM, 0, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .series = sb_series_find ("mg", NULL) });
  plan = sb_backup_plan_restore (backup, rig->bus, 1, SB_STORE_RAM, 0, NULL);
  assert_contains ((char *) plan->notes->pdata[0], "series is mf");
}

static void
test_as_people_save_it (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE",
                                           "WINDOWS-1252" };
  static const char *const texts[] = {
    HEADER "[ram]\nlimit.speed = 720.5\n",
    "; Schulter, geändert\r\n[ RAM ]\r\n\tLimit.Speed=720,5   # °/s\r\n\r\n"
    "[Servobench-Backup]\r\nFORMAT=1\r\nProtocol = LK-CAN \r\n",
    "[servobench-backup]\rformat = 1\rprotocol = \"lk-can\"\r[ram]\rlimit.speed\u00A0= \"720,5\"",
  };

  for (guint i = 0; i < G_N_ELEMENTS (texts) * G_N_ELEMENTS (encodings) * 2; i++)
    {
      const char *encoding = encodings[i / 2 % G_N_ELEMENTS (encodings)];
      g_autofree char *text = g_strconcat (i % 2 == 1 && encoding[0] == 'U' ? "\uFEFF" : "",
                                           texts[i / 2 / G_N_ELEMENTS (encodings)], NULL);
      gsize length = 0;
      g_autofree char *bytes = g_convert (text, -1, encoding, "UTF-8", NULL, &length, NULL);
      g_autoptr (GError) error = NULL;
      g_autoptr (SbBackup) backup = load_bytes (bytes, (gssize) length, &error);

      g_assert_no_error (error);
      g_assert_cmpuint (backup->values->len, ==, 1);
      g_assert_cmpfloat (g_array_index (backup->values, SbBackupValue, 0).raw, ==, 72050);
    }
}

static void
test_faults_name_their_line (void)
{
  static const char *const cases[][2] = {
    { HEADER "[ram]\nspeed.kp = 1\nsped.ki = 2",
      "line 6: This lk-can motor has no parameter “sped.ki”" },
    { HEADER "[ram]\r\n\r\nspeed.kp = 2001", "line 6: speed.kp cannot be 2001" },
    { HEADER "held.ram.speed.kp = 5000\n[ram]\nspeed.kp = 5001",
      "line 6: speed.kp cannot be 5001" },
    { HEADER "[ram]\nspeed.kp = 4O", "line 5: speed.kp: “4O” is not" },
    { HEADER "[ram]\nspeed.kp =", "line 5: speed.kp" },
    { HEADER "[ram]\nspeed.kp 4", "line 5: Write a value as" },
    { HEADER "[ram]\nspeed.kp=1\nSPEED.KP=2", "line 6: speed.kp is named twice" },
    { HEADER "[ram]\nbus.id=1", "line 5: bus.id cannot be set in RAM" },
    { HEADER "[rum]\n", "line 4: A backup’s sections" },
    { HEADER "ration = 6\n", "line 4: “ration” is not a key" },
    { "[servobench-backup]\nformat = 2\n", "line 2: This version reads backup format 1" },
    { "[servobench-backup]\nformat = 1\n", "names no format or no protocol" },
    { "time,speed\n", "line 1: This is not a Servobench backup" },
    { "", "is not a Servobench backup" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (load_bytes (cases[i][0], -1, &error));
      g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
      assert_contains (error->message, cases[i][1]);
    }
}

static void
test_size_limit (void)
{
  g_autofree char *text = g_strnfill (SB_BACKUP_MAX_BYTES + 1, '\n');
  g_autoptr (GError) error = NULL;

  g_assert_null (load_bytes (text, -1, &error));
  assert_contains (error->message, "is larger than");
}

static void
test_value_beyond_the_range (void)
{
  static const struct
  {
    const char *kind;
    const char *name;
    double raw;
  } cases[] = {
    { "lk-can", "limit.speed", 1500000 },      { "lk-rs485", "limit.speed", 1680000 },
    { "lk-rs485", "limit.speed", G_MAXINT32 }, { "lk-can", "speed.kp", G_MAXUINT16 },
    { "lk-can-alt", "limit.torque", 2048 },    { "lk-can", "ramp.speed", -1 },
    { "lk-rs485", "limit.angle-max", 4e18 },   { "haitai-rs485", "speed.ki", -0.5 },
    { "haitai-rs485", "limit.power", 255 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found (cases[i].kind);
      g_autoptr (SbBackup) backup = NULL;

      g_assert_true (sb_values_forget (rig->bus, 1, NULL));
      sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 9.67 });
      sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, cases[i].name, cases[i].raw);
      sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, cases[i].name, cases[i].raw);
      backup = take_through_file (rig, 1);
      g_assert_cmpuint (count_differences (rig, backup, 0), ==, 0);

      sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, cases[i].name, 7);
      sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, cases[i].name, 7);
      g_assert_cmpuint (count_differences (rig, backup, 0), >, 0);
      restore (rig, backup, SB_STORE_RAM, 0);
      assert_stored (rig, SB_SIM_RAM, cases[i].name, cases[i].raw);
      restore (rig, backup, SB_STORE_ROM, 0);
      assert_stored (rig, SB_SIM_ROM, cases[i].name, cases[i].raw);
    }
}

static void
test_rate_beyond_the_table (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbBackup) backup = NULL;

  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "bus.rs485-baud", 99);
  backup = take_through_file (rig, 1);
  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "bus.rs485-baud", 4);
  g_assert_cmpuint (count_differences (rig, backup, SB_WITH_BUS), ==, 1);
  restore (rig, backup, SB_STORE_ROM, SB_WITH_BUS);
  assert_stored (rig, SB_SIM_ROM, "bus.rs485-baud", 99);
}

/* As the first release wrote a value that it took for out of range. */
static void
test_value_in_a_comment (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbBackup) backup =
      load_bytes (HEADER "[ram]\n# Out of range, so it is not restored: limit.speed = 15000\n"
                         "# Out of range, so it is not restored: speed.kp = 5000\nspeed.kp = 40\n"
                         "[rom]\n# Out of range, so it is not restored: bus.rs485-baud = nan\n",
                  -1, NULL);

  g_assert_cmpuint (count_differences (rig, backup, SB_WITH_BUS), ==, 1);
  restore (rig, backup, SB_STORE_RAM, 0);
  assert_stored (rig, SB_SIM_RAM, "limit.speed", 1500000);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 40);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/backup/unset-id", test_unset_id);
  rig_add_for_kinds ("/backup/replacement", "rmd-can lk-can lk-rs485 lk-rs485-old haitai-rs485",
                     test_replacement);
  g_test_add_func ("/backup/extras", test_extras);
  g_test_add_func ("/backup/lost-zero", test_lost_zero);
  g_test_add_func ("/backup/cut-off", test_cut_off);
  g_test_add_func ("/backup/other-motors", test_other_motors);
  g_test_add_func ("/backup/as-people-save-it", test_as_people_save_it);
  g_test_add_func ("/backup/faults", test_faults_name_their_line);
  g_test_add_func ("/backup/size-limit", test_size_limit);
  g_test_add_func ("/backup/beyond-the-range", test_value_beyond_the_range);
  g_test_add_func ("/backup/beyond-the-table", test_rate_beyond_the_table);
  g_test_add_func ("/backup/in-a-comment", test_value_in_a_comment);
  return g_test_run ();
}
