/* Transmit buffers, the CAN queue and bus-off. */
#include "tests/sim/rig.h"

#include "proto/error.h"

#define STOP "141: 81 00 00 00 00 00 00 00"
#define SPIN "141: A2 00 00 00 A0 8C 00 00" /* 360 dps */
#define QUEUE_FRAMES 11

static SbLinkHealth
get_health (Rig *rig)
{
  SbLinkHealth health;

  sb_link_get_health (rig->link, &health);
  return health;
}

static void
assert_queue_full (Rig *rig)
{
  g_autoptr (GError) error = NULL;
  SbFrame stop = frame_from_text (STOP);

  g_assert_false (sb_link_send (rig->link, &stop, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_QUEUE_FULL);
}

static void
reopen (Rig *rig)
{
  sb_link_free (rig->link);
  rig->link = sb_sim_link_new (rig->bench, rig->clock, 0, NULL);
}

static void
test_buffers (void)
{
  for (guint n_buffers = 1; n_buffers <= 3; n_buffers++)
    {
      g_autoptr (Rig) rig = rig_new ("lk-can");

      sb_sim_bench_set_transmit_buffers (rig->bench, n_buffers);
      for (guint i = 0; i < 5; i++)
        rig_send (rig, STOP);
      g_assert_cmpuint (rig->link->n_refused, ==, 0);
      rig_tell (rig, STOP);
      g_assert_cmpuint (rig_state (rig).commands, ==, n_buffers);
      g_assert_cmpuint (rig->link->n_refused, ==, 6 - n_buffers);

      for (guint i = 0; i < 6; i++)
        assert_echoed (rig, STOP);
      g_assert_cmpuint (rig->link->n_refused, ==, 6 - n_buffers);
    }
}

/* The queue is full of targets, and the stop behind them was dropped. */
static Rig *
new_stalled_rig (void)
{
  Rig *rig = rig_new ("lk-can");

  sb_sim_bench_set_can_queue (rig->bench, QUEUE_FRAMES);
  sb_sim_motor_set_powered (rig->motor, FALSE);
  for (guint i = 0; i < QUEUE_FRAMES; i++)
    assert_reply (rig, SPIN, "");
  assert_queue_full (rig);
  g_assert_cmpint (get_health (rig).ack, ==, SB_ACK_MISSING);
  return rig;
}

static void
test_queue_waits_for_a_boot (void)
{
  g_autoptr (Rig) rig = new_stalled_rig ();
  g_autofree char *reply = NULL;

  sb_sim_motor_cut_power (rig->motor, SECONDS);
  assert_text (rig_receive (rig, 999 * MS), "");
  reply = rig_receive (rig, 5 * MS);
  g_assert_true (g_str_has_prefix (reply, "141: A2"));
  rig_wait (rig, SECONDS);
  g_assert_cmpuint (rig_state (rig).commands, ==, QUEUE_FRAMES);
  g_assert_cmpint (get_health (rig).ack, ==, SB_ACK_SEEN);
}

static void
test_queue_outlasts_the_link (void)
{
  g_autoptr (Rig) rig = new_stalled_rig ();

  reopen (rig);
  assert_queue_full (rig);
  g_clear_pointer (&rig->link, sb_link_free);
  sb_sim_motor_set_powered (rig->motor, TRUE);
  sb_sim_bench_run_for (rig->bench, SECONDS);
  g_assert_cmpuint (rig_state (rig).commands, ==, QUEUE_FRAMES);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).speed_dps, 360, 5);
}

static void
test_unplug_empties_the_queue (void)
{
  for (guint closed = 0; closed <= 1; closed++)
    {
      g_autoptr (Rig) rig = new_stalled_rig ();

      if (closed)
        g_clear_pointer (&rig->link, sb_link_free);
      sb_sim_bench_unplug (rig->bench);
      sb_sim_bench_replug (rig->bench);
      sb_sim_motor_set_powered (rig->motor, TRUE);
      sb_sim_bench_run_for (rig->bench, SECONDS);
      g_assert_cmpuint (rig_state (rig).commands, ==, 0);
    }
}

static void
test_any_motor_acknowledges (void)
{
  g_autoptr (Rig) rig = new_stalled_rig ();

  sb_sim_bench_add (rig->bench, 2, "lk-can", NULL);
  rig_wait (rig, 10 * MS);
  sb_sim_motor_set_powered (rig->motor, TRUE);
  assert_echoed (rig, STOP);
  g_assert_cmpuint (rig_state (rig).commands, ==, 1);
}

static void
test_bus_off (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  SbFrame report;

  sb_sim_bench_plan_bus_off (rig->bench, 50 * MS, 100 * MS);
  assert_echoed (rig, STOP);
  g_assert_cmpuint (get_health (rig).n_bus_offs, ==, 0);
  g_assert_cmpint (sb_link_receive (rig->link, &report, SECONDS, NULL), ==, SB_RECEIVE_FRAME);
  g_assert_cmpint (report.time_us, ==, 50 * MS);
  g_assert_cmpuint (report.flags, ==, SB_FRAME_ERROR);
  g_assert_cmpint (get_health (rig).state, ==, SB_CAN_STATE_BUS_OFF);
  assert_reply (rig, SPIN, "");

  rig_wait (rig, 80 * MS);
  assert_echoed (rig, STOP);
  g_assert_cmpint (get_health (rig).state, ==, SB_CAN_STATE_ACTIVE);
  g_assert_cmpuint (get_health (rig).n_bus_offs, ==, 1);
  g_assert_cmpuint (rig_state (rig).commands, ==, 2);
}

static void
test_lasting_bus_off (void)
{
  g_autoptr (Rig) rig = new_stalled_rig ();

  sb_sim_bench_plan_bus_off (rig->bench, 0, SB_FOREVER);
  sb_sim_motor_set_powered (rig->motor, TRUE);
  reopen (rig);
  sb_sim_bench_set_other_controller (rig->bench, 10 * MS);
  assert_text (rig_receive (rig, SECONDS), "");
  g_assert_cmpint (get_health (rig).state, ==, SB_CAN_STATE_BUS_OFF);

  sb_sim_bench_set_other_controller (rig->bench, 0);
  rig_wait (rig, MS);
  sb_sim_bench_plan_bus_off (rig->bench, 0, 0);
  assert_echoed (rig, STOP);
  g_assert_cmpuint (rig_state (rig).commands, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/adapter/buffers", test_buffers);
  g_test_add_func ("/sim/adapter/queue-waits-for-a-boot", test_queue_waits_for_a_boot);
  g_test_add_func ("/sim/adapter/queue-outlasts-the-link", test_queue_outlasts_the_link);
  g_test_add_func ("/sim/adapter/unplug-empties-the-queue", test_unplug_empties_the_queue);
  g_test_add_func ("/sim/adapter/any-motor-acknowledges", test_any_motor_acknowledges);
  g_test_add_func ("/sim/adapter/bus-off", test_bus_off);
  g_test_add_func ("/sim/adapter/lasting-bus-off", test_lasting_bus_off);
  return g_test_run ();
}
