#include "app/core/procedures/readdress.h"

#include "app/core/bus/scan.h"
#include "app/core/bus/units.h"
#include "app/core/parameters/ledger.h"
#include "app/core/parameters/plan.h"
#include "app/core/parameters/survival.h"
#include "app/core/procedures/wizard-private.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define RESTART_NOTICE_US 1500000
#define LOOK_PERIOD_US 100000

typedef struct
{
  SbWizard wizard;
  SbReaddressOptions options; /* with nothing left at 0 but an unknown rate */
  guint old_bitrate;
  SbPlan *plan;
  SbMotor moved; /* as it will be */
  gint64 end_us;
} Readdress;

const SbParameter *
sb_motor_get_bitrate_parameter (const SbMotor *motor)
{
  return sb_motor_get_parameter (motor, motor->dialect.protocol->medium == SB_MEDIUM_CAN
                                            ? "bus.can-bitrate"
                                            : "bus.rs485-baud");
}

static gboolean
changes_id (const Readdress *self)
{
  return self->options.id != self->wizard.motor->id;
}

static gboolean
changes_rate (const Readdress *self)
{
  return self->options.bitrate != 0 &&
         !sb_bitrates_agree (self->options.bitrate, self->old_bitrate);
}

static gboolean
changes_key (const Readdress *self)
{
  return !g_str_equal (self->moved.key, self->wizard.motor->key);
}

/* A virtual interface has no rate to change. */
static gboolean
use_bitrate (Readdress *self, guint bitrate, GError **error)
{
  return !changes_rate (self) || self->old_bitrate == 0 ||
         sb_bus_set_bitrate (self->wizard.bus, bitrate, error);
}

static SbScan *
scan_id (const Readdress *self, guint id, const SbProtocol *protocol, GError **error)
{
  return sb_scan_run (self->wizard.bus,
                      &(SbScanOptions){ SB_ID_BIT (id), protocol, .share_bus = TRUE }, error);
}

/* Sets `handle` to 0 when the motor does not answer there. */
static gboolean
look_at_new_place (Readdress *self, guint *handle, GError **error)
{
  const SbMotor *old = self->wizard.motor;
  g_autoptr (SbScan) scan = NULL;

  *handle = 0;
  if (!use_bitrate (self, self->options.bitrate, error))
    return FALSE;
  if (!changes_id (self))
    {
      *handle = sb_bus_greet (self->wizard.bus, old->handle, NULL) ? old->handle : 0;
      return TRUE;
    }
  scan = scan_id (self, self->options.id, old->dialect.protocol, error);
  for (guint i = 0; scan != NULL && i < scan->motors->len; i++)
    if (g_str_equal (sb_bus_get_motor (self->wizard.bus, g_array_index (scan->motors, guint, i))
                         ->identity.serial,
                     old->identity.serial))
      *handle = g_array_index (scan->motors, guint, i);
  return scan != NULL;
}

static gboolean
arrive (Readdress *self, guint handle)
{
  SbWizard *wizard = &self->wizard;
  const SbMotor *old = wizard->motor;
  g_autoptr (SbLedger) blank = sb_ledger_new (wizard->bus, old->handle);
  G_GNUC_UNUSED g_autoptr (GArray) survivors = NULL;
  g_autoptr (GError) trouble = NULL;

  /* The next motor out of its box will have the old ID, and must not inherit any of this. */
  if (changes_key (self) && sb_ledger_save (blank, &trouble))
    sb_profile_remove (old->key);
  if (handle != old->handle)
    {
      /* It has the profile that is in use, stored or not, and the old ID's entry goes. */
      sb_bus_set_profile (wizard->bus, handle, &old->profile);
      sb_bus_set_envelope (wizard->bus, handle, &old->envelope);
      sb_bus_retire_motor (wizard->bus, old->handle, handle);
    }

  survivors =
      sb_survival_check (wizard->bus, handle, &(SbSurvivalOptions){ SB_RESTART_DONE }, NULL);
  if (trouble != NULL)
    sb_wizard_note (wizard, "%s", trouble->message);
  if (changes_rate (self))
    sb_wizard_note (
        wizard,
        _ ("The bus now runs at the new rate. Motors that still have the old one do not answer."));
  wizard->view.handle = handle;
  return sb_wizard_conclude (
      wizard, SB_CONCLUSION_VERIFIED,
      _ ("After its restart the motor answers under its new settings, and keeps its profile."));
}

static gboolean
search (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  guint n_old_answers = 0;

  while (sb_bus_now_us (wizard->bus) < self->end_us && n_old_answers < 2)
    {
      g_autoptr (GError) cause = NULL;
      guint handle;

      if (look_at_new_place (self, &handle, &cause) && handle != 0)
        return arrive (self, handle);
      if (cause != NULL && g_error_matches (cause, SB_ERROR, SB_ERROR_PERMISSION))
        return sb_wizard_conclude (
            wizard, SB_CONCLUSION_UNVERIFIED,
            _ ("The new settings are saved, but the motor cannot be looked for: %s"),
            cause->message);
      /* Twice, since it may have woken up between the two looks. */
      if (use_bitrate (self, self->old_bitrate, NULL) &&
          sb_bus_greet (wizard->bus, wizard->motor->handle, NULL))
        n_old_answers++;
      if (!sb_bus_run (wizard->bus, LOOK_PERIOD_US, error))
        return FALSE;
    }
  if (n_old_answers < 2)
    return sb_wizard_conclude (
        wizard, SB_CONCLUSION_FAILED, "%s %s",
        _ ("The motor has not come back under its new settings or its old ones."),
        wizard->aftermath);
  return sb_wizard_conclude (
      wizard, SB_CONCLUSION_FAILED,
      _ ("The motor came back under its old settings. Either DIP switches set its ID, or its power "
         "stayed on; the new settings remain in ROM."));
}

static gboolean
await_power_cycle (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;

  self->end_us = sb_bus_now_us (wizard->bus) + self->options.patience_us;
  sb_wizard_show (wizard, SB_CHORE_CYCLE_POWER,
                  _ ("The new settings are saved. Switch the motor’s power off, and leave the "
                     "adapter plugged in."));
  if (!sb_bus_await_answering (wizard->bus, wizard->motor->handle, FALSE, self->end_us, error))
    return FALSE;
  sb_wizard_show (wizard, SB_CHORE_NONE,
                  _ ("The motor has fallen silent. Switch its power on again."));
  wizard->next = search;
  return TRUE;
}

static gboolean
restart (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  guint handle = wizard->motor->handle;

  wizard->next = await_power_cycle;
  if (!sb_motor_can_restart (wizard->motor))
    return TRUE;
  sb_wizard_show (wizard, SB_CHORE_NONE, _ ("Restarting the motor…"));
  if (!sb_bus_ask (wizard->bus, handle, &(SbMessage){ SB_OP_RESTART }, NULL, error))
    return FALSE;
  sb_bus_say (wizard->bus, SB_EVENT_RESTART, handle, _ ("told to restart."));
  self->end_us = sb_bus_now_us (wizard->bus) + self->options.patience_us;
  if (sb_bus_await_answering (wizard->bus, handle, FALSE,
                              sb_bus_now_us (wizard->bus) + RESTART_NOTICE_US, NULL))
    wizard->next = search;
  return TRUE;
}

/* At once, since the motor will come up under its new ID whether or not the wizard sees it. */
static gboolean
copy_what_is_stored (Readdress *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  g_autoptr (SbLedger) ledger = sb_ledger_load (wizard->bus, wizard->motor->handle, error);

  if (ledger == NULL)
    return FALSE;
  sb_ledger_set_key (ledger, self->moved.key);
  return sb_ledger_save (ledger, error) &&
         sb_profile_copy (wizard->motor->key, self->moved.key, error);
}

static gboolean
check_free (Readdress *self, GError **error)
{
  g_autoptr (SbScan) scan =
      changes_id (self) ? scan_id (self, self->options.id, NULL, error) : NULL;

  if (scan != NULL && (scan->motors->len > 0 || scan->others->len > 0))
    return SB_REFUSE (error,
                      _ ("ID %u is taken: something on this bus answers to it. Choose another."),
                      self->options.id);
  return scan != NULL || !changes_id (self);
}

static gboolean
save (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  gboolean saved;
  SbSample sample;

  sb_wizard_show (wizard, SB_CHORE_NONE, _ ("Saving the new settings…"));
  if (!sb_wizard_check_rest (wizard, &sample, error) || !check_free (self, error))
    return FALSE;
  saved = sb_plan_run (self->plan, wizard->bus, error);
  for (guint i = 0; i < self->plan->changes->len; i++)
    if (g_array_index (self->plan->changes, SbChange, i).result != SB_RESULT_NOT_SENT)
      wizard->aftermath = _ ("After its next power cycle, scan every ID and every rate for it.");
  if (!saved)
    return FALSE;

  wizard->if_left = SB_CONCLUSION_UNVERIFIED;
  wizard->aftermath =
      _ ("The new settings are saved, and act from its next power cycle. Scan for it then.");
  wizard->verdict.parameter = "bus.id";
  wizard->verdict.old_value = wizard->motor->id;
  wizard->verdict.new_value = self->options.id;
  sb_wizard_add_fact (wizard, "new_id", _ ("New ID"), self->options.id, NULL);
  sb_wizard_add_fact (wizard, "new_bitrate", _ ("Bit rate"),
                      self->options.bitrate != 0 ? (double) self->options.bitrate : NAN, NULL);
  wizard->next = restart;
  return !changes_key (self) || copy_what_is_stored (self, error);
}

static gboolean
make_plan (Readdress *self, GError **error)
{
  const SbMotor *motor = self->wizard.motor;
  SbGearing gearing = sb_motor_get_gearing (motor);
  SbEdit edits[2];
  guint n_edits = 0;

  if (changes_id (self))
    edits[n_edits++] = (SbEdit){ sb_motor_get_parameter (motor, "bus.id"), self->options.id };
  if (changes_rate (self))
    {
      SbEdit *edit = &edits[n_edits++];

      edit->parameter = sb_motor_get_bitrate_parameter (motor);
      if (!sb_parameter_to_raw (edit->parameter, SB_STORE_ROM, &gearing, self->options.bitrate,
                                &edit->raw, error))
        return FALSE;
    }
  if (n_edits == 0)
    return SB_REFUSE (error, _ ("The motor has that ID and bit rate already."));
  self->plan = sb_plan_make (self->wizard.bus, motor->handle, SB_STORE_ROM, edits, n_edits, error);
  return self->plan != NULL;
}

static void
describe_plan (Readdress *self)
{
  SbWizard *wizard = &self->wizard;
  g_autofree char *old_profile = sb_profile_get_path (wizard->motor->key);
  g_autofree char *new_profile = sb_profile_get_path (self->moved.key);

  for (guint i = 0; i < self->plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (self->plan->changes, SbChange, i);
      g_autofree char *old = sb_change_describe_old (change, self->plan);
      g_autofree char *new = sb_change_describe_new (change, self->plan);

      sb_wizard_note (wizard, "%s: %s → %s", change->parameter->meaning->name, old, new);
    }
  sb_wizard_note (
      wizard,
      sb_motor_can_restart (wizard->motor)
          ? _ ("The motor is then restarted. It loses its RAM values, and may drop its load.")
          : _ ("You are then asked to cycle the motor’s power."));
  if (changes_id (self))
    sb_wizard_note (wizard,
                    _ ("Nothing answers on ID %u now. A motor that is switched off, or set to "
                       "another rate, cannot be seen."),
                    self->options.id);
  if (changes_rate (self))
    sb_wizard_note (wizard, _ ("Every motor and controller on a bus needs the same rate."));
  if (changes_key (self) && g_file_test (new_profile, G_FILE_TEST_EXISTS))
    sb_wizard_note (
        wizard,
        g_file_test (old_profile, G_FILE_TEST_EXISTS)
            ? _ ("This motor’s profile takes the place of the one that is stored for ID %u.")
            : _ ("The profile that is stored for ID %u is set aside, as it was another motor’s."),
        self->options.id);
}

static gboolean
prepare (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  const SbMotor *motor = wizard->motor;
  SbSample sample;

  self->old_bitrate = sb_bus_get_stats (wizard->bus).bitrate;
  self->options.id = self->options.id != 0 ? self->options.id : motor->id;
  self->options.bitrate = self->options.bitrate != 0 ? self->options.bitrate : self->old_bitrate;
  if (sb_motor_get_bitrate_parameter (motor) == NULL)
    return SB_REFUSE (error,
                      _ ("%s has no command for the ID or the bit rate. Set them with the "
                         "motor’s DIP switches, or with the vendor’s tool."),
                      motor->dialect.protocol->name);
  if (self->options.id > SB_MOTOR_ID_MAX)
    return SB_REFUSE (error, _ ("A motor’s ID is from 1 to 32, not %u."), self->options.id);
  if (changes_id (self) && motor->identity.has_id_switches)
    return SB_REFUSE (
        error, _ ("This motor reports that DIP switches set its ID. Switch it off, and set them."));
  self->moved = *motor;
  self->moved.id = self->options.id;
  sb_motor_make_key (&self->moved, sb_bus_get_address (wizard->bus));
  if (!make_plan (self, error) || !sb_wizard_check_rest (wizard, &sample, error) ||
      !check_free (self, error))
    return FALSE;
  describe_plan (self);
  wizard->view.is_grave = TRUE;
  return sb_wizard_ask (wizard, save, _ ("Save to ROM"),
                        _ ("After a backup, this will be saved to the motor’s ROM:"));
}

static void
clear (SbWizard *wizard)
{
  g_clear_pointer (&((Readdress *) wizard)->plan, sb_plan_free);
}

SbWizard *
sb_readdress_wizard_new (guint handle, const SbReaddressOptions *options)
{
  Readdress *self = sb_wizard_new (sizeof (Readdress), SB_EVENT_READDRESS, handle, prepare);

  self->wizard.clear = clear;
  self->options = *options;
  return &self->wizard;
}
