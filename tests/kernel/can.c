#include "tests/kernel/guest.h"

#include <fcntl.h>
#include <linux/can.h>
#include <linux/can/error.h>
#include <linux/sockios.h>
#include <linux/tty.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define REQUEST "141: 9A 00 00 00 00 00 00 00"
#define REPLY "141: 9A 24 08 13 00 00 00 00"

static SbClock *real_clock;

static SbLinkHealth
get_health (SbLink *link)
{
  SbLinkHealth health;

  sb_link_get_health (link, &health);
  return health;
}

static void
assert_talk (SbLink *host, SbLink *motor)
{
  send_text (host, REQUEST);
  assert_receives (motor, REQUEST);
  send_text (motor, REPLY);
  assert_receives (host, REPLY);
  assert_receives_nothing (host);
  assert_receives_nothing (motor);
}

/* The kernel's own view of the wire, so that a mistake in the link cannot cancel itself. */
static int
open_raw_socket (const char *name)
{
  struct sockaddr_can address = { .can_family = AF_CAN, .can_ifindex = if_nametoindex (name) };
  int fd = socket (PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW);

  g_assert_no_errno (bind (fd, (struct sockaddr *) &address, sizeof address));
  return fd;
}

static void
test_adapters (void)
{
  g_autoptr (GPtrArray) adapters = NULL;

  shell ("ip link set can1 up type can bitrate 250000");
  adapters = sb_adapters_list ();
  g_assert_cmpstr (find_adapter (adapters, "can:can0@1000000")->problem, ==,
                   "can0 is down; run: sudo ip link set can0 up type can bitrate 1000000");
  g_assert_cmpstr (find_adapter (adapters, "can:can1@250000")->description, ==,
                   "kvaser_pci, 250 kbit/s, up");
  g_assert_null (find_adapter (adapters, "can:can1@250000")->problem);
  g_assert_null (find_adapter (adapters, "can:vcan0")->problem);
}

static void
test_virtual (void)
{
  g_autoptr (SbLink) host = open_link (real_clock, "can:vcan0");
  g_autoptr (SbLink) motor = open_link (real_clock, "can:vcan0@500000");

  assert_talk (host, motor);
  g_assert_cmpuint (motor->bitrate, ==, 0);
  g_assert_cmpint (get_health (host).state, ==, SB_CAN_STATE_UNKNOWN);
  g_assert_cmpint (get_health (host).ack, ==, SB_ACK_UNKNOWN);
  g_assert_false (get_health (host).has_counters);
}

static void
test_frame_kinds (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "can:vcan0");
  const SbFrame sent = { .can_id = 0x1ABCDEF0, .flags = SB_FRAME_EXTENDED | SB_FRAME_REMOTE };
  int fd = open_raw_socket ("vcan0");
  struct can_frame wire;
  SbFrame frame;

  g_assert_true (sb_link_send (link, &sent, NULL));
  read_bytes (fd, &wire, sizeof wire);
  g_assert_cmphex (wire.can_id, ==, 0x1ABCDEF0 | CAN_EFF_FLAG | CAN_RTR_FLAG);
  write_bytes (fd, &wire, sizeof wire);
  frame = receive_frame (link);
  g_assert_true (sb_frame_equal (&frame, &sent));

  wire = (struct can_frame){ .can_id = CAN_ERR_FLAG | CAN_ERR_ACK, .can_dlc = CAN_ERR_DLC };
  write_bytes (fd, &wire, sizeof wire);
  g_assert_cmpuint (receive_frame (link).flags, ==, SB_FRAME_ERROR);
  g_assert_cmpint (get_health (link).ack, ==, SB_ACK_MISSING);
  close (fd);
}

static void
test_bitrate (void)
{
  g_autoptr (SbLink) host = NULL;
  g_autoptr (SbLink) motor = NULL;
  g_autoptr (SbLink) same_rate = NULL;
  g_autoptr (SbLink) any_rate = NULL;

  shell (
      "ip link set can0 down; ip link set can1 down; ip link set can1 up type can bitrate 250000");
  host = open_link (real_clock, "can:can0@500000");
  motor = open_link (real_clock, "can:can1@500000");
  shell ("[[ $(ip -d link show up | grep -c 'bitrate 500000') == 2 ]]");
  shell ("[[ $(ip -d link show up | grep -c 'restart-ms 100') == 2 ]]");
  g_assert_cmpint (get_health (host).ack, ==, SB_ACK_UNKNOWN);

  /* Restarting the interface for these would cut off the first link. */
  same_rate = open_link (real_clock, "can:can0@500000");
  any_rate = open_link (real_clock, "can:can0");
  g_assert_cmpuint (same_rate->bitrate, ==, 500000);
  g_assert_cmpuint (any_rate->bitrate, ==, 500000);

  assert_talk (host, motor);
  g_assert_cmpint (get_health (host).state, ==, SB_CAN_STATE_ACTIVE);
  g_assert_cmpint (get_health (host).ack, ==, SB_ACK_SEEN);
  g_assert_true (get_health (host).has_counters);
}

static void
test_restart_delay_is_kept (void)
{
  shell ("ip link set can0 down; ip link set can0 type can restart-ms 30");
  sb_link_free (open_link (real_clock, "can:can0@500000"));
  shell ("ip -d link show can0 up | grep -q 'restart-ms 30'");
}

static void
test_impossible_bitrate (void)
{
  shell ("ip link set can0 down; ip link set can0 up type can bitrate 250000");
  assert_open_fails (SB_ERROR_UNSUPPORTED, "can0 cannot run at 940 kbit/s*", "can:can0@940000");
  shell ("ip -d link show can0 up | grep -q 'bitrate 250000'");
}

static void
test_unprivileged (void)
{
  shell (
      "ip link set can0 down; ip link set can1 down; ip link set can1 up type can bitrate 250000");
  set_privileged (FALSE);
  assert_open_fails (SB_ERROR_PERMISSION,
                     "can0 is down*run: sudo ip link set can0 up type can bitrate 500000",
                     "can:can0@500000");
  assert_open_fails (SB_ERROR_PERMISSION,
                     "*run: sudo ip link set can1 down && "
                     "sudo ip link set can1 up type can bitrate 500000",
                     "can:can1@500000");
  sb_link_free (open_link (real_clock, "can:can1@250000"));
  set_privileged (TRUE);
}

/* The emulated controllers succeed at every frame, even when alone. Holding frames in the queue
 * shows a socket the same as a lone controller does: no confirmation, then no room. */
static void
test_nothing_acknowledges (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "can:can0@500000");
  g_autoptr (GError) error = NULL;
  SbFrame frame = frame_from_text (REQUEST);

  shell ("tc qdisc add dev can0 root netem delay 200s limit 10");
  for (int i = 0; i < 10; i++)
    send_text (link, REQUEST);
  g_assert_false (sb_link_send (link, &frame, &error));
  assert_message (error, SB_ERROR_QUEUE_FULL, "*not leaving can0*power*");
  assert_receives_nothing (link);
  g_assert_cmpint (get_health (link).ack, ==, SB_ACK_MISSING);

  shell ("tc qdisc del dev can0 root");
  send_text (link, REQUEST);
  for (int i = 0; i < 100 && get_health (link).ack != SB_ACK_SEEN; i++)
    assert_receives_nothing (link);
  g_assert_cmpint (get_health (link).ack, ==, SB_ACK_SEEN);
}

/* The emulated controllers never go bus-off, but Linux's slcan driver does when its adapter says
 * so. This makes "serial0" of the terminal, for as long as the descriptor is open. */
static int
attach_slcan (const Terminal *terminal)
{
  int fd = open (terminal->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  g_autofree char *rename = NULL;
  char name[IF_NAMESIZE];

  g_assert_no_errno (ioctl (fd, TIOCSETD, &(int){ N_SLCAN }));
  g_assert_no_errno (ioctl (fd, SIOCGIFNAME, name));
  rename = g_strdup_printf ("ip link set %s name serial0 && ip link set serial0 up", name);
  shell (rename);
  return fd;
}

static void
go_bus_off (const Terminal *terminal)
{
  write_bytes (terminal->master, "sb256256\r", 9);
}

static void
assert_recovered (const Terminal *terminal, guint n_bus_offs)
{
  char line[9] = "";

  send_text (terminal->link, "141: 81");
  read_bytes (terminal->master, line, sizeof line - 1);
  g_assert_cmpstr (line, ==, "t141181\r");
  write_bytes (terminal->master, "t1411AA\r", 8);
  assert_receives (terminal->link, "141: AA");
  g_assert_cmpint (get_health (terminal->link).state, ==, SB_CAN_STATE_ACTIVE);
  g_assert_cmpuint (get_health (terminal->link).n_bus_offs, ==, n_bus_offs);
}

static void
test_bus_off_heard (Terminal *terminal, gconstpointer data)
{
  int fd = attach_slcan (terminal);

  terminal->link = open_link (terminal->clock, "can:serial0");
  assert_recovered (terminal, 0);
  go_bus_off (terminal);
  g_assert_cmphex (receive_frame (terminal->link).can_id & CAN_ERR_BUSOFF, !=, 0);
  g_assert_cmpint (get_health (terminal->link).state, ==, SB_CAN_STATE_ACTIVE);
  assert_recovered (terminal, 1);
  close (fd);
}

static void
test_bus_off_found (Terminal *terminal, gconstpointer data)
{
  int fd = attach_slcan (terminal);

  go_bus_off (terminal);
  shell ("for _ in {1..100}; do ip -d link show serial0 | grep -q BUS-OFF && exit; done; exit 1");
  terminal->link = open_link (terminal->clock, "can:serial0");
  assert_receives_nothing (terminal->link);
  g_assert_cmpint (get_health (terminal->link).state, ==, SB_CAN_STATE_BUS_OFF);

  set_privileged (FALSE);
  sb_link_send (terminal->link, &(SbFrame){ .can_id = 0x142 }, NULL);
  g_assert_cmpint (get_health (terminal->link).state, ==, SB_CAN_STATE_BUS_OFF);
  set_privileged (TRUE);
  g_usleep (G_USEC_PER_SEC / 2);
  tcflush (terminal->master, TCIFLUSH);
  assert_recovered (terminal, 1);
  close (fd);
}

static void
test_serial_gets_no_restart_delay (Terminal *terminal, gconstpointer data)
{
  const char *reader[] = { "/bin/cat", NULL };
  int fd = attach_slcan (terminal);
  GPid pid;

  /* The driver waits until its commands to the adapter have been read. */
  g_assert_true (g_spawn_async_with_fds (NULL, (char **) reader, NULL,
                                         G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_DO_NOT_REAP_CHILD,
                                         NULL, NULL, &pid, terminal->master, -1, -1, NULL));
  shell ("ip link set serial0 down");
  terminal->link = open_link (terminal->clock, "can:serial0@500000");
  shell ("ip -d link show serial0 up | grep -q 'restart-ms 0'");
  kill (pid, SIGKILL);
  waitpid (pid, NULL, 0);
  close (fd);
}

static void
test_downed (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "can:can0@500000");

  shell ("ip link set can0 down");
  assert_lost (link);
  assert_open_fails (SB_ERROR_FAILED,
                     "can0 is down; run: sudo ip link set can0 up type can bitrate 500000",
                     "can:can0");
}

static void
test_removed (void)
{
  g_autoptr (SbLink) host = NULL;
  g_autoptr (SbLink) motor = NULL;

  shell ("ip link add vcan1 up type vcan");
  host = open_link (real_clock, "can:vcan1");
  motor = open_link (real_clock, "can:vcan1");
  send_text (motor, REPLY);
  shell ("ip link del vcan1");

  assert_receives (host, REPLY);
  assert_lost (host);
  /* Sending takes the socket's error, which receiving must still report. */
  g_assert_false (sb_link_send (motor, &(SbFrame){ .can_id = 0x141 }, NULL));
  assert_lost (motor);
  assert_open_fails (SB_ERROR_NOT_FOUND, "*no interface vcan1*", "can:vcan1");
}

int
main (int argc, char **argv)
{
  g_autoptr (SbClock) clock = sb_clock_new_real ();

  guest_init (&argc, &argv);
  real_clock = clock;
  g_test_add_func ("/can/adapters", test_adapters);
  g_test_add_func ("/can/virtual", test_virtual);
  g_test_add_func ("/can/frame-kinds", test_frame_kinds);
  g_test_add_func ("/can/bitrate", test_bitrate);
  g_test_add_func ("/can/restart-delay-is-kept", test_restart_delay_is_kept);
  g_test_add_func ("/can/impossible-bitrate", test_impossible_bitrate);
  g_test_add_func ("/can/unprivileged", test_unprivileged);
  g_test_add_func ("/can/nothing-acknowledges", test_nothing_acknowledges);
  g_test_add_func ("/can/downed", test_downed);
  g_test_add_func ("/can/removed", test_removed);
  add_terminal_test ("/can/bus-off-heard", test_bus_off_heard);
  add_terminal_test ("/can/bus-off-found", test_bus_off_found);
  add_terminal_test ("/can/serial-gets-no-restart-delay", test_serial_gets_no_restart_delay);
  return g_test_run ();
}
