#include "tests/core/rig.h"

#include "app/core/base/installation.h"
#include "app/core/model/reason-table.h"
#include "app/core/model/wording.h"
#include "app/core/session/record-kinds.h"
#include "app/core/session/recorder.h"
#include "app/core/session/timeline.h"
#include "proto/fault.h"
#include "proto/parameter-label.h"

#include <errno.h>
#include <math.h>

/* The report lists no more of one section. */
#define REASONS_PER_MOTOR 100

static SbReason
make_example (const SbReasonInfo *info)
{
  SbReason reason = { info->name };
  guint n_numbers = 0;
  guint n_texts = 0;

  for (const SbReasonField *field = info->fields; field->name != NULL; field++)
    if (field->type == SB_REASON_TEXT)
      reason.texts[n_texts++] = "%n\"Knie\\膝<";
    else if (field->type > SB_REASON_TEXT)
      reason.texts[n_texts++] = field->type == SB_REASON_EVIDENCE ? "turns" : "rises";
    else
      reason.numbers[n_numbers++] = field->type == SB_REASON_FAULTS  ? SB_FAULT_STALL
                                    : field->type == SB_REASON_ERRNO ? ENOSPC
                                    : field->type == SB_REASON_MOTOR ? 7
                                                                     : 12.3;
  g_assert_cmpuint (MAX (n_numbers, n_texts), <=, SB_REASON_MAX_VALUES);
  return reason;
}

/* Each conversion has a field of its type, and no field is in the way of another. */
static void
test_table (void)
{
  g_autoptr (GRegex) conversion = g_regex_new ("%[+.0-9]*(.)", 0, 0, NULL);

  for (const SbReasonInfo *info = sb_reason_table; info->name != NULL; info++)
    {
      g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
      g_autoptr (GMatchInfo) match = NULL;

      g_test_message ("%s", info->name);
      g_assert_true (sb_reason_info_find (info->name) == info);
      g_regex_match (conversion, info->words, 0, &match);
      for (const SbReasonField *field = info->fields; field->name != NULL; field++)
        {
          g_autofree char *letter =
              g_match_info_matches (match) ? g_match_info_fetch (match, 1) : NULL;

          g_assert_false (g_strv_contains (
              (const char *const[]){ "reason", "before", "after", NULL }, field->name));
          g_assert_true (g_hash_table_add (names, (gpointer) field->name));
          if (letter == NULL)
            continue;
          assert_contains (field->type == SB_REASON_NUMBER ? "dufg" : "s", letter);
          g_match_info_next (match, NULL);
        }
      g_assert_false (g_match_info_matches (match));
    }
}

static void
test_round_trip (void)
{
  for (const SbReasonInfo *info = sb_reason_table; info->name != NULL; info++)
    {
      SbReason reason = make_example (info);
      SbReasons written = *SB_REASONS ("speed", { 0.1 });
      g_autofree char *json = NULL;
      g_autofree char *expected = NULL;
      g_autofree char *found = NULL;
      SbReasons read;

      sb_reasons_prefix (sb_reasons_add (&written, &reason), SB_REASONS ("told-to-stop"));
      json = sb_reasons_to_json (&written);
      g_assert_true (sb_reasons_from_json (&read, sb_reasons_get_name (&written), json));
      g_assert_cmpstr (sb_reasons_get_name (&read), ==, "speed");
      expected = sb_reasons_describe (&written);
      found = sb_reasons_describe (&read);
      g_assert_cmpstr (found, ==, expected);
    }
}

static void
assert_record (SbRecord record, const char *expected)
{
  g_autofree char *text = NULL;

  record.text = "stored %s";
  record.motor_id = 3;
  text = sb_record_describe (&record);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_fallback (void)
{
  static const char *const unfit[][2] = {
    { "from-a-later-release", NULL },
    { "%s%n", "{}" },
    { "speed", NULL },
    { "speed", "{\"speed\":5}" },
    { "speed", "{\"speed_dps\":\"5\"}" },
    { "speed", "{\"speed_dps\":true}" },
    { "speed", "{\"speed_dps\":null}" },
    { "speed", "{\"speed_dps\":[5]}" },
    { "speed", "{\"speed_dps\":1e999}" },
    { "speed", "{\"speed_dps\":5" },
    { "speed", "[5]" },
    { "armed", "{\"after\":[{\"reason\":\"from-a-later-release\"}]}" },
    { "armed", "{\"after\":[{}]}" },
    { "armed", "{\"before\":7}" },
    { "faults", "{\"faults\":-1}" },
    { "restarted", "{\"evidence\":\"uptime\"}" },
    { "text", "{\"text\":5}" },
    { "text", "{\"text\":\"\\ud800\\u0041\"}" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (unfit); i++)
    assert_record (
        (SbRecord){ .kind = SB_EVENT_ARMED, .reason = unfit[i][0], .fields = unfit[i][1] },
        "stored %s");
  assert_record ((SbRecord){ .reason = "speed", .fields = "{\"speed_dps\":5,\"added_later\":1}" },
                 "Motor 3: Turn at 5 °/s.");
  assert_record (
      (SbRecord){ .reason = "took", .fields = "{\"parameters\":\"%s%n\"}", .motor_name = "%n" },
      "Motor 3 (%n): Applied: %s%n.");
}

static void
test_format_1 (void)
{
  assert_record ((SbRecord){ .kind = SB_EVENT_FAULTS, .new_value = SB_FAULT_STALL },
                 "Motor 3: Reported a fault (Stalled).");
  assert_record ((SbRecord){ .kind = SB_EVENT_CLEAR, .result = "verified" },
                 "Motor 3: The faults are cleared.");
  assert_record ((SbRecord){ .kind = SB_EVENT_RESTARTED, .result = "turns" },
                 "Motor 3: Restarted (its turn count was cleared).");
  assert_record ((SbRecord){ .kind = SB_EVENT_CALIBRATION },
                 "Motor 3: Encoder calibration started.");
  assert_record ((SbRecord){ .kind = SB_EVENT_CALIBRATION, .result = "failed" }, "stored %s");
  assert_record ((SbRecord){ .kind = SB_EVENT_FAULTS, .new_value = NAN }, "stored %s");
  assert_record ((SbRecord){ .kind = SB_EVENT_TRIP }, "stored %s");
}

static void
test_format_1_verdict (void)
{
  SbRecord record = { .kind = SB_EVENT_ZERO,
                      .text = "Motor 3 (a): b): Fertig: ja.",
                      .result = "verified",
                      .motor_id = 3,
                      .motor_name = "a): b" };
  g_autofree char *verdict = sb_record_describe_reasons (&record);

  g_assert_cmpstr (verdict, ==, "Fertig: ja.");
}

static void
test_format_1_limit (void)
{
  static const struct
  {
    const char *parameter;
    double ratio;
    const char *text;
    const char *expected;
  } cases[] = {
    { "limit.angle-min", 1, "limit.angle-min in RAM, -21474836.48° → -90°: read back.",
      "Lowest angle in RAM, None → -90°: read back." },
    { "limit.angle-max", 36, "limit.angle-max in ROM, 90.5° → 596523.235°: saved.",
      "Highest angle in ROM, 90.5° → None: saved." },
    { "limit.angle-max", 1, "limit.angle-max in ROM, -2000000° → 596523.235°: saved.",
      "Highest angle in ROM, -2000000° → 596523.235°: saved." },
    { "speed.kp", 1, "speed.kp in RAM, 1 → 2000000.", "Speed Kp in RAM, 1 → 2000000." },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const SbRecord record = { .kind = SB_EVENT_WRITE,
                                .text = cases[i].text,
                                .parameter = cases[i].parameter,
                                .ratio = cases[i].ratio };
      g_autofree char *with_keys = sb_record_describe (&record);
      g_autofree char *with_labels = NULL;

      sb_naming_push (SB_NAMING_LABELS);
      with_labels = sb_record_describe (&record);
      sb_naming_pop ();
      g_assert_cmpstr (with_keys, ==, cases[i].text);
      g_assert_cmpstr (with_labels, ==, cases[i].expected);
    }
}

static void
test_restart (void)
{
  assert_record ((SbRecord){ .reason = "evidence",
                             .fields =
                                 "{\"evidence\":\"ram\",\"after\":"
                                 "[{\"reason\":\"restart-evidence\",\"evidence\":\"ram\"}]}" },
                 "Motor 3: The restart was detected because its RAM values were reset.");
  g_assert_true (
      sb_record_is_bad_news (&(SbRecord){ .kind = SB_EVENT_RESTARTED, .reason = "restarted" }));
  g_assert_false (sb_record_is_bad_news (
      &(SbRecord){ .kind = SB_EVENT_RESTARTED, .reason = "restarted-as-asked" }));
}

static void
test_long_text (void)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *words = NULL;

  for (guint i = 0; i < 1000; i++)
    g_string_append (text, "膝");
  words = sb_reasons_describe (SB_REASONS ("interface-needs-root", .texts = { text->str, "x" }));
  g_assert_true (g_utf8_validate (words, -1, NULL));
  assert_contains (words, "膝膝 is down");
}

static void
test_error (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GError) copy = NULL;
  SbReasons reasons;

  sb_set_error (&error, SB_ERROR_NO_REPLY, SB_REASONS ("no-reply", { 2 }, { "Knee" }));
  g_assert_cmpstr (error->message, ==,
                   "Motor 2 (Knee) does not answer. Check its power and wiring.");
  copy = g_error_copy (error);
  reasons = sb_error_get_reasons (copy);
  g_assert_cmpstr (sb_reasons_get_name (&reasons), ==, "no-reply");

  /* The data would no longer tell all. */
  g_prefix_error (&error, "No backup. ");
  reasons = sb_error_get_reasons (error);
  assert_says (&reasons, "No backup. Motor 2");
}

/* A trip is found by its cause, and the running job's error has the same data. */
static void
test_trip (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  g_autoptr (GError) error = NULL;
  SbReasons reasons;

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 300 });
  rig_run (rig, SECOND);
  rig_set_bound (rig, SB_BOUND_SPEED, "100");
  g_assert_false (sb_control_wait (rig->bus, 1, SECOND, &error));
  reasons = sb_error_get_reasons (error);
  g_assert_cmpstr (sb_reasons_get_name (&reasons), ==, "over-speed");
  rig_unplug (rig);
  rig_run (rig, SECOND);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));

  assert_query (path,
                "SELECT printf('%s %d %d', reason, fields ->> 'limit_dps', round(fields ->> "
                "'speed_dps', 0) BETWEEN 280 AND 320) FROM events WHERE kind = 'trip'",
                "over-speed 100 1");
  assert_query (path, "SELECT reason FROM events WHERE kind = 'link-lost'", "simulator-unplugged");
}

/* For tests/cli/test_languages.py, which has the locales. */
static int
record_every_reason (const char *path)
{
  g_autoptr (Rig) rig = NULL;
  SbRecorder *recorder;

  sb_installation_localize ();
  rig = rig_new ("1:lk-can 2:lk-can 3:lk-can 4:lk-can");
  rig_find_all (rig);
  recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  for (guint i = 0; sb_reason_table[i].name != NULL; i++)
    {
      SbReason reason = make_example (&sb_reason_table[i]);

      sb_bus_log (rig->bus, SB_EVENT_WARNING, 1 + i / REASONS_PER_MOTOR,
                  sb_reasons_add (&(SbReasons){ 0 }, &reason));
    }
  return sb_recorder_close (recorder, NULL, NULL) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int
main (int argc, char **argv)
{
  if (argc == 3 && g_str_equal (argv[1], "--record"))
    return record_every_reason (argv[2]);
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/events/table", test_table);
  g_test_add_func ("/events/round-trip", test_round_trip);
  g_test_add_func ("/events/fallback", test_fallback);
  g_test_add_func ("/events/format-1", test_format_1);
  g_test_add_func ("/events/format-1-verdict", test_format_1_verdict);
  g_test_add_func ("/events/format-1-limit", test_format_1_limit);
  g_test_add_func ("/events/restart", test_restart);
  g_test_add_func ("/events/long-text", test_long_text);
  g_test_add_func ("/events/error", test_error);
  g_test_add_func ("/events/trip", test_trip);
  return g_test_run ();
}
