#include "app/cli/commands.h"

#include "proto/link/open.h"
#include "proto/sim/server.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>

#define DAY_S 86400
/* A usual full scale of a drive's current, which is what a glitch reads as. */
#define SPIKE_A 32

typedef enum
{
  SEED,
  LATENCY_MS,
  LOST_REPLIES_PCT,
  LOST_REQUESTS_PCT,
  TX_BUFFERS,
  QUEUE_FRAMES,
  BUS_OFF_AT_S,
  BUS_OFF_FOR_S,
  NOISE_DPS,
  RIPPLE_PCT,
  BLIP_DPS,
  SPIKES_PCT,
  STALE_ANGLES_PCT,
  RATIO,
  LOAD_NM,
  GRAVITY_NM,
  STOP_MIN_DEG,
  STOP_MAX_DEG,
  BROWN_OUT_AT_S,
  BROWN_OUT_EVERY_S,
  BROWN_OUT_FOR_S,
  N_NUMBERS,
} Number;

static const struct
{
  const char *option;
  double min;
  double max;
  double usual;
  gboolean is_whole;
  gboolean needs_can;
} ranges[N_NUMBERS] = {
  [SEED] = { "--seed", 0, G_MAXUINT32, 1, .is_whole = TRUE },
  [LATENCY_MS] = { "--latency", 0, 1000 },
  [LOST_REPLIES_PCT] = { "--lose-replies", 0, 100 },
  [LOST_REQUESTS_PCT] = { "--lose-requests", 0, 100 },
  [TX_BUFFERS] = { "--tx-buffers", 1, 64, .is_whole = TRUE, .needs_can = TRUE },
  [QUEUE_FRAMES] = { "--can-queue", 1, 1000, .is_whole = TRUE, .needs_can = TRUE },
  [BUS_OFF_AT_S] = { "--bus-off-at", 0, DAY_S, .needs_can = TRUE },
  [BUS_OFF_FOR_S] = { "--bus-off-for", 0.001, DAY_S, 0.1, .needs_can = TRUE },
  [NOISE_DPS] = { "--noise", 0, 1000 },
  [RIPPLE_PCT] = { "--ripple", 0, 100 },
  [BLIP_DPS] = { "--blips", 0, 1000 },
  [SPIKES_PCT] = { "--spikes", 0, 100 },
  [STALE_ANGLES_PCT] = { "--stale-angles", 0, 100 },
  [RATIO] = { "--ratio", 1, 1000, 1 },
  [LOAD_NM] = { "--load", -100, 100 },
  [GRAVITY_NM] = { "--gravity", 0, 100 },
  [STOP_MIN_DEG] = { "--hard-stop-min", -1e6, 0, -INFINITY },
  [STOP_MAX_DEG] = { "--hard-stop-max", 0, 1e6, INFINITY },
  [BROWN_OUT_AT_S] = { "--brown-out-at", 0, DAY_S },
  [BROWN_OUT_EVERY_S] = { "--brown-out-every", 0.01, DAY_S },
  [BROWN_OUT_FOR_S] = { "--brown-out-for", 0.001, DAY_S, 0.15 },
};

static char *place;
static GStrv motor_specs;
static char *texts[N_NUMBERS];
static char *rate_text;
static gboolean moving;
static gboolean echo;
static gboolean unique;
static gboolean never_turns;
static gboolean wrap_speed;
static SbSimServer *_Atomic running_server;

static void
on_signal (int number)
{
  SbSimServer *server = running_server;

  if (server != NULL)
    sb_sim_server_quit (server);
}

static gboolean
is_given (Number number)
{
  return texts[number] != NULL;
}

static gint64
to_us (double seconds)
{
  return llround (seconds * G_USEC_PER_SEC);
}

static gboolean
refuse_alone (Number number, Number needed, GError **error)
{
  return SB_REFUSE (error, _ ("%s needs %s."), ranges[number].option, ranges[needed].option);
}

static gboolean
check_order (const double *numbers, Number lower, Number higher, GError **error)
{
  return numbers[lower] < numbers[higher] ||
         SB_REFUSE (error, _ ("%s must be more than %s, which is %.10g."), ranges[higher].option,
                    ranges[lower].option, numbers[lower]);
}

static gboolean
parse_numbers (double numbers[N_NUMBERS], GError **error)
{
  for (Number i = 0; i < N_NUMBERS; i++)
    {
      g_autofree char *text = g_strdup (texts[i]);

      numbers[i] = ranges[i].usual;
      /* "6:1" is made a number first, so that its range is checked like any other. */
      if (i == RATIO && text != NULL && sb_parse_ratio (text, &numbers[i], NULL))
        {
          g_free (text);
          text = sb_format_number (numbers[i]);
        }
      if (!cli_parse_number (ranges[i].option, text, ranges[i].min, ranges[i].max, &numbers[i],
                             error))
        return FALSE;
      if (ranges[i].is_whole && numbers[i] != floor (numbers[i]))
        return SB_REFUSE (error, _ ("%s takes a whole number."), ranges[i].option);
    }

  if (is_given (BUS_OFF_FOR_S) && !is_given (BUS_OFF_AT_S))
    return refuse_alone (BUS_OFF_FOR_S, BUS_OFF_AT_S, error);
  if (is_given (BROWN_OUT_FOR_S) && !is_given (BROWN_OUT_AT_S) && !is_given (BROWN_OUT_EVERY_S))
    return refuse_alone (BROWN_OUT_FOR_S, BROWN_OUT_AT_S, error);
  return (!is_given (BROWN_OUT_EVERY_S) ||
          check_order (numbers, BROWN_OUT_FOR_S, BROWN_OUT_EVERY_S, error)) &&
         check_order (numbers, STOP_MIN_DEG, STOP_MAX_DEG, error);
}

static gboolean
add_motor (SbSimBench **bench, const char *spec, guint32 seed, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (spec, -1);
  g_auto (GStrv) parts = g_strsplit (lower, ":", 2);
  SbIdRange range = sb_protocols_get_ids (NULL);
  SbSimMotor *motor;
  SbMedium medium;
  guint64 id;

  if (g_strv_length (parts) != 2 ||
      !g_ascii_string_to_unsigned (parts[0], 10, range.min, range.max, &id, NULL))
    return SB_REFUSE (
        error, _ ("“%s” is not a motor. Give an ID from %u to %u and a protocol, such as 1:%s."),
        spec, range.min, range.max, sb_sim_kind_get_name (0));
  if (!sb_sim_kind_get_medium (parts[1], &medium, error))
    return FALSE;
  if (*bench == NULL)
    *bench = sb_sim_bench_new (medium, seed);
  motor = sb_sim_bench_add (*bench, id, parts[1], error);
  if (motor != NULL && moving)
    sb_sim_motor_exercise (motor);
  return motor != NULL;
}

/* What is not given stays as the bench has it. */
static void
set_roughness (SbSimMotor *motor, const double *numbers)
{
  SbSimRoughness roughness = sb_sim_motor_get_roughness (motor);

  if (is_given (NOISE_DPS))
    roughness.speed_noise_dps = numbers[NOISE_DPS];
  if (is_given (RIPPLE_PCT))
    roughness.ripple = numbers[RIPPLE_PCT] / 100;
  if (is_given (BLIP_DPS))
    roughness.blip_dps = numbers[BLIP_DPS];
  roughness.spike_a = SPIKE_A;
  roughness.spike_chance = numbers[SPIKES_PCT] / 100;
  roughness.stale_angle_chance = numbers[STALE_ANGLES_PCT] / 100;
  sb_sim_motor_set_roughness (motor, &roughness);
}

/* The options speak of the joint, and the simulator of the rotor. */
static void
set_mechanics (SbSimMotor *motor, const double *numbers)
{
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (motor);
  double ratio = numbers[RATIO];

  mechanics.load_nm = numbers[LOAD_NM] / ratio;
  mechanics.gravity_nm = numbers[GRAVITY_NM] / ratio;
  mechanics.gravity_ratio = ratio;
  mechanics.stop_min_deg = numbers[STOP_MIN_DEG] * ratio;
  mechanics.stop_max_deg = numbers[STOP_MAX_DEG] * ratio;
  sb_sim_motor_set_mechanics (motor, &mechanics);
}

static void
set_up_motor (SbSimMotor *motor, const double *numbers)
{
  Number first = is_given (BROWN_OUT_AT_S) ? BROWN_OUT_AT_S : BROWN_OUT_EVERY_S;
  const SbSimBrownOuts brown_outs = {
    .first_us = to_us (numbers[first]),
    .period_us = to_us (numbers[BROWN_OUT_EVERY_S]),
    .duration_us = is_given (first) ? to_us (numbers[BROWN_OUT_FOR_S]) : 0,
  };

  set_roughness (motor, numbers);
  set_mechanics (motor, numbers);
  sb_sim_motor_plan_brown_outs (motor, &brown_outs);
  sb_sim_motor_set_quirks (motor, (never_turns ? SB_SIM_NEVER_TURNS : 0) |
                                      (wrap_speed ? SB_SIM_WRAPS_SPEED : 0));
  if (unique)
    sb_sim_motor_make_unique (motor);
}

static gboolean
set_up_wire (SbSimBench *bench, const double *numbers, GError **error)
{
  for (Number i = 0; i < N_NUMBERS; i++)
    if (is_given (i) && ranges[i].needs_can && sb_sim_bench_get_medium (bench) != SB_MEDIUM_CAN)
      return SB_REFUSE (error, _ ("%s is only for CAN motors."), ranges[i].option);

  sb_sim_bench_set_latency (bench, to_us (numbers[LATENCY_MS] / 1000));
  sb_sim_bench_set_echo (bench, echo);
  sb_sim_bench_set_reply_faults (bench,
                                 &(SbSimReplyFaults){ .dropped = numbers[LOST_REPLIES_PCT] / 100 });
  sb_sim_bench_set_request_loss (bench, numbers[LOST_REQUESTS_PCT] / 100);
  sb_sim_bench_set_transmit_buffers (bench, (guint) numbers[TX_BUFFERS]);
  sb_sim_bench_set_can_queue (bench, (guint) numbers[QUEUE_FRAMES]);
  if (is_given (BUS_OFF_AT_S))
    sb_sim_bench_plan_bus_off (bench, to_us (numbers[BUS_OFF_AT_S]),
                               to_us (numbers[BUS_OFF_FOR_S]));
  return TRUE;
}

static SbSimBench *
make_bench (GError **error)
{
  g_autoptr (SbSimBench) bench = NULL;
  g_autoptr (GPtrArray) motors = NULL;
  double numbers[N_NUMBERS];

  if (!parse_numbers (numbers, error))
    return NULL;
  for (guint i = 0; motor_specs != NULL && motor_specs[i] != NULL; i++)
    if (!add_motor (&bench, motor_specs[i], (guint32) numbers[SEED], error))
      return NULL;
  if (bench == NULL)
    {
      bench = sb_sim_bench_new (SB_MEDIUM_CAN, (guint32) numbers[SEED]);
      sb_sim_bench_add_builtin (bench);
    }

  motors = sb_sim_bench_list_motors (bench);
  for (guint i = 0; i < motors->len; i++)
    set_up_motor (motors->pdata[i], numbers);
  return set_up_wire (bench, numbers, error) ? g_steal_pointer (&bench) : NULL;
}

static gboolean
set_bitrate (SbSimBench *bench, guint bitrate, GError **error)
{
  return bitrate == 0 || sb_sim_bench_set_bitrate (bench, bitrate) ||
         SB_REFUSE (error,
                    _ ("The simulated motors cannot run at %u bit/s. Use a rate that they support, "
                       "as in can:can0@1000000."),
                    bitrate);
}

static SbSimServer *
open_pty (SbSimBench *bench, SbClock *clock, char **bus, GError **error)
{
  SbMedium medium = sb_sim_bench_get_medium (bench);
  double bitrate = sb_medium_get_default_bitrate (medium);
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
  cli_log (_ ("Serving simulated motors until Ctrl+C."));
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
            &texts[LATENCY_MS],
            N_ ("Hold each reply this long, as a USB adapter does"),
            "MS"),
  CLI_TEXT ("bitrate", &rate_text, N_ ("The motors’ bit rate on the pseudo-terminal"), "RATE"),
  CLI_FLAG ("echo", &echo, N_ ("On RS485, return each request to its sender")),
  CLI_TEXT ("lose-replies",
            &texts[LOST_REPLIES_PCT],
            N_ ("Lose this fraction of the replies"),
            "PCT"),
  CLI_TEXT ("lose-requests",
            &texts[LOST_REQUESTS_PCT],
            N_ ("Lose this fraction of the requests"),
            "PCT"),
  CLI_TEXT ("tx-buffers",
            &texts[TX_BUFFERS],
            N_ ("The CAN adapter holds this many frames, and drops the rest"),
            "N"),
  CLI_TEXT ("can-queue",
            &texts[QUEUE_FRAMES],
            N_ ("Keep this many unacknowledged frames until a motor listens"),
            "N"),
  CLI_TEXT ("bus-off-at",
            &texts[BUS_OFF_AT_S],
            N_ ("The CAN adapter goes bus-off at this time"),
            "S"),
  CLI_TEXT ("bus-off-for", &texts[BUS_OFF_FOR_S], N_ ("How long that lasts (default: 0.1)"), "S"),
  CLI_TEXT ("brown-out-at", &texts[BROWN_OUT_AT_S], N_ ("The motors lose power at this time"), "S"),
  CLI_TEXT ("brown-out-every",
            &texts[BROWN_OUT_EVERY_S],
            N_ ("The motors lose power this often"),
            "S"),
  CLI_TEXT ("brown-out-for",
            &texts[BROWN_OUT_FOR_S],
            N_ ("How long that lasts (default: 0.15)"),
            "S"),
  CLI_TEXT ("noise", &texts[NOISE_DPS], N_ ("Scatter speed readings by up to this much"), "DPS"),
  CLI_TEXT ("ripple", &texts[RIPPLE_PCT], N_ ("Add this much ripple to speed readings"), "PCT"),
  CLI_TEXT ("blips",
            &texts[BLIP_DPS],
            N_ ("At rest, report a speed of up to this now and then"),
            "DPS"),
  CLI_TEXT ("spikes",
            &texts[SPIKES_PCT],
            N_ ("Report 32 A in this fraction of the current readings"),
            "PCT"),
  CLI_TEXT ("stale-angles",
            &texts[STALE_ANGLES_PCT],
            N_ ("Repeat this fraction of the angle readings"),
            "PCT"),
  CLI_TEXT ("load",
            &texts[LOAD_NM],
            N_ ("Pull the joint towards negative angles with this torque"),
            "NM"),
  CLI_TEXT ("gravity",
            &texts[GRAVITY_NM],
            N_ ("Hang an arm on the joint that takes this torque when level"),
            "NM"),
  CLI_TEXT ("hard-stop-min",
            &texts[STOP_MIN_DEG],
            N_ ("Block the joint at this angle, 0 or below"),
            "DEG"),
  CLI_TEXT ("hard-stop-max",
            &texts[STOP_MAX_DEG],
            N_ ("Block the joint at this angle, 0 or above"),
            "DEG"),
  CLI_TEXT ("ratio", &texts[RATIO], N_ ("The gear ratio between the rotor and that joint"), "R"),
  CLI_FLAG ("never-turns", &never_turns, N_ ("The motors acknowledge commands, but never turn")),
  CLI_FLAG ("wrap-speed", &wrap_speed, N_ ("Speed readings wrap around when they overflow")),
  CLI_FLAG ("unique", &unique, N_ ("Give each motor a random serial number, offset and angle")),
  CLI_TEXT ("seed", &texts[SEED], N_ ("The random seed (default: 1)"), "N"),
  { 0 },
};

const CliCommand cli_simulate_command = {
  "simulate",
  "--on pty|can:IFACE [--motor ID:PROTOCOL]…",
  N_ ("Serve simulated motors to other programs"),
  N_ ("The first line printed is the value to give to --bus. The kinds of motor are {kinds}.\n\n  "
      "servobench-cli simulate --on pty "
      "--motor 1:{kind} --motor 2:{kind}"),
  0,
  entries,
  .run = run,
};
