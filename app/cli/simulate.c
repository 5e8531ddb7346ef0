#include "app/cli/commands.h"

#include "proto/link/open.h"
#include "proto/sim/server.h"

#include <signal.h>
#include <stdio.h>

#define SEED 1

static char *place;
static GStrv motor_specs;
static char *latency_text;
static char *rate_text;
static gboolean moving;
static gboolean echo;
static SbSimServer *_Atomic running_server;

static void
on_signal (int number)
{
  SbSimServer *server = running_server;

  if (server != NULL)
    sb_sim_server_quit (server);
}

static gboolean
add_motor (SbSimBench **bench, const char *spec, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (spec, -1);
  g_auto (GStrv) parts = g_strsplit (lower, ":", 2);
  SbSimMotor *motor;
  SbMedium medium;
  guint64 id;

  if (g_strv_length (parts) != 2 ||
      !g_ascii_string_to_unsigned (parts[0], 10, SB_MOTOR_ID_MIN, SB_MOTOR_ID_MAX, &id, NULL))
    return SB_REFUSE (
        error, _ ("“%s” is not a motor. Give an ID from 1 to 32 and a protocol, such as 1:lk-can."),
        spec);
  if (!sb_sim_kind_get_medium (parts[1], &medium, error))
    return FALSE;
  if (*bench == NULL)
    *bench = sb_sim_bench_new (medium, SEED);
  motor = sb_sim_bench_add (*bench, id, parts[1], error);
  if (motor != NULL && moving)
    sb_sim_motor_exercise (motor);
  return motor != NULL;
}

static SbSimBench *
make_bench (GError **error)
{
  g_autoptr (SbSimBench) bench = NULL;
  double latency_ms = 0;

  if (!cli_parse_number ("--latency", latency_text, 0, 1000, &latency_ms, error))
    return NULL;
  for (guint i = 0; motor_specs != NULL && motor_specs[i] != NULL; i++)
    if (!add_motor (&bench, motor_specs[i], error))
      return NULL;
  if (bench == NULL)
    bench = sb_sim_bench_new_builtin (SB_MEDIUM_CAN);
  sb_sim_bench_set_latency (bench, (gint64) (latency_ms * 1000));
  sb_sim_bench_set_echo (bench, echo);
  return g_steal_pointer (&bench);
}

static gboolean
set_bitrate (SbSimBench *bench, guint bitrate, GError **error)
{
  return bitrate == 0 || sb_sim_bench_set_bitrate (bench, bitrate) ||
         SB_REFUSE (error,
                    _ ("The simulated motors cannot run at %u bit/s. Give a rate that they have, "
                       "as in can:can0@1000000."),
                    bitrate);
}

static SbSimServer *
open_pty (SbSimBench *bench, SbClock *clock, char **bus, GError **error)
{
  SbMedium medium = sb_sim_bench_get_medium (bench);
  double bitrate = sb_medium_list_bitrates (medium)[0];
  SbSimServer *server;

  if (!cli_parse_number ("--bitrate", rate_text, 1, 1e7, &bitrate, error) ||
      (rate_text != NULL && !set_bitrate (bench, (guint) bitrate, error)))
    return NULL;
  server = sb_sim_server_new_pty (bench, clock, error);
  if (server != NULL)
    *bus = g_strdup_printf ("%s:%s@%u", medium == SB_MEDIUM_CAN ? "slcan" : "rs485",
                            sb_sim_server_get_path (server), (guint) bitrate);
  return server;
}

static SbSimServer *
open_server (SbSimBench *bench, SbClock *clock, char **bus, GError **error)
{
  SbMedium medium = sb_sim_bench_get_medium (bench);
  SbAddress address;
  SbLink *link;

  if (g_strcmp0 (place, "pty") == 0)
    return open_pty (bench, clock, bus, error);
  if (place == NULL || !g_str_has_prefix (place, "can:") || medium != SB_MEDIUM_CAN)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("Give --on pty, or for CAN motors an interface such as --on can:vcan0."));
      return NULL;
    }
  if (!sb_address_parse (&address, place, error) ||
      (link = sb_link_open (&address, clock, error)) == NULL)
    return NULL;
  if (!set_bitrate (bench, link->bitrate, error))
    {
      sb_link_free (link);
      return NULL;
    }
  *bus = sb_address_to_string (&address);
  return sb_sim_server_new_on_link (bench, link, error);
}

static gboolean
run (Cli *cli, GError **error)
{
  const struct sigaction action = { .sa_handler = on_signal };
  g_autoptr (SbClock) clock = sb_clock_new_real ();
  g_autoptr (SbSimBench) bench = make_bench (error);
  g_autofree char *bus = NULL;
  g_autoptr (SbSimServer) server = bench != NULL ? open_server (bench, clock, &bus, error) : NULL;
  gboolean served;

  if (server == NULL)
    return FALSE;
  running_server = server;
  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);
  sigaction (SIGHUP, &action, NULL);
  /* Scripts read the first line, with or without --json. */
  cli->typed.json = FALSE;
  cli_print (cli, "%s", bus);
  cli_say (_ ("Serving simulated motors until Ctrl+C."));
  served = sb_sim_server_run (server, error);
  running_server = NULL;
  return served;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("on",
            &place,
            N_ ("“pty” for a pseudo-terminal, or a SocketCAN interface"),
            "pty|can:IFACE"),
  { "motor", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &motor_specs,
    N_ ("Add a motor; without any, the built-in CAN bench is served"), N_ ("ID:PROTOCOL") },
  CLI_FLAG ("moving", &moving, N_ ("Start the motors stepping through speeds")),
  CLI_TEXT ("latency",
            &latency_text,
            N_ ("Hold each reply this long, as a USB adapter does"),
            "MS"),
  CLI_TEXT ("bitrate", &rate_text, N_ ("The motors’ bit rate on the pseudo-terminal"), "RATE"),
  CLI_FLAG ("echo", &echo, N_ ("On RS485, return each request to its sender")),
  { 0 },
};

const CliCommand cli_simulate_command = {
  "simulate",
  "--on pty|can:IFACE [--motor ID:PROTOCOL]…",
  N_ ("Serve simulated motors to other programs"),
  N_ ("The first line printed is the value to give to --bus.\n\n  servobench-cli simulate --on pty "
      "--motor 1:lk-rs485 --motor 2:haitai-rs485"),
  0,
  entries,
  .run = run,
};
