/* From the options to an open bus and its motors. */
#include "app/cli/cli.h"
#include "app/core/parameters/shadow.h"

#include "app/cli/commands.h"
#include "app/core/bus/units.h"
#include "app/core/inventory/joint.h"
#include "app/core/model/wording.h"
#include "app/core/safety/control.h"

#include <signal.h>
#include <stdatomic.h>

static SbClock *_Atomic signalled_clock;
static atomic_bool signalled;

static void
on_signal (int number)
{
  SbClock *clock = signalled_clock;

  signalled = TRUE;
  if (clock != NULL)
    sb_clock_wake (clock);
}

/* Without SA_RESTART, so that a question on the terminal ends too. */
void
cli_catch_signals (void)
{
  static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
  const struct sigaction action = { .sa_handler = on_signal };

  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++)
    sigaction (numbers[i], &action, NULL);
}

gboolean
cli_is_signalled (void)
{
  return signalled;
}

gboolean
cli_override_profile (const Cli *cli, SbProfile *profile, GError **error)
{
  const char *const settings[][2] = { { "series", cli->typed.series },
                                      { "ratio", cli->typed.ratio },
                                      { "encoder-bits", cli->typed.encoder_bits } };

  for (guint i = 0; i < G_N_ELEMENTS (settings); i++)
    if (settings[i][1] != NULL && !sb_profile_set (profile, settings[i][0], settings[i][1], error))
      return FALSE;
  return TRUE;
}

gboolean
cli_override_motor (const Cli *cli, SbMotor *motor, GError **error)
{
  SbMotor stored = *motor;
  g_autofree char *rescaling = NULL;

  if (!cli_override_profile (cli, &motor->profile, error) ||
      !sb_envelope_set (&motor->envelope, cli->typed.bounds, sb_motor_get_ratio (motor), error))
    return FALSE;
  rescaling = sb_motor_describe_rescaling (&stored, motor);
  if (rescaling != NULL && sb_joint_exists (motor->key))
    cli_log ("%s", rescaling);
  return TRUE;
}

gboolean
cli_parse_scan_options (Cli *cli, GError **error)
{
  const CliArguments *typed = &cli->typed;
  SbScanOptions *options = &cli->scan_options;
  SbIdRange range = sb_protocols_get_ids (NULL);
  guint64 id;

  options->ids = SB_ALL_IDS;
  options->share_bus = typed->share_bus;
  if (typed->id != NULL && typed->ids != NULL)
    return SB_REFUSE (error, _ ("Give either --id or --ids."));
  if (typed->id != NULL)
    {
      if (!g_ascii_string_to_unsigned (typed->id, 10, range.min, range.max, &id, NULL))
        return SB_REFUSE (
            error, _ ("“%s” is not a motor’s ID. Give one from %u to %u; “scan” lists them."),
            typed->id, range.min, range.max);
      options->ids = sb_id_set_of (id);
    }
  if (typed->serial != NULL && typed->id == NULL)
    return SB_REFUSE (error, _ ("--serial names one motor, so it goes with --id."));
  if (typed->serial != NULL && !sb_claim_set_label (&cli->claim, typed->serial, error))
    return FALSE;
  if (typed->ids != NULL && !sb_parse_ids (typed->ids, range, &options->ids, error))
    return FALSE;
  return typed->protocol == NULL ||
         (options->protocol = sb_protocol_find (typed->protocol, error)) != NULL;
}

static void
pass_signal_on (gpointer cancellable)
{
  if (signalled)
    g_cancellable_cancel (*(GCancellable **) cancellable);
}

static const SbObserver signal_observer = { .turn = pass_signal_on };

gboolean
cli_open_bus (Cli *cli, GError **error)
{
  SbBusOptions options = { .listens_only = cli->listens_only };
  double timeout_ms = 0;
  double gap_ms = 0;

  if (cli->typed.bus == NULL)
    return SB_REFUSE (
        error, _ ("The bus is missing. Give it with --bus; “servobench-cli buses” lists them."));
  if (!sb_address_parse (&options.address, cli->typed.bus, error) ||
      !cli_parse_scan_options (cli, error) ||
      !cli_override_profile (cli, &(SbProfile){ 0 }, error) ||
      !cli_parse_number ("--gap", cli->typed.gap_ms, 0, SB_GAP_MAX_MS, &gap_ms, error) ||
      !cli_parse_number ("--timeout", cli->typed.timeout_ms, 1, SB_TIMEOUT_MAX_MS, &timeout_ms,
                         error))
    return FALSE;
  options.timeout_us = (gint64) (timeout_ms * 1000);

  cli->clock = sb_clock_new_real ();
  cli->bus = sb_bus_open (&options, cli->clock, error);
  if (cli->bus == NULL)
    return FALSE;
  sb_bus_set_gap (cli->bus, (gint64) (gap_ms * 1000));
  if (cli->typed.id != NULL)
    sb_bus_claim_unit (cli->bus, sb_id_set_get_only (cli->scan_options.ids), &cli->claim);
  signalled_clock = cli->clock;
  cli->cancellable = g_cancellable_new ();
  sb_bus_set_cancellable (cli->bus, cli->cancellable);
  sb_bus_add_observer (cli->bus, &signal_observer, &cli->cancellable);
  cli_catch_signals ();
  if (cli->typed.session != NULL)
    cli->recorder = sb_recorder_open (cli->bus, cli->typed.session, SB_FILE_APPEND, error);
  return cli->typed.session == NULL || cli->recorder != NULL;
}

gboolean
cli_listen (Cli *cli, GError **error)
{
  SbProfile overrides = { 0 };

  cli->listens_only = TRUE;
  if (!cli_open_bus (cli, error) ||
      !sb_bus_check_protocol (cli->bus, cli->scan_options.protocol, error))
    return FALSE;
  cli_override_profile (cli, &overrides, NULL);
  sb_bus_sniff (cli->bus, cli->scan_options.ids, cli->scan_options.protocol, &overrides);
  cli_log (_ ("Only listening: nothing is sent, so no motor can be stopped from here."));
  return TRUE;
}

SbScan *
cli_scan (Cli *cli, GError **error)
{
  g_autoptr (GError) cause = NULL;
  SbScan *scan = sb_scan_run (cli->bus, &cli->scan_options, &cause);

  if (g_error_matches (cause, SB_ERROR, SB_ERROR_BUSY))
    g_set_error (error, SB_ERROR, SB_ERROR_BUSY, _ ("%s Or add --share-bus."), cause->message);
  else if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  if (scan == NULL)
    return NULL;

  for (guint i = 0; i < scan->remarks->len; i++)
    {
      g_autofree char *remark = sb_reasons_describe (&g_array_index (scan->remarks, SbReasons, i));

      cli_log ("%s", remark);
    }
  for (guint handle = 1; handle <= sb_bus_count_motors (cli->bus) && !cli->keeps_profile; handle++)
    {
      SbMotor motor = *sb_bus_get_motor (cli->bus, handle);

      if (motor.profile_trouble[0] != '\0' && !cli->needs_profile)
        cli_log (_ ("Motor %u is not moved until its profile is known; see “servobench-cli profile "
                    "--help”. %s"),
                 motor.id, motor.profile_trouble);
      if (!cli_override_motor (cli, &motor, error))
        {
          sb_scan_free (scan);
          return NULL;
        }
      sb_bus_set_profile (cli->bus, handle, &motor.profile);
      sb_bus_set_envelope (cli->bus, handle, &motor.envelope);
    }
  return scan;
}

gboolean
cli_check_found (const Cli *cli, const SbScan *scan, GError **error)
{
  const SbOther *other = scan->others->len > 0 ? &g_array_index (scan->others, SbOther, 0) : NULL;

  if (scan->motors->len > 0)
    return TRUE;
  if (other != NULL)
    g_set_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED,
                 other->kind == SB_OTHER_UNIDENTIFIED
                     ? _ ("ID %u: %s If you know its protocol, name it with --protocol.")
                     : _ ("ID %u: %s"),
                 other->id, other->reason);
  else if (cli->typed.id != NULL)
    g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND,
                 _ ("No motor with ID %s on %s; “scan” looks at every ID. %s"), cli->typed.id,
                 cli->typed.bus, scan->advice);
  else
    g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND, _ ("No motor on %s. %s"), cli->typed.bus,
                 scan->advice);
  return FALSE;
}

gboolean
cli_open_motor (Cli *cli, GError **error)
{
  g_autoptr (SbScan) scan = NULL;

  if (cli->typed.bus != NULL && cli->typed.id == NULL)
    return SB_REFUSE (error,
                      _ ("The motor’s ID is missing. Give it with --id; “scan” lists them."));
  if (!cli_open_bus (cli, error) || (scan = cli_scan (cli, error)) == NULL ||
      !cli_check_found (cli, scan, error))
    return FALSE;
  if (scan->motors->len > 1)
    return SB_REFUSE (error, _ ("Choose one of the motors on ID %s with --protocol."),
                      cli->typed.id);
  cli->motor = sb_bus_get_motor (cli->bus, g_array_index (scan->motors, guint, 0));
  return !cli->needs_profile || cli->keeps_profile || sb_motor_check_profile (cli->motor, error);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  const Cli *cli = data;
  g_autofree char *text = sb_event_describe (event);
  const guint expected = 1U << SB_EVENT_COMMAND | 1U << SB_EVENT_ARMED | 1U << SB_EVENT_DISARMED |
                         1U << SB_EVENT_STOPPED | 1U << SB_EVENT_TRIP;

  /* A trip comes back as the command's error. */
  if (!(expected & (1U << event->kind)) && !(event->kind == SB_EVENT_WRITE && cli->expects_writes))
    cli_log ("%s", text);
}

void
cli_log_events (Cli *cli)
{
  static const SbObserver observer = { .event = on_event };

  sb_bus_add_observer (cli->bus, &observer, cli);
}

gboolean
cli_close_recorder (Cli *cli, GError **error)
{
  if (cli->bus != NULL)
    sb_bus_settle (cli->bus);
  return cli->recorder == NULL ||
         sb_recorder_close (g_steal_pointer (&cli->recorder), &cli->n_dropped, error);
}

void
cli_close_bus (Cli *cli)
{
  signalled_clock = NULL;
  if (cli->bus != NULL)
    sb_shadow_note_restarts (cli->bus);
  g_clear_pointer (&cli->bus, sb_bus_free);
  g_clear_pointer (&cli->clock, sb_clock_free);
}
