#include "tests/sim/rig.h"

#include "proto/error.h"

#define CAN_STOP "141: 81 00 00 00 00 00 00 00"
#define RS485_STOP "3E 81 01 00 C0"

static gint64
time_stop (Rig *rig, const char *stop)
{
  gint64 start_us = sb_clock_now_us (rig->clock);

  rig_send (rig, stop);
  assert_text (rig_receive (rig, SECONDS), stop);
  return sb_clock_now_us (rig->clock) - start_us;
}

static SbAck
get_ack (Rig *rig)
{
  SbLinkHealth health;

  sb_link_get_health (rig->link, &health);
  return health.ack;
}

static void
test_can_timing (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  gint64 frame_us = (time_stop (rig, CAN_STOP) - 200) / 2;

  /* 111 bits, and the stuffing of seven zero bytes. */
  g_assert_cmpint (frame_us, >=, 111 + 11);
  g_assert_cmpint (frame_us, <=, 135);
  sb_sim_bench_set_latency (rig->bench, 16 * MS);
  g_assert_cmpint (time_stop (rig, CAN_STOP), ==, 2 * frame_us + 200 + 16 * MS);
}

static void
test_rs485_timing (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485");

  /* 50 bits each way at 115200 baud. */
  g_assert_cmpint (time_stop (rig, RS485_STOP), ==, 435 + 400 + 435);
  sb_sim_bench_set_echo (rig->bench, TRUE);
  assert_reply (rig, RS485_STOP, RS485_STOP " | " RS485_STOP);
}

static void
test_bitrates (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  g_assert_cmpint (get_ack (rig), ==, SB_ACK_UNKNOWN);
  assert_reply (rig, "142: 9A 00 00 00 00 00 00 00", "");
  g_assert_cmpint (get_ack (rig), ==, SB_ACK_SEEN);
  g_assert_false (sb_sim_motor_set_bitrate (rig->motor, 115200));
  g_assert_true (sb_sim_motor_set_bitrate (rig->motor, 500000));
  assert_reply (rig, CAN_STOP, "");
  g_assert_cmpint (get_ack (rig), ==, SB_ACK_MISSING);

  sb_link_free (rig->link);
  rig->link = sb_sim_link_new (rig->bench, rig->clock, 500000, NULL);
  g_assert_cmpint (time_stop (rig, CAN_STOP), >, 4 * 111 + 200);
  sb_sim_motor_set_powered (rig->motor, FALSE);
  assert_reply (rig, CAN_STOP, "");
}

static void
test_shared_id (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (Rig) serial = rig_new ("lk-rs485");
  g_autofree char *mess = NULL;

  sb_sim_bench_add (rig->bench, 1, "rmd-can", NULL);
  assert_reply (rig, CAN_STOP, CAN_STOP " | " CAN_STOP);

  sb_sim_bench_add (serial->bench, 1, "lk-rs485", NULL);
  mess = rig_ask (serial, RS485_STOP);
  g_assert_cmpuint (strlen (mess), ==, strlen (RS485_STOP));
  g_assert_cmpstr (mess, !=, RS485_STOP);
}

static void
test_collisions (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485");

  for (guint collide = 0; collide <= 1; collide++)
    {
      guint before = rig_state (rig).commands;

      sb_sim_bench_set_collisions (rig->bench, collide);
      rig_send (rig, RS485_STOP);
      rig_wait (rig, MS);
      rig_tell (rig, RS485_STOP);
      g_assert_cmpuint (rig_state (rig).commands - before, ==, collide ? 1 : 2);
    }
}

static void
test_reply_faults (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autofree char *corrupted = NULL;

  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 1 });
  assert_reply (rig, CAN_STOP, "");
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .doubled = 1 });
  assert_reply (rig, CAN_STOP, CAN_STOP " | " CAN_STOP);
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .late = 1 });
  g_assert_cmpint (time_stop (rig, CAN_STOP), >, 50 * MS);
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .corrupted = 1 });
  corrupted = rig_ask (rig, CAN_STOP);
  g_assert_cmpuint (strlen (corrupted), ==, strlen (CAN_STOP));
  g_assert_cmpstr (corrupted, !=, CAN_STOP);
}

static void
test_request_loss (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_bench_set_request_loss (rig->bench, 0.2);
  for (guint i = 0; i < 1000; i++)
    rig_tell (rig, CAN_STOP);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).commands, 800, 40);
  g_assert_cmpint (get_ack (rig), ==, SB_ACK_SEEN);
}

static gboolean
is_answered (Rig *rig, const char *request)
{
  g_autofree char *reply = rig_ask (rig, request);

  return reply[0] != '\0';
}

static void
check_picked_losses (const char *kind, const char *read, const char *stop, guint8 command)
{
  for (SbSimDirection direction = SB_SIM_REPLY; direction <= SB_SIM_REQUEST; direction++)
    {
      g_autoptr (Rig) rig = rig_new (kind);

      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ direction, 5, .id = 2 });
      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ direction, 2, command, .id = 1, .skip = 1 });
      for (guint i = 0; i < 4; i++)
        {
          g_assert_true (is_answered (rig, read));
          g_assert_cmpint (is_answered (rig, stop), ==, i == 0 || i == 3);
        }
      g_assert_cmpuint (rig_state (rig).commands, ==, direction == SB_SIM_REPLY ? 4 : 2);
      g_assert_cmpuint (sb_sim_bench_clear_losses (rig->bench), ==, 5);

      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ direction, 1 });
      g_assert_false (is_answered (rig, read));
      g_assert_true (is_answered (rig, read));
    }
}

static void
test_picked_losses (void)
{
  check_picked_losses ("lk-can", "141: 9C 00 00 00 00 00 00 00", CAN_STOP, 0x81);
  check_picked_losses ("myactuator-v2", "141: 9C 00 00 00 00 00 00 00", CAN_STOP, 0x81);
  check_picked_losses ("lk-rs485", "3E 9C 01 00 DB", RS485_STOP, 0x81);
  check_picked_losses ("haitai-rs485", "3E 00 01 2F 00 40 35", "3E 00 01 56 02 E8 03 47 4A", 0x56);
}

static void
test_unplug (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (GError) error = NULL;
  SbFrame frame;

  rig_send (rig, CAN_STOP);
  rig_wait (rig, MS);
  sb_sim_bench_unplug (rig->bench);
  g_assert_null (sb_sim_link_new (rig->bench, rig->clock, 0, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_NOT_FOUND);
  g_clear_error (&error);

  sb_sim_bench_replug (rig->bench);
  assert_text (rig_receive (rig, MS), CAN_STOP);
  g_assert_cmpint (sb_link_receive (rig->link, &frame, SB_FOREVER, &error), ==, SB_RECEIVE_LOST);
  g_assert_error (error, SB_ERROR, SB_ERROR_LINK_LOST);
  sb_link_free (rig->link);
  rig->link = sb_sim_link_new (rig->bench, rig->clock, 0, NULL);
  assert_echoed (rig, CAN_STOP);
}

static void
test_queue_drains_on_closing (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) log = NULL;
  SbFrame stop = frame_from_text (CAN_STOP);
  guint sent = 0;

  sb_sim_bench_start_log (rig->bench);
  while (sb_link_send (rig->link, &stop, &error))
    sent++;
  g_assert_error (error, SB_ERROR, SB_ERROR_QUEUE_FULL);
  g_clear_pointer (&rig->link, sb_link_free);
  g_assert_cmpuint (rig_state (rig).commands, ==, sent);
  log = sb_sim_bench_take_log (rig->bench);
  g_assert_cmpuint (log->len, ==, sent);
}

static void
test_other_nodes (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  SbFrame off = frame_from_text ("141: 80 00 00 00 00 00 00 00");

  sb_sim_bench_inject (rig->bench, &off);
  assert_text (rig_receive (rig, MS), "141: 80 00 00 00 00 00 00 00");
  assert_text (rig_receive (rig, MS), "141: 80 00 00 00 00 00 00 00");
  sb_sim_bench_set_other_controller (rig->bench, 10 * MS);
  for (guint i = 0; i < 3; i++)
    {
      assert_text (rig_receive (rig, 10 * MS), "141: 9C 00 00 00 00 00 00 00");
      assert_text (rig_receive (rig, MS), "141: 9C 1E 00 00 00 00 00 00");
    }
}

static void
test_refusals (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (SbClock) other_clock = sb_clock_new_simulated ();
  g_autoptr (GError) error = NULL;

  g_assert_null (sb_sim_bench_add (rig->bench, 33, "lk-can", NULL));
  g_assert_null (sb_sim_bench_add (rig->bench, 2, "lk-rs485", NULL));
  g_assert_null (sb_sim_bench_add (rig->bench, 2, "stepper", NULL));
  g_assert_null (sb_sim_link_new (rig->bench, other_clock, 0, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_BUSY);
}

static void
test_noise_is_seeded (void)
{
  g_autoptr (Rig) first = rig_new_on (sb_sim_bench_new_builtin (SB_MEDIUM_CAN));
  g_autoptr (Rig) second = rig_new_on (sb_sim_bench_new_builtin (SB_MEDIUM_CAN));

  for (guint i = 0; i < 20; i++)
    {
      g_autofree char *reply = rig_ask (first, "141: 9C 00 00 00 00 00 00 00");

      assert_reply (second, "141: 9C 00 00 00 00 00 00 00", reply);
    }
}

/* Every command byte, with random data, must leave the physics finite. */
static void
test_any_can_request (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  const char *kind;
  SbMedium medium;

  for (guint k = 0; (kind = sb_sim_kind_get_name (k)) != NULL; k++)
    {
      g_autoptr (Rig) rig = rig_new (kind);

      g_assert_nonnull (sb_sim_kind_get_description (kind));
      g_assert_true (sb_sim_kind_get_medium (kind, &medium, NULL));
      for (guint i = 0; i < 1024 && medium == SB_MEDIUM_CAN; i++)
        {
          SbFrame frame = { .can_id = 0x141, .length = 8, .data = { i, i / 256 + 0x0A } };

          for (guint byte = 2; byte < 8; byte++)
            frame.data[byte] = g_rand_int (random);
          g_assert_true (sb_link_send (rig->link, &frame, NULL));
          rig_wait (rig, MS);
        }
      g_assert_cmpfloat (ABS (rig_state (rig).speed_dps), <, 20000);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/wire/can-timing", test_can_timing);
  g_test_add_func ("/sim/wire/rs485-timing", test_rs485_timing);
  g_test_add_func ("/sim/wire/bitrates", test_bitrates);
  g_test_add_func ("/sim/wire/shared-id", test_shared_id);
  g_test_add_func ("/sim/wire/collisions", test_collisions);
  g_test_add_func ("/sim/wire/reply-faults", test_reply_faults);
  g_test_add_func ("/sim/wire/request-loss", test_request_loss);
  g_test_add_func ("/sim/wire/picked-losses", test_picked_losses);
  g_test_add_func ("/sim/wire/unplug", test_unplug);
  g_test_add_func ("/sim/wire/queue-drains-on-closing", test_queue_drains_on_closing);
  g_test_add_func ("/sim/wire/other-nodes", test_other_nodes);
  g_test_add_func ("/sim/wire/refusals", test_refusals);
  g_test_add_func ("/sim/wire/noise-is-seeded", test_noise_is_seeded);
  g_test_add_func ("/sim/wire/any-can-request", test_any_can_request);
  return g_test_run ();
}
