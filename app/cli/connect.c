/* From the options to an open bus and its motors. */
#include "app/cli/commands.h"
#include "app/core/inventory/joint.h"
#include "app/core/model/wording.h"
#include "app/core/operations/set-profile.h"

gboolean
cli_override_profile (const Cli *cli, SbProfile *profile, GError **error)
{
  const char *const settings[][2] = { { "series", cli->typed.series },
                                      { "ratio", cli->typed.ratio },
                                      { "encoder-bits", cli->typed.encoder_bits },
                                      { "torque-constant", cli->typed.torque_constant } };

  for (guint i = 0; i < G_N_ELEMENTS (settings); i++)
    if (settings[i][1] != NULL && !sb_profile_set (profile, settings[i][0], settings[i][1], error))
      return FALSE;
  return TRUE;
}

gboolean
cli_has_overrides (const Cli *cli)
{
  const CliArguments *typed = &cli->typed;
  gboolean has_any = typed->series != NULL || typed->ratio != NULL || typed->encoder_bits != NULL ||
                     typed->torque_constant != NULL;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    has_any |= typed->bounds[bound] != NULL;
  return has_any;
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
        return SB_REFUSE (error,
                          _ ("“%s” is not a motor ID. Use one from %u to %u; “scan” lists them."),
                          typed->id, range.min, range.max);
      options->ids = sb_id_set_of (id);
    }
  if (typed->serial != NULL && typed->id == NULL)
    return SB_REFUSE (error, _ ("--serial names one motor, so it needs --id."));
  if (typed->serial != NULL && !sb_claim_set_label (&cli->claim, typed->serial, error))
    return FALSE;
  if (typed->ids != NULL && !sb_parse_ids (typed->ids, range, &options->ids, error))
    return FALSE;
  return typed->protocol == NULL ||
         (options->protocol = sb_protocol_find (typed->protocol, error)) != NULL;
}

static gboolean
prepare (Cli *cli, SbConnectionOptions *options, SbProfile *overrides, GError **error)
{
  double timeout_ms = 0;
  double gap_ms = 0;

  if (cli->typed.bus == NULL)
    return SB_REFUSE (
        error, _ ("The bus is missing. Give it with --bus; “servobench-cli buses” lists them."));
  if (!sb_address_parse (&options->live.address, cli->typed.bus, error) ||
      !cli_parse_scan_options (cli, error) || !cli_override_profile (cli, overrides, error) ||
      !cli_parse_number ("--gap", cli->typed.gap_ms, 0, SB_GAP_MAX_MS, &gap_ms, error) ||
      !cli_parse_number ("--timeout", cli->typed.timeout_ms, 1, SB_TIMEOUT_MAX_MS, &timeout_ms,
                         error))
    return FALSE;
  options->live.timeout_us = (gint64) (timeout_ms * 1000);
  options->gap_us = (gint64) (gap_ms * 1000);
  options->claimed_id = cli->typed.id != NULL ? sb_id_set_get_only (cli->scan_options.ids) : 0;
  options->claim = cli->claim;
  return cli->typed.session == NULL ||
         sb_workbench_record (cli->workbench, cli->typed.session, SB_FILE_APPEND, error);
}

static gboolean
keep_source (Cli *cli, gpointer source)
{
  if (source == NULL)
    return FALSE;
  cli->source = g_object_ref (source);
  cli_catch_signals ();
  return TRUE;
}

gboolean
cli_open_bus (Cli *cli, GError **error)
{
  SbConnectionOptions options = { 0 };

  return prepare (cli, &options, &(SbProfile){ 0 }, error) &&
         keep_source (cli, sb_workbench_connect (cli->workbench, &options, error));
}

gboolean
cli_listen (Cli *cli, GError **error)
{
  SbConnectionOptions parsed = { 0 };
  SbListenerOptions options = { 0 };

  if (!prepare (cli, &parsed, &options.overrides, error))
    return FALSE;
  options.live = parsed.live;
  options.ids = cli->scan_options.ids;
  options.protocol = cli->scan_options.protocol;
  if (!keep_source (cli, sb_workbench_listen (cli->workbench, &options, error)))
    return FALSE;
  cli_log (_ ("Only listening: nothing is sent, so no motor can be stopped from here."));
  return TRUE;
}

static gboolean
apply_overrides (Cli *cli, guint handle, GError **error)
{
  SbMotor motor = *sb_source_get_motor (SB_SOURCE (cli->source), handle);
  g_autoptr (SbOperation) operation = NULL;

  if (motor.profile_trouble[0] != '\0' && !cli->needs_profile)
    cli_log (_ ("Motor %u cannot be moved until its profile is known; see “servobench-cli profile "
                "--help”. %s"),
             motor.id, motor.profile_trouble);
  if (!cli_has_overrides (cli))
    return TRUE;
  if (!cli_override_motor (cli, &motor, error))
    return FALSE;
  operation = sb_set_profile_operation_new (&motor);
  return cli_run_to_end (cli, operation, error);
}

const SbScan *
cli_scan (Cli *cli, GCallback on_progress, GError **error)
{
  g_autoptr (GError) cause = NULL;
  const SbScan *scan;

  cli->scan = sb_scan_operation_new (&cli->scan_options);
  if (on_progress != NULL)
    g_signal_connect (cli->scan, "notify::fraction", on_progress, cli);
  if (!cli_run (cli, cli->scan, NULL, &cause))
    {
      if (g_error_matches (cause, SB_ERROR, SB_ERROR_BUSY))
        g_set_error (error, SB_ERROR, SB_ERROR_BUSY, _ ("%s Or add --share-bus."), cause->message);
      else
        g_propagate_error (error, g_steal_pointer (&cause));
      return NULL;
    }

  scan = sb_scan_operation_get_result (SB_SCAN_OPERATION (cli->scan));
  for (guint i = 0; i < scan->remarks->len; i++)
    {
      g_autofree char *remark = sb_reasons_describe (&g_array_index (scan->remarks, SbReasons, i));

      cli_log ("%s", remark);
    }
  for (guint handle = 1; handle <= sb_source_count_handles (SB_SOURCE (cli->source)); handle++)
    if (!cli->keeps_profile && !apply_overrides (cli, handle, error))
      return NULL;
  return scan;
}

const SbMotor *
cli_get_found (const Cli *cli, const SbScan *scan, guint index)
{
  return sb_source_get_motor (SB_SOURCE (cli->source), g_array_index (scan->motors, guint, index));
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
  const SbScan *scan;

  if (cli->typed.bus != NULL && cli->typed.id == NULL)
    return SB_REFUSE (error,
                      _ ("The motor’s ID is missing. Give it with --id; “scan” lists them."));
  if (!cli_open_bus (cli, error) || (scan = cli_scan (cli, NULL, error)) == NULL ||
      !cli_check_found (cli, scan, error))
    return FALSE;
  if (scan->motors->len > 1)
    return SB_REFUSE (error, _ ("Choose one of the motors on ID %s with --protocol."),
                      cli->typed.id);
  cli->motor = cli_get_found (cli, scan, 0);
  return !cli->needs_profile || cli->keeps_profile || sb_motor_check_profile (cli->motor, error);
}

static void
on_event (SbSource *source, const SbEvent *event, const Cli *cli)
{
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
  g_signal_connect (cli->source, "event", G_CALLBACK (on_event), cli);
}

gboolean
cli_close (Cli *cli, GError **error)
{
  return sb_workbench_close (cli->workbench, &cli->n_dropped, error);
}
