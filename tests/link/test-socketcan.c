/* What needs no CAN in the kernel. The rest is in tests/kernel. */
#include "proto/link/can-ack.h"
#include "proto/link/can-interface.h"
#include "proto/link/can-recovery.h"
#include "tests/link/support.h"

#include <linux/can.h>
#include <linux/can/error.h>
#include <sys/socket.h>
#include <unistd.h>

static const SbLinkHealth no_counters = { 0 };

static void
test_not_can (void)
{
  assert_open_fails (SB_ERROR_REFUSED, "lo is not a CAN interface*buses*", "can:lo");
}

static void
test_missing (void)
{
  int fd = socket (PF_CAN, SOCK_RAW, CAN_RAW);

  if (fd < 0)
    assert_open_fails (SB_ERROR_UNSUPPORTED, "*no SocketCAN*slcan:*", "can:no-such-can");
  else
    {
      assert_open_fails (SB_ERROR_NOT_FOUND, "*no interface no-such-can*", "can:no-such-can");
      close (fd);
    }
}

static void
assert_command (SbCanInterface interface, guint bitrate, const char *expected)
{
  g_autofree char *command = sb_can_interface_format_command (&interface, bitrate);

  g_assert_cmpstr (command, ==, expected);
}

static void
test_commands (void)
{
  assert_command ((SbCanInterface){ "vcan0" }, 500000, "sudo ip link set vcan0 up");
  assert_command ((SbCanInterface){ "can0", .has_controller = TRUE }, 0,
                  "sudo ip link set can0 up type can bitrate 1000000");
  assert_command ((SbCanInterface){ "can0", .has_controller = TRUE, .bitrate = 250000 }, 0,
                  "sudo ip link set can0 up type can bitrate 250000");
  assert_command ((SbCanInterface){ "can1", .has_controller = TRUE, .is_up = TRUE }, 500000,
                  "sudo ip link set can1 down && sudo ip link set can1 up type can bitrate 500000");
}

static void
test_ack_by_confirmation (void)
{
  SbCanAck ack = { 0 };

  sb_can_ack_note_idle (&ack, 1000000);
  sb_can_ack_note_sent (&ack, 1000000);
  sb_can_ack_note_idle (&ack, 1005000);
  g_assert_cmpint (sb_can_ack_classify (&ack, &no_counters), ==, SB_ACK_UNKNOWN);

  /* Sending more does not restart the wait. */
  sb_can_ack_note_sent (&ack, 1025000);
  sb_can_ack_note_idle (&ack, 1030000);
  g_assert_cmpint (sb_can_ack_classify (&ack, &no_counters), ==, SB_ACK_MISSING);

  sb_can_ack_note_confirmed (&ack);
  sb_can_ack_note_idle (&ack, 9000000);
  g_assert_cmpint (sb_can_ack_classify (&ack, &no_counters), ==, SB_ACK_SEEN);
}

static SbAck
classify_report (guint32 kind, guint8 location)
{
  SbCanAck ack = { 0 };

  sb_can_ack_note_error (&ack, &(SbFrame){ .can_id = kind, .data = { [3] = location } });
  return sb_can_ack_classify (&ack, &no_counters);
}

static void
test_ack_by_report (void)
{
  g_assert_cmpint (classify_report (CAN_ERR_ACK, 0), ==, SB_ACK_MISSING);
  g_assert_cmpint (classify_report (CAN_ERR_PROT, CAN_ERR_PROT_LOC_ACK), ==, SB_ACK_MISSING);
  g_assert_cmpint (classify_report (CAN_ERR_PROT, CAN_ERR_PROT_LOC_DATA), ==, SB_ACK_UNKNOWN);
}

static void
test_ack_by_counter (void)
{
  SbLinkHealth health = { .has_counters = TRUE, .tx_errors = 128 };
  SbCanAck ack = { 0 };

  sb_can_ack_note_confirmed (&ack);
  g_assert_cmpint (sb_can_ack_classify (&ack, &health), ==, SB_ACK_MISSING);
  health.tx_errors = 127;
  g_assert_cmpint (sb_can_ack_classify (&ack, &health), ==, SB_ACK_SEEN);
}

static void
report (SbCanRecovery *recovery, guint32 kind, gint64 time_us)
{
  sb_can_recovery_note_error (recovery, &(SbFrame){ time_us, kind, SB_FRAME_ERROR });
}

static void
test_bus_offs_are_counted_once (void)
{
  SbCanRecovery recovery = { 0 };

  report (&recovery, CAN_ERR_ACK, 0);
  g_assert_false (sb_can_recovery_take_turn (&recovery, 0));
  sb_can_recovery_note_state (&recovery, SB_CAN_STATE_BUS_OFF, 0);
  report (&recovery, CAN_ERR_BUSOFF, 0);
  g_assert_cmpuint (recovery.n_bus_offs, ==, 1);

  report (&recovery, CAN_ERR_RESTARTED, 0);
  g_assert_false (sb_can_recovery_take_turn (&recovery, 0));
  report (&recovery, CAN_ERR_BUSOFF, 0);
  sb_can_recovery_note_state (&recovery, SB_CAN_STATE_ACTIVE, 0);
  g_assert_false (sb_can_recovery_take_turn (&recovery, 0));
  g_assert_cmpuint (recovery.n_bus_offs, ==, 2);
}

static void
test_restarts_are_spaced (void)
{
  SbCanRecovery recovery = { 0 };
  guint n_turns = 0;

  /* As at a wrong bit rate, where each restart ends in a new bus-off. */
  for (gint64 now_us = 0; now_us < G_USEC_PER_SEC; now_us += 1000)
    {
      report (&recovery, CAN_ERR_BUSOFF, now_us);
      if (sb_can_recovery_take_turn (&recovery, now_us))
        {
          g_assert_cmpint (now_us, ==, n_turns++ * 250000);
          sb_can_recovery_note_state (&recovery, SB_CAN_STATE_ACTIVE, now_us);
        }
    }
  g_assert_cmpuint (n_turns, ==, 4);
}

static void
test_kernel_restarts_first (void)
{
  SbCanRecovery prompt = { .restart_ms = 100 };
  SbCanRecovery slow = { .restart_ms = 60000 };

  report (&prompt, CAN_ERR_BUSOFF, 0);
  g_assert_false (sb_can_recovery_take_turn (&prompt, 120000));
  g_assert_true (sb_can_recovery_take_turn (&prompt, 200000));
  report (&slow, CAN_ERR_BUSOFF, 0);
  g_assert_true (sb_can_recovery_take_turn (&slow, 250000));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/socketcan/not-can", test_not_can);
  g_test_add_func ("/socketcan/missing", test_missing);
  g_test_add_func ("/socketcan/commands", test_commands);
  g_test_add_func ("/socketcan/ack-by-confirmation", test_ack_by_confirmation);
  g_test_add_func ("/socketcan/ack-by-report", test_ack_by_report);
  g_test_add_func ("/socketcan/ack-by-counter", test_ack_by_counter);
  g_test_add_func ("/socketcan/bus-offs-are-counted-once", test_bus_offs_are_counted_once);
  g_test_add_func ("/socketcan/restarts-are-spaced", test_restarts_are_spaced);
  g_test_add_func ("/socketcan/kernel-restarts-first", test_kernel_restarts_first);
  return g_test_run ();
}
