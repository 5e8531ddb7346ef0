#include "tests/sim/rig.h"

#include "proto/error.h"
#include "proto/link/open.h"
#include "proto/sim/server.h"

#include <pthread.h>

/* Only a failure waits this long. */
#define PATIENCE_US (20 * SECONDS)

typedef struct
{
  SbClock *clock;
  SbSimBench *bench;
  SbSimServer *server;
  pthread_t thread;
  GError *error;
} Served;

static void *
run (void *data)
{
  Served *self = data;

  sb_sim_server_run (self->server, &self->error);
  return NULL;
}

static void
serve (Served *self, SbMedium medium)
{
  *self = (Served){ sb_clock_new_real (), sb_sim_bench_new_builtin (medium) };
  self->server = sb_sim_server_new_pty (self->bench, self->clock, &self->error);
  g_assert_no_error (self->error);
  g_assert_cmpint (pthread_create (&self->thread, NULL, run, self), ==, 0);
}

/* Waits for the server to end, and returns its error. */
static GError *
finish (Served *self)
{
  pthread_join (self->thread, NULL);
  sb_sim_server_free (self->server);
  sb_sim_bench_unref (self->bench);
  sb_clock_free (self->clock);
  return self->error;
}

/* A new client sends a stop, and returns the reply. */
static char *
visit (Served *served, SbLinkKind kind, guint bitrate, const char *stop)
{
  g_autoptr (SbClock) clock = sb_clock_new_real ();
  g_autoptr (SbLink) link = NULL;
  SbAddress address = { kind, .bitrate = bitrate };
  Rig client = { clock };

  g_strlcpy (address.device, sb_sim_server_get_path (served->server), sizeof address.device);
  client.link = link = sb_link_open (&address, clock, NULL);
  g_assert_nonnull (link);
  rig_send (&client, stop);
  return rig_receive (&client, PATIENCE_US);
}

static void
check_clients (SbMedium medium, SbLinkKind kind, guint other_bitrate, const char *stop)
{
  SbSimMotor *motor;
  Served served;

  serve (&served, medium);
  motor = sb_sim_bench_get_motor (served.bench, 1);
  assert_text (visit (&served, kind, 0, stop), stop);
  g_assert_false (sb_sim_motor_get_state (motor).driven);
  g_assert_true (sb_sim_motor_set_bitrate (motor, other_bitrate));
  assert_text (visit (&served, kind, other_bitrate, stop), stop);
  sb_sim_server_quit (served.server);
  g_assert_null (finish (&served));
}

static void
test_slcan (void)
{
  check_clients (SB_MEDIUM_CAN, SB_LINK_SLCAN, 250000, "141: 81 00 00 00 00 00 00 00");
}

static void
test_rs485 (void)
{
  check_clients (SB_MEDIUM_RS485, SB_LINK_RS485, 1000000, "3E 81 01 00 C0");
}

static void
test_unplug (void)
{
  g_autoptr (GError) error = NULL;
  Served served;

  serve (&served, SB_MEDIUM_CAN);
  assert_text (visit (&served, SB_LINK_SLCAN, 0, "141: 81 00 00 00 00 00 00 00"),
               "141: 81 00 00 00 00 00 00 00");
  sb_sim_bench_unplug (served.bench);
  error = finish (&served);
  g_assert_error (error, SB_ERROR, SB_ERROR_LINK_LOST);
}

static void
test_quit_before_run (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (SbSimBench) bench = sb_sim_bench_new (SB_MEDIUM_CAN, 1);
  g_autoptr (SbSimServer) server =
      sb_sim_server_new_on_link (bench, g_steal_pointer (&rig->link), NULL);

  g_assert_null (sb_sim_server_get_path (server));
  sb_sim_server_quit (server);
  g_assert_true (sb_sim_server_run (server, NULL));
}

static void
test_wrong_medium (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (SbSimBench) bench = sb_sim_bench_new (SB_MEDIUM_RS485, 1);
  g_autoptr (GError) error = NULL;

  g_assert_null (sb_sim_server_new_on_link (bench, g_steal_pointer (&rig->link), &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/server/slcan", test_slcan);
  g_test_add_func ("/sim/server/rs485", test_rs485);
  g_test_add_func ("/sim/server/unplug", test_unplug);
  g_test_add_func ("/sim/server/quit-before-run", test_quit_before_run);
  g_test_add_func ("/sim/server/wrong-medium", test_wrong_medium);
  return g_test_run ();
}
