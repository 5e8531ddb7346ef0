/* A stored profile is found, read and saved whole, or else the motor is not moved. */
#include "app/core/bus/units.h"
#include "app/core/inventory/joint.h"
#include "app/core/inventory/place.h"
#include "app/core/inventory/profile-edit.h"
#include "app/core/inventory/recognition.h"
#include "tests/core/rig.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define KEY "lk-can-simulated-1"
#define N_SAVES 40
#define RELEASED                                                                                   \
  "[profile]\nname=Knee\nseries=mg\nratio=10\nencoder-bits=\n\n[rotor-envelope]\nmax-speed=600\n"  \
  "max-current=2.5\nmax-temperature=70\ntravel-min=-300\ntravel-max=1200\n"

static void
store (const char *key, const char *text, gssize length)
{
  g_autofree char *path = sb_joint_get_path (key);
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  g_unlink (path);
  g_assert_true (
      g_file_set_contents_full (path, text, length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static char *
read_stored (void)
{
  g_autofree char *path = sb_joint_get_path (KEY);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
assert_whole (void)
{
  static const double bounds[SB_N_BOUNDS] = { 600, 2.5, 70, -300, 1200 };
  g_autoptr (GError) error = NULL;
  SbJoint joint;

  sb_joint_load (&joint, KEY, &error);
  g_assert_no_error (error);
  g_assert_cmpstr (joint.profile.name, ==, "Knee");
  g_assert_cmpfloat (joint.profile.ratio, ==, 10);
  g_assert_cmpmem (joint.envelope.bounds, sizeof bounds, bounds, sizeof bounds);
}

static void
test_as_people_save_it (void)
{
  static const char text[] =
      "\xEF\xBB\xBF; the knee\r\n [ Rotor-Envelope ] # at the rotor\r\nTRAVEL-MAX = \"1200\"\r\n"
      "\ttravel-min＝−300\r\nmax-current = 2,5 ; A\r\nmax-speed=6e2\r\nmax-temperature=７０\r\n"
      "[PROFILE]\r\nRatio=10\r\nname = Knee \r\n";
  g_autofree char *saved = NULL;
  g_autoptr (GString) edited = NULL;
  gsize length;
  g_autofree char *wide = g_convert (text, -1, "UTF-16LE", "UTF-8", NULL, &length, NULL);

  store (KEY, wide, (gssize) length);
  assert_whole ();
  g_assert_true (sb_joint_save (&(SbJoint){ 0 }, &(SbJoint){ 0 }, KEY, NULL));
  assert_whole ();
  saved = read_stored ();
  assert_contains (saved, "; the knee\ntravel-max=1200");

  edited = g_string_new (saved);
  g_string_replace (edited, "=Knee", " = 'Knee' # left", 1);
  store (KEY, edited->str, -1);
  assert_whole ();
}

/* The first release's file has no mark at its end, so a cut between its sections cannot show, nor
 * one in its last number. */
static void
test_cut_anywhere (void)
{
  gsize boundary = strstr (RELEASED, "\n\n[rotor") - RELEASED;
  gsize last_number = strstr (RELEASED, "1200") - RELEASED;
  g_autofree char *present = NULL;
  SbJoint joint;

  for (gsize length = 0; length < strlen (RELEASED); length++)
    {
      store (KEY, RELEASED, (gssize) length);
      g_assert_cmpint (sb_joint_load (&joint, KEY, NULL), ==,
                       (length >= boundary && length <= boundary + 2) || length > last_number);
    }
  store (KEY, RELEASED, -1);
  g_assert_true (sb_joint_save (&joint, &joint, KEY, NULL));
  present = read_stored ();
  for (gsize length = 0; length < strlen (present) - 1; length++)
    {
      store (KEY, present, (gssize) length);
      g_assert_false (sb_joint_load (&joint, KEY, NULL));
    }
  store (KEY, present, (gssize) strlen (present) - 1);
  assert_whole ();
}

static void
test_no_last_line_end (void)
{
  for (guint n_missing = 0; n_missing <= 1; n_missing++)
    {
      g_autoptr (Rig) rig = rig_new ("1:lk-can");
      g_autoptr (SbScan) scan = NULL;

      store (KEY, RELEASED, (gssize) (strlen (RELEASED) - n_missing));
      assert_whole ();
      scan = rig_scan (rig, (SbScanOptions){ 0 });
      g_assert_true (sb_motor_check_profile (sb_bus_get_motor (rig->bus, 1), NULL));
      g_assert_cmpuint (scan->remarks->len, ==, n_missing);
      if (n_missing > 0)
        assert_says (&g_array_index (scan->remarks, SbReasons, 0), "was read as travel-max=1200.");
    }
}

static void
test_damage_stops_motion (void)
{
  static const char *const cases[][3] = {
    { RELEASED, "", ".ini is empty" },
    { "1200\n", "-12", ".ini, line 12: The file is cut short" },
    { "1200\n", "−0", ".ini, line 12: The file is cut short" },
    { "min=-300\ntravel-max=1200\n", "max=1200\ntravel-min=3", ".ini, line 12: The file is cut" },
    { "min=-300\ntravel-max=1200\n", "max=1200", ".ini, line 11: The file is cut short" },
    { "travel-max", "travel-mx", ".ini, line 12: “travel-mx” is not a key" },
    { "rotor-envelope", "rotor-envelop", ".ini, line 7: “rotor-envelop” is not a section" },
    { "ratio=10", "ratio=ten", ".ini, line 4: “ten” is not a gear ratio" },
    { "=1200", "=", ".ini, line 12: travel-max has no value" },
    { "max-current", "max-speed", ".ini, line 9: max-speed is named twice" },
  };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GString) text = g_string_new (RELEASED);
      g_autoptr (GError) error = NULL;
      g_autofree char *after = NULL;
      const SbMotor *motor;

      g_string_replace (text, cases[i][0], cases[i][1], 1);
      store (KEY, text->str, -1);
      rig_reopen (rig);
      motor = sb_bus_get_motor (rig->bus, 1);
      g_assert_false (sb_control_arm (rig->bus, 1, &error));
      assert_contains (error->message, cases[i][2]);
      g_assert_false (sb_motor_save_profile (motor, motor, NULL));
      after = read_stored ();
      g_assert_cmpstr (after, ==, text->str);
    }
  assert_commands (rig, "");

  store (KEY, RELEASED, -1);
  rig_find_all (rig);
  g_assert_cmpfloat (sb_motor_get_bound (sb_bus_get_motor (rig->bus, 1), SB_BOUND_TRAVEL_MAX), ==,
                     120);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
}

static void *
save_bound (void *data)
{
  SbBound bound = GPOINTER_TO_UINT (data);
  SbJoint before = sb_joint_get_default (KEY);
  SbJoint after = before;

  for (guint i = 1; i <= N_SAVES; i++)
    {
      SbJoint found;

      after.envelope.bounds[bound] = i + 10;
      g_assert_true (sb_joint_save (&before, &after, KEY, NULL));
      g_assert_true (sb_joint_load (&found, KEY, NULL));
      g_assert_cmpfloat (found.envelope.bounds[bound], ==, i + 10);
    }
  return NULL;
}

static void
test_saves_at_once (void)
{
  GThread *other = g_thread_new (NULL, save_bound, GUINT_TO_POINTER (SB_BOUND_SPEED));
  SbJoint joint;

  save_bound (GUINT_TO_POINTER (SB_BOUND_CURRENT));
  g_thread_join (other);
  g_assert_true (sb_joint_load (&joint, KEY, NULL));
  g_assert_cmpfloat (joint.envelope.bounds[SB_BOUND_SPEED], ==, N_SAVES + 10);
  g_assert_cmpfloat (joint.envelope.bounds[SB_BOUND_CURRENT], ==, N_SAVES + 10);
}

/* A plain file stands for the port, and nothing is read of the motor. */
static SbMotor
find_on (const char *protocol, const char *serial, const char *name)
{
  g_autofree char *path = rig_make_path (name);
  g_autoptr (SbRegistry) registry = sb_registry_new (TRUE);
  g_autoptr (GArray) remarks = g_array_new (FALSE, FALSE, sizeof (SbReasons));
  g_autoptr (Rig) rig = NULL;
  g_autofree char *kind = g_strconcat ("9:", protocol, NULL);
  SbAddress address = { SB_LINK_RS485 };
  SbMotor motor = { .id = 1 };

  rig = rig_new (kind);
  sb_scan_free (rig_scan (rig, (SbScanOptions){ sb_id_set_of (9) }));
  motor.dialect = sb_bus_get_motor (rig->bus, 1)->dialect;
  g_strlcpy (motor.identity.serial, serial, sizeof motor.identity.serial);
  g_strlcpy (motor.identity.firmware, *serial != '\0' ? "2.35" : "",
             sizeof motor.identity.firmware);
  g_strlcpy (address.device, path, sizeof address.device);
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    g_assert_true (g_file_set_contents (path, "", 0, NULL));
  g_free (sb_motor_recognise (&motor, registry, &address, &(SbFingerprint){ 0 }, &(SbClaim){ 0 },
                              remarks));
  return motor;
}

static void
make_link (const char *target, const char *name)
{
  g_autofree char *path = rig_make_path (name);

  g_unlink (path);
  g_assert_cmpint (symlink (target, path), ==, 0);
}

static void
test_other_names (void)
{
  g_autofree char *port = rig_make_path ("ttyUSB0");
  g_autofree char *link = rig_make_path ("by-id");
  g_autofree char *key = NULL;
  SbMotor motor = { .id = 1, .dialect = { sb_protocol_find ("lk-can", NULL) } };
  SbAddress address = { SB_LINK_SLCAN };

  g_assert_true (g_file_set_contents (port, "", 0, NULL));
  make_link ("ttyUSB0", "by-id");
  make_link ("by-id", "robot");
  g_strlcpy (address.device, link, sizeof address.device);
  key = sb_place_make_key (&motor, &address);
  store (key, RELEASED, -1);
  g_assert_cmpfloat (find_on ("lk-can", "", "robot").profile.ratio, ==, 10);
  g_assert_cmpstr (find_on ("lk-can", "", "ttyUSB0").profile.name, ==, "Knee");

  /* Another adapter, while the first is there too. */
  motor = find_on ("lk-can", "", "ttyUSB5");
  g_assert_cmpfloat (motor.profile.ratio, ==, 0);
  g_assert_true (sb_motor_check_profile (&motor, NULL));

  /* A replug, after which the link leads to the new number. */
  g_unlink (port);
  make_link ("ttyUSB1", "by-id");
  g_assert_cmpstr (find_on ("lk-can", "", "ttyUSB1").profile.name, ==, "Knee");

  /* The same with no link to tell. */
  g_unlink (link);
  motor = find_on ("lk-can", "", "ttyUSB2");
  g_assert_false (sb_motor_check_profile (&motor, NULL));
  g_assert_true (sb_motor_mend_profile (&motor, TRUE, NULL));
  motor = find_on ("lk-can", "", "ttyUSB2");
  g_assert_true (sb_motor_check_profile (&motor, NULL));
  g_assert_cmpfloat (sb_motor_get_bound (&motor, SB_BOUND_TRAVEL_MAX), ==, 120);
}

static void
test_unread_serial (void)
{
  SbMotor motor;

  store ("lk-rs485-0A1B", RELEASED, -1);
  /* Before the unit was ever met, as after an upgrade. */
  motor = find_on ("lk-rs485", "", "port");
  g_assert_false (sb_motor_check_profile (&motor, NULL));
  g_assert_cmpstr (find_on ("lk-rs485", "0A1B", "port").profile.name, ==, "Knee");
  motor = find_on ("lk-rs485", "", "port");
  assert_contains (motor.profile_trouble, "serial number could not be read");
  g_assert_cmpstr (find_on ("lk-rs485", "0A1B", "port").profile.name, ==, "Knee");

  /* A replacement has a serial number, and so a file, of its own. */
  motor = find_on ("lk-rs485", "0C2D", "port");
  g_assert_cmpstr (motor.profile.name, ==, "");
  g_assert_cmpfloat (sb_motor_get_bound (&motor, SB_BOUND_TRAVEL_MAX), ==, 120);
  g_assert_cmpstr (find_on ("lk-rs485", "0A1B", "other-port").profile.name, ==, "Knee");
}

static void
test_rescaling_is_said (void)
{
  g_autoptr (Rig) rig = NULL;
  g_autofree char *text = NULL;
  const SbMotor *before;
  SbMotor after;

  store (KEY, RELEASED, -1);
  rig = rig_new_found ("lk-can");
  before = sb_bus_get_motor (rig->bus, 1);
  after = *before;
  g_assert_null (sb_motor_describe_rescaling (before, &after));
  after.profile = (SbProfile){ .series = sb_series_find ("mf", NULL), .ratio = 5 };
  text = sb_motor_describe_rescaling (before, &after);
  assert_contains (text, "travel-max 120 → 240 °");
  assert_contains (text, "max-current 1.25 → 2.5 A");
}

static void
test_ratios (void)
{
  static const struct
  {
    const char *text;
    double ratio;
  } taken[] = { { "6", 6 },           { "6:1", 6 },       { " 6 : 1 ", 6 },
                { "50:3", 50.0 / 3 }, { "9,67:1", 9.67 }, { "６：１", 6 },
                { "36∶1", 36 },       { "1:1", 1 },       { "0,5", 0.5 } };
  static const char *const refused[] = { "6:",    ":1",  ":",       "6:0",          "0:0", "-6:-1",
                                         "6:1:1", "1:6", "20000:1", "1e308:1e-308", "6 1" };

  for (guint i = 0; i < G_N_ELEMENTS (taken); i++)
    {
      SbProfile profile = { 0 };

      g_assert_true (sb_profile_set (&profile, "ratio", taken[i].text, NULL));
      g_assert_cmpfloat (profile.ratio, ==, taken[i].ratio);
    }
  for (guint i = 0; i < G_N_ELEMENTS (refused); i++)
    {
      g_autoptr (GError) error = NULL;
      SbProfile profile = { .ratio = 9 };

      g_assert_false (sb_profile_set (&profile, "ratio", refused[i], &error));
      g_assert_nonnull (strstr (error->message, refused[i]));
      g_assert_cmpfloat (profile.ratio, ==, 9);
    }
}

static void
test_torque_constant (void)
{
  SbMotor motor = { .dialect = { sb_protocol_find ("lk-can", NULL) } };
  SbJoint before;
  SbJoint after;

  /* The first release's file may end after its profile. */
  store (KEY, "[profile]\nname=\nseries=mg\nratio=6:1\nencoder-bits=\n", -1);
  g_assert_true (sb_joint_load (&before, KEY, NULL));
  motor.profile = before.profile;
  g_assert_true (isnan (sb_motor_get_output_nm_per_a (&motor)));

  after = before;
  g_assert_false (sb_profile_set (&after.profile, "torque-constant", "0", NULL));
  g_assert_true (sb_profile_set (&after.profile, "torque-constant", "0,25", NULL));
  g_assert_true (sb_joint_save (&before, &after, KEY, NULL));
  g_assert_true (sb_joint_load (&after, KEY, NULL));
  motor.profile = after.profile;
  g_assert_cmpfloat (sb_motor_get_output_nm_per_a (&motor), ==, 1.5);

  /* That series reports power. */
  g_assert_true (sb_profile_set (&motor.profile, "series", "ms", NULL));
  g_assert_true (isnan (sb_motor_get_output_nm_per_a (&motor)));
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/profile/as-people-save-it", test_as_people_save_it);
  g_test_add_func ("/profile/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/profile/no-last-line-end", test_no_last_line_end);
  g_test_add_func ("/profile/damage", test_damage_stops_motion);
  g_test_add_func ("/profile/saves-at-once", test_saves_at_once);
  g_test_add_func ("/profile/other-names", test_other_names);
  g_test_add_func ("/profile/unread-serial", test_unread_serial);
  g_test_add_func ("/profile/ratios", test_ratios);
  g_test_add_func ("/profile/torque-constant", test_torque_constant);
  g_test_add_func ("/profile/rescaling", test_rescaling_is_said);
  return g_test_run ();
}
