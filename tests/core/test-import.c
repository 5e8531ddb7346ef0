#include "app/core/formats/export.h"
#include "app/core/formats/import.h"
#include "app/core/session/recorder.h"
#include "tests/core/rig.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#define POLL "141#9C00000000000000\n"
#define REPLY "141#9C1E0A006400E803\n" /* 30 °C, 10 counts, 100 °/s */
#define SAMPLES                                                                                    \
  "SELECT ifnull(group_concat(printf('%d:%g', motor_id, speed_dps), ' '), '') FROM samples"
#define FRAMES                                                                                     \
  "SELECT ifnull(group_concat(printf('%d %X#%s', time_us, can_id, hex(data)), ' '), '') FROM "     \
  "frames"
#define RS485_REQUEST "3E A7 01 04 EA E8 03 00 00 EB"
#define RS485_REPLY_START "3E A7 01 07 ED 1B 00"
#define RS485_REPLY_END "00 00 00 10 17 42"

static SbImportResult result;

/* A file that replaces none is not synced, which saves much time. */
static void
write_log (const char *path, const char *bytes, gsize length)
{
  g_unlink (path);
  g_assert_true (g_file_set_contents (path, bytes, (gssize) length, NULL));
}

static gboolean
import_bytes (const char *bytes, gsize length, const char *protocol, GError **error)
{
  g_autofree char *log = rig_make_path ("log");
  g_autofree char *path = rig_make_path ("session.db");

  write_log (log, bytes, length);
  return sb_import (log, path,
                    &(SbImportOptions){ protocol != NULL ? sb_protocol_find (protocol, NULL) : NULL,
                                        .mode = SB_FILE_REPLACE },
                    &result, error);
}

static void
assert_session (const char *sql, const char *expected)
{
  g_autofree char *path = rig_make_path ("session.db");

  assert_query (path, sql, expected);
}

static void
assert_import (const char *text, const char *protocol, const char *sql, const char *expected)
{
  g_autoptr (GError) error = NULL;

  import_bytes (text, strlen (text), protocol, &error);
  g_assert_no_error (error);
  assert_session (sql, expected);
}

/* Gives each line a time, with those that start with "+" 250 µs after the one before, and the
 * others at the next multiple of 10 ms. */
static char *
make_log (const char *frames)
{
  g_auto (GStrv) lines = g_strsplit (frames, "\n", -1);
  GString *log = g_string_new (NULL);
  int time_us = 0;

  for (guint i = 0; lines[i][0] != '\0'; i++)
    {
      time_us = lines[i][0] == '+' ? time_us + 250 : (time_us / 10000 + 1) * 10000;
      g_string_append_printf (log, "(1700000000.%06d) can0 %s\n", time_us,
                              lines[i] + (lines[i][0] == '+'));
    }
  return g_string_free (log, FALSE);
}

static void
test_pairing (void)
{
#define SPEED_100 "141#A200D00710270000\n"
#define SPEED_200 "141#A200D007204E0000\n"
  static const char *const cases[][2] = {
    { POLL "+" REPLY, "1:100" },
    { POLL POLL "+" REPLY POLL, "1:100" },
    { REPLY POLL "+" REPLY, "1:100 1:100" },
    { REPLY REPLY, "1:100 1:100" },
    { POLL POLL POLL, "" },
    { POLL "+" POLL "+" REPLY, "1:100" },
    { POLL "142#9C00000000000000\n+142#9C1E0A003200E803\n+" REPLY, "2:50 1:100" },
    { POLL "+181#9C1E0A006400E803\n", "1:100" },
    /* Read as a reply, a command's target would be a speed. */
    { SPEED_100 SPEED_200 SPEED_100, "" },
    { SPEED_100 SPEED_200 "+141#A21E0A006400E803\n" SPEED_100 SPEED_200, "1:100" },
    { SPEED_100 "+141#A21E0A006400E803\n" SPEED_200 "+" SPEED_100, "1:100" },
    { "141#A601F40128230000\n141#A600F40150460000\n+141#A61E0A006400E803\n", "1:100" },
    /* At 0 °C a reply looks like a command. */
    { SPEED_100 "+141#A2000A006400E803\n" SPEED_200 SPEED_100 "+141#A2000A006500E903\n",
      "1:100 1:101" },
    /* A driver that leaves old bytes in its requests. */
    { "141#9C00000000000000 T\n+141#9C1E0A006400E803 R\n141#9C1E0A006400E803 "
      "T\n+141#9C1E0A006500E803 R\n",
      "1:100 1:101" },
    { "141#9C00000000000000 T\n+141#9C1E0A006400E803 T\n", "1:100" },
    { "141#9C00000000000000 R\n+141#9C1E0A006400E803 T\n", "1:100" },
    /* Another device on a motor's ID, a MyActuator of each kind, and other kinds of frame. */
    { "141#0102030405060708\n141#9C02030405060708\n141#0302030405060708\n", "" },
    { POLL "+" REPLY "141#9A00000000000000\n+141#9A1E0000F0000000\n", "" },
    { POLL "+241#9C1E0A006400E803\n", "" },
    { POLL "+241#0102030405060708\n+181#A102030405060708\n+181#0102030405060708\n+" REPLY,
      "1:100" },
    { POLL "+00000141#9C1E0A006400E803\n+141##19C1E0A006400E803\n+141#R\n", "" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *log = make_log (cases[i][0]);

      g_test_message ("%s", log);
      assert_import (log, "lk-can", SAMPLES, cases[i][1]);
    }
}

static void
test_protocols (void)
{
  static const char *const cases[][2] = {
    { "141#9A00000000000000\n+141#9A24081300000000\n", "lk-can" },
    { "141#9A00000000000000\n+141#9A1E00F000000000\n", "rmd-can" },
    { "141#3000000000000000\n+141#30001E001E051E05\n141#9A00000000000000\n+141#9A24081300000000\n",
      "rmd-can" },
    { "141#C00A000000000000\n+141#C00A640000000000\n", "lk-can" },
    { "141#9200000000000000\n+181#9210270000000000\n", "lk-can" },
    { "141#C00A000000000000\n141#3000000000000000\n+141#3000000000000000\n", NULL },
    { "141#9A00000000000000\n+141#9A20000901000000\n", NULL },
  };
  g_autofree char *path = rig_make_path ("session.db");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *frames =
          g_strconcat (cases[i][0], POLL "+", i == 4 ? "181#9C1E0A006400E803\n" : REPLY, NULL);
      g_autofree char *log = make_log (frames);

      g_unlink (path);
      if (cases[i][1] != NULL)
        assert_import (log, NULL, "SELECT protocol FROM samples", cases[i][1]);
      else
        g_assert_false (import_bytes (log, strlen (log), NULL, NULL) ||
                        g_file_test (path, G_FILE_TEST_EXISTS));
      g_assert_cmpuint (sb_id_set_count (result.doubtful), ==, cases[i][1] == NULL);
    }
}

static void
test_interfaces (void)
{
  assert_import (
      "(1.0000) can0 " POLL "(1.0001) can1 " POLL
      "(1.0003) can1 141#9C1E0A003200E803\n(1.0002) can0 " REPLY,
      "rmd-can",
      "SELECT group_concat(name || ':' || samples, ' ') FROM (SELECT * FROM motors ORDER BY name)",
      "can0:1 can1:1");
}

/* Each holds the same two data frames, and then one of each kind that is skipped. */
static const char *const can_logs[] = {
  "(1700000000.500000) can0 123#0A0B\n(1700000000.502500) can0 18EBFF00#\n(1700000001.0) can0 "
  "20000080#0000000000000000\n(1700000001.0) can0 123#R2\n(1700000001.0) can0 "
  "123##10A\n(1700000001.0) can0 123#0A0",
  " (2026-01-31 14:25:00.500000)  can0  TX - -  123   [2]  0A 0B   '..'\n (2026-01-31 "
  "14:25:00.502500)  can0  RX - -  18EBFF00   [0]\n"
  " (2026-01-31 14:25:01.0)  can0  RX - -  20000080   [8]  00 00 00 00 00 00 00 00   ERRORFRAME\n "
  "(2026-01-31 14:25:01.0)  can0  RX - -  123   [2]  remote request\n (2026-01-31 14:25:01.0)  "
  "can0  RX B -  123  [01]  0A\n (2026-01-31 14:25:01.0)  can0  RX - -  123   [2]  0A 0",
  "date Sat Jan 31 14:25:00 2026\nbase dec  timestamps relative\n 1.5 1  291  Tx d 2 10 11\n "
  "0.0025 1  418119424x Rx d 0  Length = 1\n 0.1 1 ErrorFrame\n 0.1 1 291 Rx r\n 0.1 CANFD 1 Rx "
  "291 1 0 1 1 10\n 0.1 1  291  Tx d 2 10",
  ";$FILEVERSION=2.1\n 1  500.000 DT 1  0123 Tx -  2  0A 0B\n 2  502.500 DT 1  18EBFF00 Rx -  0\n "
  "3  600.0 ER 1 - Rx - 5 04 00 02 00 00\n 4  600.0 RR 1 0123 Rx - 2\n 5  600.0 FD 1 0123 Rx - 1 "
  "0A\n 6  600.0 DT 1 0123 Rx - 2 0A 0",
};

static void
test_can_formats (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE" };
  static const char *const line_ends[] = { "\n", "\r\n", "\r" };

  for (guint i = 0; i < G_N_ELEMENTS (can_logs) * 12; i++)
    {
      g_autoptr (GString) text = g_string_new (can_logs[i / 12]);
      g_autofree char *bytes = NULL;
      gsize length;

      g_string_replace (text, "\n", line_ends[i % 3], 0);
      if (i % 12 >= 4 || i % 4 == 3)
        g_string_prepend (text, "\uFEFF");
      bytes = g_convert (text->str, -1, encodings[i % 4], "UTF-8", NULL, &length, NULL);
      g_assert_true (import_bytes (bytes, length, NULL, NULL));
      assert_session (FRAMES, "0 123#0A0B 2500 18EBFF00#");
      for (SbLineKind kind = SB_LINE_ERROR_FRAME; kind < SB_N_LINE_KINDS; kind++)
        g_assert_cmpuint (result.log.n_lines[kind], ==, kind != SB_LINE_UNKNOWN);
    }
}

static void
test_can_variants (void)
{
  static const char *const logs[] = {
    "Time "
    "Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n1000,00000123,false,Rx,0,2,0A,0B,00,00,"
    "00,00,00,00,\n3500,00000124,false,Rx,0,1,0C",
    "sep=;\n\"TIME "
    "STAMP\";\"ID\";\"EXTENDED\";\"BUS\";\"LEN\";\"D1\";\"D2\"\n1000;123;FALSE;0;2;A;B\n3500;124;"
    "FALSE;0;1;C;\n",
    "1000,00000123,false,0,2,0A,0B,\n3500,00000124,false,0,1,0C,\n",
    ";   a comment\n     1)     17535.4  Rx         0123  2  0A 0B\n     2)     17537.9  Rx        "
    " 0124  1  0C\n",
    "$ candump -td can0\n (000.000000)  can0  123   [2]  0A 0B\n (000.002500)  can0  124   [1]  "
    "0C\n",
    "(5.000000) can0 123#0a.0b\n\n(5.002500) can0 124#0c",
  };

  for (guint i = 0; i < G_N_ELEMENTS (logs); i++)
    assert_import (logs[i], NULL, FRAMES, "0 123#0A0B 2500 124#0C");
  assert_import ("(000.003) can0 123 [0]\n(000.002) can0 123 [0]\n(000.004) can0 123 [0]\n", NULL,
                 FRAMES, "3000 123# 5000 123# 9000 123#");
  assert_import ("(9.0) can0 123#0A0B\n(9.1) can0 123#0A", NULL, FRAMES, "0 123#0A0B");
  assert_import ("(9.0) can0 123#\n(2.0) can0 123#\n(2.5) can0 123#\n", NULL, FRAMES,
                 "0 123# 1 123# 500000 123#");
  assert_import ("can0 141 [8] 9C 00 00 00 00 00 00 00\ncan0 141 [8] 9C 1E 0A 00 64 00 E8 03\ncan0 "
                 "141 [8] 9C 1E 0A 00 65 00 E8 03\n",
                 "lk-can", "SELECT group_concat(time_s) FROM samples", "1.0,2.0");
  g_assert_false (result.log.timed);
}

/* The frames are from a capture of an MG4010E. */
static void
test_hex_dumps (void)
{
  static const char *const dumps[] = {
    "TX: " RS485_REQUEST "\nRX: " RS485_REPLY_START "\nRX: " RS485_REPLY_END "\n",
    "opened port 3 at 115200\nsend " RS485_REQUEST "\nrecv (7): " RS485_REPLY_START
    "\nwaited 10 ms, add 20\nrecv (6): " RS485_REPLY_END "\n",
    "RX " RS485_REPLY_START "\nTX " RS485_REQUEST "\nRX " RS485_REPLY_END "\n",
    "3ea70104eae8030000eb3ea70107\ned1b00000000101742\n",
    "\033[1;32m" RS485_REQUEST "\033[0m\n\033[33m" RS485_REPLY_START "\u00a0" RS485_REPLY_END
    "\033[0m\n",
    "> [0x3E, 0xA7, 0x1, 0x4, 0xEA, 0xE8, 0x3, 0x0, 0x0, 0xEB]\n< "
    "[0x3e,0xa7,0x01,0x07,0xed,0x1b,0x00,0x00,0x00,0x00,0x10,0x17,0x42]\n",
    "[3E][A7][01][04][EA][E8][03][00][00][EB]\n<3E><A7><01><07><ED><1B><00><00><00><00><10><17><42>"
    "\n",
    "w 3e:a7:01:04:ea:e8:03:00:00:eb\nr 3E-A7-01-07-ED-1B-00-00-00-00-10-17-42\n",
    "b'\\x3e\\xa7\\x01\\x04\\xea\\xe8\\x03\\x00\\x00\\xeb'\n3E A7 1 7 ED 1B 0 0 0 0 10 17 42\n",
    "00000000  3e a7 01 04 ea e8 03 00  00 eb 3e a7 01 07 ed 1b  |>.........>.....|\n00000010  00 "
    "00 00 00 10 17 42                              |......B|\n00000017\n",
    "00000000: 3ea7 0104 eae8 0300 00eb 3ea7 0107 ed1b  >.........>.....\n00000010: 0000 0000 1017 "
    "42                        ......B\n",
    "发送→ " RS485_REQUEST "\n接收← " RS485_REPLY_START "\n        " RS485_REPLY_END "\n",
    "motor 12 tx len=10 data=" RS485_REQUEST
    " ok\nRX 3E A7 01\nmotor 12 rx len=13 data=" RS485_REPLY_START " " RS485_REPLY_END " ok\n",
    "2026-01-31 23:59:59,900 DEBUG tx: " RS485_REQUEST
    "\n2026-02-01 00:00:00,100 DEBUG rx: " RS485_REPLY_START
    "\n2026-02-01 00:00:00,150 DEBUG rx: " RS485_REPLY_END "\n",
    "[INFO] [1700000000.250000] [lk]: TX " RS485_REQUEST
    "\n[INFO] [1700000000.500000] [lk]: RX " RS485_REPLY_START " " RS485_REPLY_END "\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS (dumps); i++)
    {
      gboolean timed = i + 2 >= G_N_ELEMENTS (dumps);

      g_test_message ("%s", dumps[i]);
      assert_import (dumps[i], NULL,
                     "SELECT (SELECT count(*) FROM frames) || ' ' || group_concat(temperature_c || "
                     "' ' || time_s) FROM samples",
                     timed ? "2 27.0 0.25" : "2 27.0 1.0");
      g_assert_cmpint (result.log.timed, ==, timed);
    }
  assert_import ("3E 00 01 56 02 E8 03 47 4A\n3E A7 01 07 ED 1B 00 00 00 00 10 17 43\n", NULL,
                 SAMPLES, "");
  g_assert_cmpuint (result.log.n_stray_bytes, ==, 13);
}

static void
give_up (double fraction, gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
}

static void
test_refusals (void)
{
  g_autofree char *long_line = g_strnfill (SB_LINE_MAX_BYTES + 1, 'x');
  const char *const cases[][3] = {
    { "", NULL, "no recognisable frame" },
    { "Dear diary, 3e was the code.\n", NULL, "no recognisable frame" },
    { long_line, NULL, "Line 1 of" },
    { "(1.0) can0 " POLL, "lk-rs485", "cannot be used" },
  };
  g_autofree char *log = rig_make_path ("log");
  g_autofree char *path = rig_make_path ("session.db");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) cancelled = NULL;
  g_autoptr (GDir) folder = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      import_bytes (cases[i][0], strlen (cases[i][0]), cases[i][1], &error);
      g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
      assert_contains (error->message, cases[i][2]);
    }
  g_assert_false (
      sb_import (log, log, &(SbImportOptions){ .mode = SB_FILE_REPLACE }, &result, NULL));
  sb_import (log, path, &(SbImportOptions){ .progress = { cancellable, give_up, cancellable } },
             &result, &cancelled);
  g_assert_error (cancelled, SB_ERROR, SB_ERROR_CANCELLED);
  folder = g_dir_open (g_get_user_cache_dir (), 0, NULL);
  g_assert_cmpstr (g_dir_read_name (folder), ==, "log");
  g_assert_null (g_dir_read_name (folder));
}

/* What was recorded while talking must come back from the frames alone. */
static void
test_round_trip (gconstpointer kind)
{
  static const char sql[] =
      "SELECT printf('%s %d %.0f %.3f %.0f %.0f', protocol, count(*), total(speed_dps), "
      "total(iq_a), max(voltage_v), max(position_deg) / 10) FROM samples";
  g_autofree char *spec = g_strconcat ("1:", kind, NULL);
  g_autoptr (Rig) rig = rig_new (spec);
  g_autofree char *path = rig_make_path ("recorded.db");
  g_autofree char *log = rig_make_path ("log");
  g_autofree char *copy = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  g_autoptr (SbSession) session = NULL;
  g_autoptr (sqlite3_stmt) row = NULL;
  guint64 n_frames;

  rig_find_all (rig);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 300 });
  rig_run (rig, SECOND);
  rig_command (rig, (SbMotion){ SB_MODE_TO, 20 });
  rig_run (rig, SECOND);
  g_assert_true (sb_control_finish (rig->bus));
  sb_bus_settle (rig->bus);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));

  session = sb_session_open (path, FALSE, NULL);
  g_assert_true (sb_export (
      session, log,
      &(SbExportOptions){ session->medium == SB_MEDIUM_CAN ? SB_EXPORT_CANDUMP : SB_EXPORT_HEX, 0,
                          G_MAXINT64, SB_ALL_IDS },
      &n_frames, NULL));
  g_assert_true (sb_import (log, copy, &(SbImportOptions){ 0 }, &result, NULL));
  g_assert_cmpuint (result.log.n_lines[SB_LINE_FRAME], ==, session->n_frames);
  sqlite3_db_config (session->db, SQLITE_DBCONFIG_ENABLE_VIEW, 1, NULL);
  row = sb_schema_query (session->db, sql, NULL);
  assert_session (sql, (const char *) sqlite3_column_text (row, 0));
}

/* Seeded: whatever is done to a log, it is read or refused. */
static void
test_mangled (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *path = rig_make_path ("log");
  guint n_read = 0;

  for (guint i = 0; i < 600; i++)
    {
      g_autofree char *text = g_strdup (i % 5 < 4 ? can_logs[i % 5]
                                                  : "12:00:01.5 RX: " RS485_REPLY_START
                                                    "\nRX: " RS485_REPLY_END "\nTX " RS485_REQUEST);
      g_autoptr (SbLogReader) reader = NULL;
      const GArray *frames;

      for (guint k = 0; k < 4; k++)
        text[g_rand_int_range (random, 0, (int) strlen (text))] =
            " \n#([:.9f-"[g_rand_int_range (random, 0, 10)];
      write_log (path, text, strlen (text));
      reader = sb_log_reader_open (path, &(SbProgress){ 0 }, NULL);
      frames = reader != NULL ? sb_log_reader_read (reader, NULL) : NULL;
      for (guint k = 0; frames != NULL && k < frames->len; k++, n_read++)
        g_assert_cmpint (g_array_index (frames, SbFrame, k).time_us, >=,
                         k > 0 ? g_array_index (frames, SbFrame, k - 1).time_us : 0);
    }
  g_assert_cmpuint (n_read, >, 300);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/import/pairing", test_pairing);
  g_test_add_func ("/import/protocols", test_protocols);
  g_test_add_func ("/import/interfaces", test_interfaces);
  g_test_add_func ("/import/can-formats", test_can_formats);
  g_test_add_func ("/import/can-variants", test_can_variants);
  g_test_add_func ("/import/hex-dumps", test_hex_dumps);
  g_test_add_func ("/import/refusals", test_refusals);
  rig_add_for_kinds ("/import/round-trip",
                     "rmd-can lk-can lk-can-180 lk-rs485 lk-rs485-old haitai-rs485",
                     test_round_trip);
  g_test_add_func ("/import/mangled", test_mangled);
  return g_test_run ();
}
